// The point that a typed text names. A text that names none gives a RangeError, whose message is for the reader.

import { cellsOf, readNumber, roundingOf } from "./formulas.js";
import { dot, range } from "./lists.js";
import { entryName, short } from "./words.js";

/** @import { Polytope } from "./polytope.js" */
/** @import { Points, Survey } from "./survey.js" */

/** A typed value never stands for one that is further off than this share of its entry's range. */
const MOST_ROUNDING = 1e-3;

/** Each step mends one inequality. A point that is only rounded was measured to need far fewer. */
const MENDING_STEPS = 1000;

const AXIS_NAMES = "xyz";

/**
 * The text has the values on the axes, all the coordinates as `--point` takes them, a whole table, or a row of a CSV file.
 * @param {Survey} survey
 * @param {Polytope} polytope
 * @param {number[]} point where the reader is
 * @param {number[]} axes the variables on the axes
 * @param {string} text
 */
export function typedPoint({ data, stored }, polytope, point, axes, text) {
  const { coordinates, dropped } = polytope.source;
  const entries = polytope.nodes.flat().length;
  // A row of corners has its exact coordinates or its exact table in brackets.
  const inBrackets = text.match(/^\s*[-\d][^[]*\[([^\]]*)\]/)?.[1];
  const cells = cellsOf(inBrackets ?? text);
  const areNamed = cells.length > 0 && cells.every((cell) => /^[xyz]=/i.test(cell));
  if (areNamed || (cells.length === axes.length && !inBrackets)) {
    const given = areNamed ? cells.map((cell) => axes[AXIS_NAMES.indexOf(cell[0].toLowerCase())]) : axes;
    if (!given.every((variable) => variable >= 0)) throw new RangeError("The plot has no such axis.");
    const texts = cells.map((cell) => cell.replace(/^.=/, ""));
    const moved = withTexts(polytope, stored.corner, point, given, texts, polytope.partners(axes));
    return axes.length < coordinates.length ? inSlice(polytope, moved, axes) : inside(polytope, moved);
  }
  if (cells.length === entries) return inside(polytope, pointOfTable(polytope, stored.corner, cells));
  if (cells.length === coordinates.length || data.rowLengths.includes(cells.length)) {
    const texts = cells.slice(0, coordinates.length);
    return inside(polytope, withTexts(polytope, stored.corner, point, coordinates, texts, dropped));
  }
  const names = axes.map((variable) => entryName(polytope.entries[variable])).join(", ");
  const all = coordinates.length > axes.length ? `, all ${coordinates.length} coordinates` : "";
  throw new RangeError(
    `Give ${names}${all}, a row of corners.csv or samples.csv, or a table of ${entries} numbers.`,
  );
}

/**
 * The point with one variable set to a typed value.
 * @type {(polytope: Polytope, corners: Points, point: number[], variable: number, partners: number[], text: string) => number[]}
 */
export function editedPoint(polytope, corners, point, variable, partners, text) {
  const moved = withTexts(polytope, corners, point, [variable], [text], partners);
  if (!polytope.broken(moved)) return moved;
  const [low, high] = polytope
    .openRange(point, variable, partners)
    .map((end) => short(end, polytope.largest));
  const name = entryName(polytope.entries[variable]);
  throw new RangeError(`While the other rows stay as they are, ${name} can go from ${low} to ${high}.`);
}

/**
 * The point with typed values for some variables. Decimals are rounded, so a corner that they could stand for is
 * taken, and otherwise a point of the polytope if they could stand for one.
 * @param {Polytope} polytope
 * @param {Points} corners
 * @param {number[]} point
 * @param {number[]} variables
 * @param {string[]} texts
 * @param {number[]} partners
 */
function withTexts(polytope, corners, point, variables, texts, partners) {
  const typed = polytope.withValues(point, variables, texts.map(readNumber), partners);
  const room = typed.map(() => polytope.tie);
  variables.forEach((variable, k) => {
    const [low, high] = polytope.source.ranges[variable];
    const rounding = Math.min(roundingOf(texts[k]), MOST_ROUNDING * (high - low));
    room[variable] += rounding;
    room[partners[polytope.groupOf[variable]]] += rounding;
  });
  /** @type {(variable: number, value: number) => boolean} */
  const couldBe = (variable, value) => Math.abs(value - typed[variable]) <= room[variable];
  const corner = range(corners.count).find((i) =>
    polytope.entries.every((entry, variable) => couldBe(variable, corners.eigenstep(i, entry))),
  );
  if (corner !== undefined) return polytope.entries.map((entry) => corners.eigenstep(corner, entry));
  const mended = mend(polytope, typed, variables, partners);
  return mended.every((value, variable) => couldBe(variable, value)) ? mended : typed;
}

/**
 * Move some variables straight onto each facet that the point is beyond, one facet after another.
 * @type {(polytope: Polytope, point: number[], variables: number[], partners: number[]) => number[]}
 */
function mend(polytope, point, variables, partners) {
  let mended = point;
  for (let step = 0; step < MENDING_STEPS; step++) {
    const facet = polytope.broken(mended);
    if (!facet) break;
    const rates = variables.map((variable) => polytope.rate(facet, variable, partners));
    if (!rates.some(Boolean)) break;
    const distance = -polytope.slack(mended, facet) / dot(rates, rates);
    const values = variables.map((variable, k) => mended[variable] + distance * rates[k]);
    mended = polytope.withValues(mended, variables, values, partners);
  }
  return mended;
}

/** @type {(polytope: Polytope, corners: Points, cells: string[]) => number[]} */
function pointOfTable(polytope, corners, cells) {
  const { coordinates, dropped } = polytope.source;
  const nodes = polytope.nodes.flat();
  const texts = coordinates.map((variable) => cells[nodes.indexOf(variable)]);
  const point = withTexts(polytope, corners, polytope.centre, coordinates, texts, dropped);
  // An entry that is no coordinate has the rounding of all the others in its row.
  const room = polytope.looseTie + polytope.nodes[0].length * Math.max(...cells.map(roundingOf));
  if (nodes.some((node, place) => Math.abs(polytope.value(point, node) - readNumber(cells[place])) > room)) {
    throw new RangeError("That table does not have this page's spectrum and lengths.");
  }
  return point;
}

/** @type {(polytope: Polytope, point: number[]) => number[]} */
function inside(polytope, point) {
  const broken = polytope.broken(point);
  if (broken) throw new RangeError(`That point is outside the polytope, where ${broken[2]}.`);
  return point;
}

/** @type {(polytope: Polytope, point: number[], axes: number[]) => number[]} */
function inSlice(polytope, point, axes) {
  for (const variable of axes) {
    const [low, high] = polytope.source.ranges[variable];
    if (point[variable] < low - polytope.tie || point[variable] > high + polytope.tie) {
      const name = entryName(polytope.entries[variable]);
      throw new RangeError(
        `That point is outside the polytope, where ${short(low)} ≤ ${name} ≤ ${short(high)}.`,
      );
    }
  }
  const broken = polytope.broken(point);
  if (!broken) return point;
  const remedy = `Change the other entries first, or give all ${polytope.source.coordinates.length} coordinates.`;
  throw new RangeError(`That point is outside this slice, where ${broken[2]}. ${remedy}`);
}
