// The choices U₁ and Vₙ, as angles and phases in degrees.
//
// Row n < N gives Vₙ, or U₁ for n = 0. It is a plane rotation for each pair of equal neighbours in row n of the table,
// and a phase for each place. That can point the first column of an eigenspace anywhere, and only that column enters
// the next vector. The rows from N on turn the later columns of U₁.

import { degreesOf, direction, range } from "./lists.js";
import { identity, rotate } from "./vectors.js";

/** @import { Vector } from "./vectors.js" */
/** @typedef {number[][]} Table */
/** @typedef {{ angles: number[][], phases: number[][] }} Choices */

/** @type {(M: number, N: number) => Choices} */
export function noChoices(M, N) {
  const zeros = () => range(N + M - 1).map(() => new Array(M).fill(0));
  return { angles: zeros(), phases: zeros() };
}

/** @type {(choices: Choices) => Choices} */
export const copyOf = ({ angles, phases }) => ({
  angles: angles.map((row) => [...row]),
  phases: phases.map((row) => [...row]),
});

/** @type {(first: Choices, second: Choices) => boolean} */
export const areSame = (first, second) =>
  first.angles.every((row, n) =>
    row.every((angle, m) => angle === second.angles[n][m] && first.phases[n][m] === second.phases[n][m]),
  );

/**
 * The n for which U₁ or Vₙ is not the identity.
 * @param {Choices} choices
 * @param {number} N
 */
export function chosenSteps({ angles, phases }, N) {
  const rows = range(angles.length).filter((n) => angles[n].some(Boolean) || phases[n].some(Boolean));
  return range(N).filter((n) => rows.includes(n) || (n === 0 && rows.some((row) => row >= N)));
}

/** @param {number} phase */
export const opposite = (phase) => (phase > 0 ? phase - 180 : phase + 180);

/**
 * Drop the angles between eigenvalues that differ, which could not act.
 * @type {(choices: Choices, table: Table) => Choices}
 */
export function withoutIdleAngles({ angles, phases }, table) {
  const N = table.length - 1;
  const active = angles.map((row, n) => {
    const values = table[n < N ? n : 0];
    return row.map((angle, m) => (values[m] === values[m + 1] ? angle : 0));
  });
  return { angles: active, phases };
}

/**
 * The nearest choices whose phases are signs.
 * @type {(choices: Choices, N: number) => Choices}
 */
export const asReal = ({ angles, phases }, N) => ({
  angles,
  phases: phases.map((row, n) => row.map((phase) => (n < N && Math.abs(phase) > 90 ? 180 : 0))),
});

/**
 * Multiply a basis by U₁ or Vₙ, in place.
 * @param {Vector[]} basis
 * @param {Table} table
 * @param {Choices} choices
 * @param {number} n
 */
export function applyChoice(basis, table, { angles, phases }, n) {
  const M = basis.length;
  const rows = n === 0 ? [0, ...range(M - 1).map((k) => table.length - 1 + k)] : [n];
  for (const row of rows) {
    for (let m = 0; m < M; m++) {
      if (!phases[row][m]) continue;
      const [cosine, sine] = direction(phases[row][m]);
      rotate(basis[m].im, basis[m].re, cosine, sine);
    }
    for (let m = M - 2; m >= 0; m--) {
      if (!angles[row][m] || table[n][m] !== table[n][m + 1]) continue;
      const [cosine, sine] = direction(angles[row][m]);
      rotate(basis[m].re, basis[m + 1].re, cosine, sine);
      rotate(basis[m].im, basis[m + 1].im, cosine, sine);
    }
  }
}

/** @type {(table: Table, choices: Choices, n: number) => Vector[]} */
export function matrixOf(table, choices, n) {
  const columns = identity(table[0].length);
  applyChoice(columns, table, choices, n);
  return columns;
}

/**
 * How many equal eigenvalues come before each one of a row.
 * @param {number[]} row
 */
export const depths = (row) => row.map((value, m) => m - row.indexOf(value));

/**
 * The angles that point a first column along these components.
 * @param {number[]} components
 */
export function anglesToward(components) {
  return components.slice(0, -1).map((component, k) => {
    const rest = components.slice(k + 1);
    return degreesOf(component, rest.length === 1 ? rest[0] : Math.hypot(...rest));
  });
}

/**
 * Haar-random choices to a tenth of a degree, as far as they show in the frame.
 * @param {Table} table
 * @param {boolean} isComplex
 * @param {() => number} random uniform from 0 to 1
 */
export function randomChoices(table, isComplex, random) {
  const M = table[0].length;
  const N = table.length - 1;
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const component = () => (isComplex ? Math.hypot(normal(), normal()) : normal());
  const choices = noChoices(M, N);
  for (const n of range(choices.angles.length)) {
    const row = table[n < N ? n : 0];
    const column = n < N ? 0 : n - N + 1;
    for (const first of range(M).filter((m) => depths(row)[m] === column)) {
      const places = range(row.lastIndexOf(row[first]) + 1).slice(first);
      anglesToward(places.map(component)).forEach((angle, k) => {
        choices.angles[n][first + k] = Math.round(10 * angle) / 10;
      });
      for (const m of places) {
        if (isComplex) choices.phases[n][m] = Math.round(3600 * random() - 1800) / 10;
        else if (column === 0 && random() < 0.5) choices.phases[n][m] = 180;
      }
    }
  }
  return choices;
}
