// Theorem 7, as construction/steps.py has it. A table must interlace exactly.

import { applyChoice } from "./choices.js";
import { combine, identity } from "./vectors.js";

/** @import { Choices, Table } from "./choices.js" */
/** @import { Vector } from "./vectors.js" */

/**
 * @typedef {object} Step
 * @property {number[]} old the places of the eigenvalues that move
 * @property {number[]} fresh the places to which they move
 * @property {number[]} v the new vector's components along their eigenvectors
 */

/**
 * Step B.3, one ratio at a time so that it stays in range. These are v² for (β, γ), and −w² for (γ, β).
 * @param {number[]} poles
 * @param {number[]} zeros
 */
function residues(poles, zeros) {
  return poles.map((pole, r) => {
    let product = 1;
    for (let s = 0; s < poles.length; s++) product *= (zeros[s] - pole) / (s === r ? 1 : poles[s] - pole);
    return product;
  });
}

/**
 * Steps B.2 and B.3, which cancel the values common to two rows from the last place back.
 * @type {(row: number[], following: number[]) => Step}
 */
export function stepBetween(row, following) {
  const old = [];
  const fresh = [];
  let i = row.length - 1;
  let j = i;
  while (j >= 0) {
    if (i >= 0 && row[i] === following[j]) {
      i--;
      j--;
    } else if (i >= 0 && row[i] < following[j]) old.unshift(i--);
    else fresh.unshift(j--);
  }
  const beta = old.map((m) => row[m]);
  const gamma = fresh.map((m) => following[m]);
  return { old, fresh, v: residues(beta, gamma).map(Math.sqrt) };
}

/**
 * The frame on a table.
 * @param {Table} table
 * @param {Choices} choices
 * @param {(n: number, step: Step, basis: Vector[]) => void} [choose] may set row n of the choices before it is used
 */
export function buildFrame(table, choices, choose) {
  const M = table[0].length;
  let basis = identity(M);
  return table.slice(1).map((following, n) => {
    const step = stepBetween(table[n], following);
    const { old, fresh, v } = step;
    choose?.(n, step, basis);
    applyChoice(basis, table, choices, n);
    const moving = old.map((m) => basis[m]);
    const beta = old.map((m) => table[n][m]);
    const gamma = fresh.map((m) => following[m]);
    basis = basis.filter((_, m) => !old.includes(m));
    const weights = [...v];
    residues(gamma, beta).forEach((residue, s) => {
      const w = Math.sqrt(-residue);
      for (let r = 0; r < v.length; r++) weights[r] = (v[r] / (gamma[s] - beta[r])) * w;
      basis.splice(fresh[s], 0, combine(moving, weights, M));
    });
    return combine(moving, v, M);
  });
}
