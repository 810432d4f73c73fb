// Complex vectors. A matrix, and so a frame, is the list of its columns.

import { range } from "./lists.js";

/** @typedef {{ re: number[], im: number[] }} Vector */

/**
 * It starts as −0, which makes the engine store floats at once and not first integers.
 * @type {(M: number) => Vector}
 */
function zeroVector(M) {
  /** @type {Vector} */
  const vector = { re: [], im: [] };
  for (let m = 0; m < M; m++) {
    vector.re.push(-0);
    vector.im.push(-0);
  }
  return vector;
}

/** @param {number} M */
export function identity(M) {
  return range(M).map((m) => {
    const column = zeroVector(M);
    column.re[m] = 1;
    return column;
  });
}

/**
 * Σ weights[k]·columns[k], for real weights.
 * @param {Vector[]} columns
 * @param {number[]} weights
 * @param {number} M
 */
export function combine(columns, weights, M) {
  const sum = zeroVector(M);
  // Two columns at a time halve the stores, which are most of the work. A last odd one is paired with nothing.
  for (let k = 0; k < columns.length; k += 2) {
    const { re, im } = columns[k];
    const { re: nextRe, im: nextIm } = columns[k + 1] ?? columns[k];
    const weight = weights[k];
    const nextWeight = k + 1 < columns.length ? weights[k + 1] : 0;
    for (let m = 0; m < M; m++) {
      sum.re[m] += weight * re[m] + nextWeight * nextRe[m];
      sum.im[m] += weight * im[m] + nextWeight * nextIm[m];
    }
  }
  return sum;
}

/**
 * Replace the lists x and y by cosine·x + sine·y and cosine·y − sine·x.
 * @type {(x: number[], y: number[], cosine: number, sine: number) => void}
 */
export function rotate(x, y, cosine, sine) {
  for (let m = 0; m < x.length; m++) {
    const first = x[m];
    x[m] = cosine * first + sine * y[m];
    y[m] = cosine * y[m] - sine * first;
  }
}

/**
 * f*g, as its real and imaginary part.
 * @param {Vector} f
 * @param {Vector} g
 */
export function inner(f, g) {
  let re = 0;
  let im = 0;
  for (let m = 0; m < f.re.length; m++) {
    re += f.re[m] * g.re[m] + f.im[m] * g.im[m];
    im += f.re[m] * g.im[m] - f.im[m] * g.re[m];
  }
  return [re, im];
}

/** @param {Vector} vector */
export const lengthOf = ({ re, im }) => Math.hypot(...re, ...im);

/** @param {Vector[]} frame */
export const gramOf = (frame) => frame.map((f) => frame.map((g) => inner(f, g)));

/**
 * The greatest difference in the real or imaginary part of an entry.
 * @param {Vector[]} first
 * @param {Vector[]} second
 */
export function difference(first, second) {
  let greatest = 0;
  first.forEach(({ re, im }, n) => {
    for (let m = 0; m < re.length; m++) {
      greatest = Math.max(greatest, Math.abs(re[m] - second[n].re[m]), Math.abs(im[m] - second[n].im[m]));
    }
  });
  return greatest;
}
