// The library's named measures, for a frame that the page has built.

import { dot, range } from "./lists.js";
import { combine, gramOf, lengthOf, rotate } from "./vectors.js";

/** @import { Vector } from "./vectors.js" */

/** A cosine or an entry of a unit vector below this is zero, as in the library. */
const ZERO = 1e-12;

/** The subsets times M²N up to which a measure over subsets keeps up with a drag. */
const MAX_SUBSET_WORK = 150000;

/** Jacobi's method converges quadratically, so it ends long before this. */
const MAX_JACOBI_SWEEPS = 30;

/** @param {Vector[]} frame */
function unitVectors(frame) {
  const longest = Math.max(...frame.map(lengthOf));
  return frame
    .filter((vector) => lengthOf(vector) > Number.EPSILON * longest)
    .map((vector) => combine([vector], [1 / lengthOf(vector)], vector.re.length));
}

/**
 * The absolute cosines between the vectors that are not zero.
 * @param {number[][][]} gram
 */
function cosinesOf(gram) {
  const lengths = gram.map((row, n) => Math.sqrt(row[n][0]));
  const longest = Math.max(...lengths);
  const present = range(gram.length).filter((n) => lengths[n] > Number.EPSILON * longest);
  return present.map((j) =>
    present.map((k) => {
      const [re, im] = gram[j][k];
      const scale = lengths[j] * lengths[k];
      return Math.sqrt((re / scale) ** 2 + (im / scale) ** 2);
    }),
  );
}

/**
 * What the page always shows. The potential is the sum of the fourth powers of all the cosines.
 * @param {number[][][]} gram
 */
export function angleMeasures(gram) {
  const found = { coherence: 0, potential: 0, orthogonalPairs: 0 };
  cosinesOf(gram).forEach((row, j) => {
    found.potential += 1;
    for (const cosine of row.slice(0, j)) {
      found.coherence = Math.max(found.coherence, cosine);
      found.potential += 2 * cosine ** 4;
      found.orthogonalPairs += Number(cosine <= ZERO);
    }
  });
  return found;
}

/**
 * Rotate two rows until they are orthogonal. Returns whether they had to move.
 * @param {number[]} a
 * @param {number[]} b
 */
function makeOrthogonal(a, b) {
  const product = dot(a, b);
  if (Math.abs(product) <= Number.EPSILON * Math.sqrt(dot(a, a) * dot(b, b))) return false;
  const angle = Math.atan2(2 * product, dot(a, a) - dot(b, b)) / 2;
  rotate(a, b, Math.cos(angle), Math.sin(angle));
  return true;
}

/**
 * The largest singular value over the least, by one-sided Jacobi rotations. A complex matrix goes as a real one of
 * twice the size, which has each singular value twice.
 * @param {Vector[]} vectors
 */
function conditionNumber(vectors) {
  const places = range(vectors[0].re.length);
  const re = places.map((m) => vectors.map((vector) => vector.re[m]));
  const im = places.map((m) => vectors.map((vector) => vector.im[m]));
  const doubled = (/** @type {number} */ m) => [
    [...re[m], ...im[m].map((value) => -value)],
    [...im[m], ...re[m]],
  ];
  const rows = im.flat().some(Boolean) ? places.flatMap(doubled) : re;
  for (let sweep = 0; sweep < MAX_JACOBI_SWEEPS; sweep++) {
    const turned = rows.flatMap((row, i) => rows.slice(i + 1).map((other) => makeOrthogonal(row, other)));
    if (!turned.includes(true)) break;
  }
  const values = rows.map((row) => Math.hypot(...row));
  const ratio = Math.max(...values) / Math.min(...values);
  return ratio < 1 / ZERO ? ratio : Number.POSITIVE_INFINITY;
}

/**
 * @param {Vector[]} items
 * @param {number} size
 * @returns {Generator<Vector[]>}
 */
function* subsets(items, size) {
  if (size === 0) yield [];
  for (let first = 0; size > 0 && first + size <= items.length; first++) {
    for (const rest of subsets(items.slice(first + 1), size - 1)) yield [items[first], ...rest];
  }
}

/**
 * Over every choice of so many vectors. It is undefined if there are too many choices.
 * @param {Vector[]} vectors
 * @param {number} kept
 */
function worstCondition(vectors, kept) {
  const M = vectors[0].re.length;
  if (kept < M || kept > vectors.length) return Number.POSITIVE_INFINITY;
  const count = range(kept).reduce((product, k) => (product * (vectors.length - k)) / (k + 1), 1);
  if (count * M * M * kept > MAX_SUBSET_WORK) return undefined;
  return Math.max(...Array.from(subsets(vectors, kept), conditionNumber));
}

/** @param {Vector[]} frame */
function hasFullSpark(frame) {
  const units = unitVectors(frame);
  if (units.length < frame.length) return 0;
  const worst = worstCondition(units, frame[0].re.length);
  return worst === undefined ? undefined : Number(Number.isFinite(worst));
}

/** @param {Vector[]} frame */
function countParts(frame) {
  const cosines = cosinesOf(gramOf(frame));
  let parts = range(cosines.length);
  cosines.forEach((row, j) => {
    row.forEach((cosine, k) => {
      const [kept, merged] = [parts[j], parts[k]];
      if (cosine > ZERO && kept !== merged) parts = parts.map((part) => (part === merged ? kept : part));
    });
  });
  return new Set(parts).size;
}

/** @param {Vector[]} frame */
const entrySizes = (frame) =>
  unitVectors(frame).flatMap(({ re, im }) => re.map((value, m) => Math.hypot(value, im[m])));

/** @type {Record<string, (frame: Vector[], number?: number) => number | undefined>} */
const MEASURES = {
  coherence: (frame) => angleMeasures(gramOf(frame)).coherence,
  erasure_condition: (frame, erased = 1) => worstCondition(frame, frame.length - erased),
  frame_potential: (frame, power = 2) =>
    gramOf(frame)
      .flat()
      .reduce((sum, [re, im]) => sum + Math.hypot(re, im) ** power, 0),
  full_spark: hasFullSpark,
  nonzero_entries: (frame) => entrySizes(frame).filter((size) => size > ZERO).length,
  orthogonal_pairs: (frame) => angleMeasures(gramOf(frame)).orthogonalPairs,
  orthogonal_parts: countParts,
  peak_power: (frame) => Math.max(1, frame[0].re.length * Math.max(0, ...entrySizes(frame)) ** 2),
};

/** The spectrum alone decides these, so any stored frame has the value. */
export const SPECTRAL = ["lower_frame_bound", "upper_frame_bound", "mean_squared_error"];

/**
 * It is undefined where it would take too long, and for a name that the page does not compute.
 * @param {string} name
 * @param {Vector[]} frame
 */
export function measureOf(name, frame) {
  const [, kind, number] = name.match(/^(.*?)(?:_([\d.]+))?$/) ?? [];
  return MEASURES[kind]?.(frame, number === undefined ? undefined : Number(number));
}
