// The point that a typed text names. A text that names none gives a RangeError, whose message is for the reader.

import { readList, readNumber } from "./formulas.js";
import { entryName, short } from "./words.js";

/** @import { Polytope } from "./polytope.js" */

/**
 * The text has the values on the axes, or all the coordinates as `--point` takes them, or a whole table.
 * @param {Polytope} polytope
 * @param {number[]} point where the reader is
 * @param {number[]} axes the variables on the axes
 * @param {string} text
 */
export function typedPoint(polytope, point, axes, text) {
  const { coordinates, dropped } = polytope.source;
  const nodes = polytope.nodes.flat();
  const tableInCsvRow = text.match(/^\s*\d[^[]*\[([^\]]*)\]/)?.[1];
  const values = readList(tableInCsvRow ?? text);
  if (values.length === axes.length) {
    const moved = polytope.withValues(point, axes, values, polytope.partners(axes));
    return axes.length < coordinates.length ? inSlice(polytope, moved, axes) : inside(polytope, moved);
  }
  if (values.length === coordinates.length) {
    return inside(polytope, polytope.withValues(point, coordinates, values, dropped));
  }
  if (values.length === nodes.length) return inside(polytope, pointOfTable(polytope, values));
  const names = axes.map((variable) => entryName(polytope.entries[variable])).join(", ");
  const all = coordinates.length > axes.length ? `, or all ${coordinates.length} coordinates` : "";
  throw new RangeError(`Give ${names}${all}, or a whole table of ${nodes.length} numbers.`);
}

/**
 * The point with one variable set to a typed value.
 * @type {(polytope: Polytope, point: number[], variable: number, partners: number[], text: string) => number[]}
 */
export function editedPoint(polytope, point, variable, partners, text) {
  const moved = polytope.withValues(point, [variable], [readNumber(text)], partners);
  if (!polytope.broken(moved)) return moved;
  const [low, high] = polytope
    .openRange(point, variable, partners)
    .map((end) => short(end, polytope.largest));
  const name = entryName(polytope.entries[variable]);
  throw new RangeError(`While the other rows stay as they are, ${name} can go from ${low} to ${high}.`);
}

/** @type {(polytope: Polytope, values: number[]) => number[]} */
function pointOfTable(polytope, values) {
  const nodes = polytope.nodes.flat();
  const given = polytope.entries.map((_, variable) => values[nodes.indexOf(variable)]);
  const point = polytope.withSums(given, polytope.source.dropped);
  if (
    nodes.some((node, place) => Math.abs(polytope.value(point, node) - values[place]) > polytope.looseTie)
  ) {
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
