// The density of the eigensteps of real natural frames, as sampling/density.py has it.

/** @import { Table } from "./choices.js" */
/** @import { Polytope } from "./polytope.js" */

/**
 * The logarithm to base 10, up to a constant.
 * @param {Polytope} polytope
 * @param {Table} table
 */
export function logDensity({ nodes }, table) {
  let logarithm = 0;
  let closedPowers = 0;

  /** @type {(first: number, second: number, power: number) => void} */
  function addGaps(first, second, power) {
    nodes[first].forEach((node, i) => {
      nodes[second].forEach((other, j) => {
        if (node === other || (node < 0 && other < 0)) return;
        const gap = Math.abs(table[first][i] - table[second][j]);
        if (gap === 0) closedPowers += power;
        else logarithm += power * Math.log10(gap);
      });
    });
  }

  for (let n = 1; n < table.length; n++) {
    addGaps(n, n, 1 / 2); // each pair comes up in both orders
    addGaps(n - 1, n, -1 / 2);
  }
  return closedPowers === 0 ? logarithm : -closedPowers * Number.POSITIVE_INFINITY;
}
