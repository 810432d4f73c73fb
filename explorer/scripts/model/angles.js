// The angles of a complex frame, in degrees, as construction/angles.py defines them.
//
// Each free entry has a phase in the Vₙ. Its angle is that phase, less the one of the largest free entry in its row.

import { copyOf } from "./choices.js";

/** @import { Choices, Table } from "./choices.js" */

/**
 * An eigenvalue stays for several rows if the data split, so each of the two has a list of entries [n, m].
 * @typedef {{ places: number[][], reference: number[][] }} Angle
 */

/** @param {number} degrees */
const wrapped = (degrees) => degrees - 360 * Math.ceil((degrees - 180) / 360);

/** @type {(choices: Choices, places: number[][]) => number} */
const phaseOf = ({ phases }, places) => places.reduce((total, [n, m]) => total + phases[n][m - 1], 0);

/** @type {(choices: Choices, angle: Angle) => number} */
export const degreesAt = (choices, { places, reference }) =>
  wrapped(phaseOf(choices, places) - phaseOf(choices, reference));

/**
 * The choices in which some angles have the given degrees, and all the others are as before.
 * @type {(choices: Choices, angles: Angle[], degrees: number[]) => Choices}
 */
export function withAngles(choices, angles, degrees) {
  const changed = copyOf(choices);
  angles.forEach((angle, k) => {
    const [n, m] = angle.places[0];
    const turned = changed.phases[n][m - 1] + degrees[k] - degreesAt(changed, angle);
    changed.phases[n][m - 1] = wrapped(Number(turned.toFixed(10)));
  });
  return changed;
}

/**
 * An angle is not defined where its eigenvalue, or the one that it is measured from, meets a neighbour.
 * @type {(table: Table, angle: Angle) => boolean}
 */
export function isDefined(table, { places, reference }) {
  const [first] = places[0];
  const neighbours = [...table[first - 1], ...table[first + places.length]];
  return [places[0], reference[0]].every(([n, m]) => !neighbours.includes(table[n][m - 1]));
}
