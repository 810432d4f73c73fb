// Keeping the frame continuous where a point reaches or leaves the boundary.
//
// With fixed choices the construction is continuous within each face. But on a smaller face it may give an eigenvector
// the other sign, or another direction within a new eigenspace. So there the choices are fitted to the limit.

import { copyOf, opposite } from "./choices.js";
import { buildFrame, stepBetween } from "./construction.js";
import { fitChoices } from "./fitting.js";
import { between, least, range } from "./lists.js";

/** @import { Choices, Table } from "./choices.js" */
/** @import { Polytope } from "./polytope.js" */
/** @typedef {{ point: number[], choices: Choices, isComplex: boolean }} Place */

/** A limit is taken this far from the facets, as a share of the largest eigenvalue. That is 100 times a tie. */
const JUST_INSIDE = 1e-11;

/** The frame there is off by about the root of that, times a margin for the small gaps of a large table. */
const NOISE = 1e-4;

/** An angle with these decimals moves a frame by less than the noise. */
const DECIMALS = 3;

/** A change of an entry by more than this, relative to the frame's norm, can be seen. */
const JUMP = 5e-3;

/** A vanishing component grows like a root, so it is four times as large at this many times the distance. */
const FURTHER = 16;

/** Of more vanishing components than this, only the first have their signs tried. */
const MAX_TRIED_SIGNS = 4;

/**
 * The share of the way from `end` to `other` at which the point has just left the facets that it leaves. Else 0.
 * @type {(polytope: Polytope, end: number[], other: number[]) => number}
 */
function shareJustInside(polytope, end, other) {
  const slacks = polytope.tight(end).map((facet) => polytope.slack(other, facet));
  const opened = Math.min(...slacks.filter((slack) => slack > polytope.tie));
  return Math.min((JUST_INSIDE * polytope.largest) / opened, 1 / (2 * FURTHER));
}

/**
 * The places [n, m] of the eigenvectors along which the next vector's component goes to zero at the boundary.
 * @type {(near: Table, further: Table) => number[][]}
 */
function vanishing(near, further) {
  return range(near.length - 1).flatMap((n) => {
    const { old, v } = stepBetween(near[n], near[n + 1]);
    const other = stepBetween(further[n], further[n + 1]);
    return old.filter((m, r) => 2 * v[r] < other.v[other.old.indexOf(m)]).map((m) => [n, m]);
  });
}

/** @type {(polytope: Polytope) => { noise: number, decimals: number }} */
const precisionOfLimit = (polytope) => ({ noise: NOISE * Math.sqrt(polytope.largest), decimals: DECIMALS });

/**
 * The ways to go on from a place toward a point: one for each set of signs of the vanishing components. The first
 * changes none of them.
 * @param {Polytope} polytope
 * @param {Place} place
 * @param {number[]} toward
 * @returns {Generator<{ choices: Choices, miss: number, isContinuous: boolean }>}
 */
export function* waysOn(polytope, { point, choices, isComplex }, toward) {
  const share = shareJustInside(polytope, point, toward);
  if (share === 0) {
    yield { choices, miss: 0, isContinuous: true };
    return;
  }
  const near = polytope.table(between(point, toward, share));
  const free = vanishing(near, polytope.table(between(point, toward, FURTHER * share)));
  const goal = {
    ...precisionOfLimit(polytope),
    frame: buildFrame(polytope.table(point), choices),
    isComplex,
    isFree: (/** @type {number} */ n, /** @type {number} */ m) => free.some(([i, j]) => i === n && j === m),
  };
  const tried = free.slice(0, MAX_TRIED_SIGNS);
  for (const bits of range(2 ** tried.length)) {
    const start = copyOf(choices);
    for (const [n, first] of tried.filter((_, k) => (bits >> k) & 1)) {
      start.phases[n] = start.phases[n].map((phase, m) =>
        near[n][m] === near[n][first] ? opposite(phase) : phase,
      );
    }
    const fitted = fitChoices(near, goal, start);
    yield { ...fitted, isContinuous: fitted.miss <= JUMP * Math.sqrt(polytope.largest) };
  }
}

/**
 * The first continuous way on, or else the one with the least jump.
 * @param {Polytope} polytope
 * @param {Place} place
 * @param {number[]} toward
 */
export function wayOn(polytope, place, toward) {
  const ways = [];
  for (const way of waysOn(polytope, place, toward)) {
    if (way.isContinuous) return way;
    ways.push(way);
  }
  return least(ways, ({ miss }) => miss);
}

/**
 * The choices at `end` that give the limit of the frames on the straight way there.
 * @type {(polytope: Polytope, place: Place, end: number[]) => Choices}
 */
function limitAt(polytope, { point, choices, isComplex }, end) {
  const share = shareJustInside(polytope, end, point);
  if (share === 0) return choices;
  const frame = buildFrame(polytope.table(between(end, point, share)), choices);
  return fitChoices(polytope.table(end), { ...precisionOfLimit(polytope), frame, isComplex }, choices)
    .choices;
}

/**
 * The choices after a straight move to a point, and whether the frame could follow continuously.
 * @param {Polytope} polytope
 * @param {Place} place
 * @param {number[]} end
 */
export function carried(polytope, place, end) {
  const { choices, isContinuous } = wayOn(polytope, place, end);
  return { choices: limitAt(polytope, { ...place, choices }, end), isContinuous };
}
