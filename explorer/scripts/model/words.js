// Numbers and entries as text.

/** A number that is this much smaller than those around it is their rounding. */
const DUST = 1e-12;

/** The digits of an eigenstep, which fit a cell of the table. */
export const PRINTED_DIGITS = 5;

/** @param {number[]} entry */
export const entryName = ([n, m]) => `λ(${n};${m})`;

/** @param {number} n */
export const matrixName = (n) =>
  n ? `V${String(n).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)])}` : "U₁";

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) => `${count} ${count === 1 ? noun : plural}`;

/**
 * @param {number} value
 * @param {number} scale the size of the numbers around it
 */
export function short(value, scale = Math.abs(value), digits = 6) {
  if (!Number.isFinite(value)) return value < 0 ? "−∞" : "∞";
  return Math.abs(value) < DUST * scale ? "0" : String(Number(value.toPrecision(digits)));
}

/**
 * @param {number[]} parts the real and the imaginary one
 * @param {(value: number) => string} show
 * @param {string} unit the letter of the imaginary unit, or nothing for a real number
 */
export function complexText([re, im], show, unit) {
  if (!unit) return show(re);
  return `${show(re)}${im < 0 ? "-" : "+"}${show(Math.abs(im))}${unit}`;
}

/** The constants of the hash FNV-1a, for 32 bits. */
const FNV = { offset: 0x811c9dc5, prime: 0x01000193 };

/**
 * A few letters and digits that tell texts apart, but for a chance of one in four billion.
 * @param {string} text
 */
export function checksum(text) {
  let hash = FNV.offset;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), FNV.prime);
  return (hash >>> 0).toString(36);
}
