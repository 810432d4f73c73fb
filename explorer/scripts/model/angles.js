// The angles of a complex frame, in degrees, as construction/angles.py defines them.
//
// Each free entry has a phase in the Vₙ. Its angle is that phase, less the one of the largest free entry in its row.

import { copyOf } from "./choices.js";
import { range } from "./lists.js";

/** @import { Choices } from "./choices.js" */
/** @import { Polytope } from "./polytope.js" */

/** @typedef {{ variable: number, reference: number }} Angle */

/**
 * One for each default coordinate.
 * @type {(polytope: Polytope) => Angle[]}
 */
export function anglesIn({ source: { groupStarts }, entries }) {
  return groupStarts.slice(0, -1).flatMap((start, group) => {
    const variables = range(groupStarts[group + 1]).slice(start);
    const [reference, ...others] = variables.sort((a, b) => entries[a][1] - entries[b][1]);
    return others.map((variable) => ({ variable, reference }));
  });
}

/** @param {number} degrees */
const wrapped = (degrees) => degrees - 360 * Math.ceil((degrees - 180) / 360);

/**
 * An eigenvalue stays for several rows if the data split, and its phases in all of them add up.
 * @type {(polytope: Polytope, choices: Choices, variable: number) => number}
 */
function phaseOf({ source: { nodes }, entries }, { phases }, variable) {
  let total = 0;
  for (let n = entries[variable][0]; nodes[n].includes(variable); n++)
    total += phases[n][nodes[n].indexOf(variable)];
  return total;
}

/** @type {(polytope: Polytope, choices: Choices, angle: Angle) => number} */
export const degreesAt = (polytope, choices, { variable, reference }) =>
  wrapped(phaseOf(polytope, choices, variable) - phaseOf(polytope, choices, reference));

/**
 * The choices in which some angles have the given degrees, and all the others are as before.
 * @type {(polytope: Polytope, choices: Choices, angles: Angle[], degrees: number[]) => Choices}
 */
export function withAngles(polytope, choices, angles, degrees) {
  const changed = copyOf(choices);
  angles.forEach((angle, k) => {
    const [n, m] = polytope.entries[angle.variable];
    const turned = changed.phases[n][m - 1] + degrees[k] - degreesAt(polytope, changed, angle);
    changed.phases[n][m - 1] = wrapped(Number(turned.toFixed(10)));
  });
  return changed;
}

/**
 * An angle is not defined where its eigenvalue, or the one that it is measured from, meets a neighbour.
 * @type {(polytope: Polytope, table: number[][], angle: Angle) => boolean}
 */
export function isDefined({ source: { nodes }, entries }, table, { variable, reference }) {
  const [n] = entries[variable];
  const following = nodes.findLastIndex((row) => row.includes(variable)) + 1;
  const neighbours = [...table[n - 1], ...table[following]];
  return [variable, reference].every((v) => !neighbours.includes(table[n][entries[v][1] - 1]));
}
