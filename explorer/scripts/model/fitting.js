// The inverse of the construction: the choices with which a table gives a frame, or comes nearest to it.

import { anglesToward, copyOf, opposite, withoutIdleAngles } from "./choices.js";
import { buildFrame } from "./construction.js";
import { degreesOf, direction, range } from "./lists.js";
import { difference, inner } from "./vectors.js";

/** @import { Choices, Table } from "./choices.js" */
/** @import { Vector } from "./vectors.js" */

/**
 * @typedef {object} Goal
 * @property {Vector[]} frame
 * @property {boolean} isComplex
 * @property {number} noise the error in its entries; a choice that is right to this is kept
 * @property {number} decimals to which a new angle or phase is rounded
 * @property {(n: number, m: number) => boolean} [isFree] whether the frame says nothing of this eigenvector's phase
 */

/**
 * The choices differ from `before` only where they must. `miss` is the greatest error in an entry of their frame.
 * @param {Table} table
 * @param {Goal} goal
 * @param {Choices} before
 */
export function fitChoices(table, goal, before) {
  const choices = copyOf(withoutIdleAngles(before, table));
  const built = buildFrame(table, choices, (n, { old, v }, basis) => {
    old.forEach((first, r) => {
      if (goal.isFree?.(n, first)) return;
      const eigenspace = basis.slice(first, table[n].lastIndexOf(table[n][first]) + 1);
      const components = eigenspace.map((column) => inner(column, goal.frame[n]));
      const angles = choices.angles[n].slice(first, first + eigenspace.length - 1);
      const fitted = fitAngles(angles, components, v[r], goal);
      choices.angles[n].splice(first, fitted.length, ...fitted);
      firstColumn(fitted).forEach((share, k) => {
        const phases = choices.phases[n];
        phases[first + k] = fitPhase(phases[first + k], components[k], share * v[r], goal);
      });
    });
  });
  return { choices, miss: difference(built, goal.frame) };
}

/** @param {number[]} angles */
function firstColumn(angles) {
  const column = [1];
  for (const [cosine, sine] of angles.map(direction)) {
    const rest = column[column.length - 1];
    column.splice(-1, 1, rest * cosine, rest * sine);
  }
  return column;
}

/** @type {(value: number, goal: Goal) => number} */
const rounded = (value, { decimals }) => Number(value.toFixed(decimals)) + 0;

/**
 * @param {number[]} angles
 * @param {number[][]} components
 * @param {number} length which the table gives to the vector's part in this eigenspace
 * @param {Goal} goal
 */
function fitAngles(angles, components, length, goal) {
  if (angles.length === 0) return angles;
  const sizes = components.map(([re, im]) => Math.hypot(re, im));
  const column = firstColumn(angles);
  const areRight = range(sizes.length).every(
    (k) => Math.abs(Math.abs(column[k]) * length - sizes[k]) <= goal.noise,
  );
  if (areRight) return angles;
  const clean = sizes.map((size) => (size > goal.noise / 2 ? size : 0));
  return anglesToward(clean).map((angle) => rounded(angle, goal));
}

/**
 * The phase that turns the real number `share` toward the component.
 * @param {number} phase the present one
 * @param {number[]} component
 * @param {number} share
 * @param {Goal} goal
 */
function fitPhase(phase, [re, im], share, goal) {
  if (share === 0) return phase;
  const [cosine, sine] = direction(phase);
  const along = Math.sign(share) * (re * cosine + im * sine);
  const across = im * cosine - re * sine;
  if (!goal.isComplex || Math.abs(across) <= goal.noise) return along < 0 ? opposite(phase) : phase;
  return rounded(degreesOf(re / share, im / share), goal);
}
