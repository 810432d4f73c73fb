// Lists of real numbers, which also serve as points.

/** @param {number} count */
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** @type {(p: number[], q: number[]) => number[]} */
export const minus = (p, q) => p.map((value, k) => value - q[k]);

/** @type {(p: number[], q: number[]) => number} */
export const dot = (p, q) => p.reduce((sum, value, k) => sum + value * q[k], 0);

/** @type {(p: number[], q: number[]) => number} */
export const distance = (p, q) => Math.hypot(...minus(p, q));

/** @type {(from: number[], to: number[], share: number) => number[]} */
export const between = (from, to, share) => from.map((value, k) => value + share * (to[k] - value));

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * The first item with the least score. There must be one.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} score
 */
export function least(items, score) {
  const scores = items.map(score);
  let best = 0;
  for (let i = 1; i < items.length; i++) {
    if (scores[i] < scores[best]) best = i;
  }
  return items[best];
}

/**
 * The cosine and sine of an angle, exact at right angles.
 * @param {number} degrees
 */
export function direction(degrees) {
  const radians = (degrees * Math.PI) / 180;
  const pair = [Math.cos(radians), Math.sin(radians)];
  return Number.isInteger(degrees / 90) ? pair.map((value) => Math.round(value) + 0) : pair;
}

/** @type {(x: number, y: number) => number} */
export const degreesOf = (x, y) => (Math.atan2(y, x) * 180) / Math.PI;

/** Successive angles this far apart stay distinct for longest. */
export const GOLDEN_ANGLE = 137.508;
