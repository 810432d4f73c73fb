// A state as the text after the # of the page's address, and back.

import { noChoices } from "./model/choices.js";
import { areAxes, KINDS } from "./model/survey.js";
import {
  atFirstPoint,
  CLASS_COLOUR,
  DENSITY_COLOUR,
  firstState,
  picked,
  placed,
  plainState,
} from "./state.js";

/** @import { Choices } from "./model/choices.js" */
/** @import { Survey } from "./model/survey.js" */
/** @import { State } from "./state.js" */

/** What an address holds, besides the number of a stored point. */
const FIELDS = ["axes", "colour", "view", "stamp", "point", "field", "angles", "phases"];

const UNSUITED = "This link does not suit this page, so the first view is shown.";

/** @param {number[][]} rows */
const sparse = (rows) =>
  rows
    .flat()
    .flatMap((value, place) => (value ? [`${place}_${value}`] : []))
    .join("*");

/**
 * A stored point goes with its point and its choices, so that it opens on a page with another seed too.
 * @type {(survey: Survey, state: State) => string}
 */
export function addressOf(survey, { axes, colour, view, chosen, point, isComplex, choices }) {
  const fields = {
    axes: axes.join("*"),
    colour,
    view: view.join("*"),
    ...(chosen && {
      [chosen.kind]: String(chosen.index),
      stamp: survey.stored[chosen.kind].stamp(chosen.index),
    }),
    point: point.join("*"),
    field: isComplex ? "complex" : "",
    angles: sparse(choices.angles),
    phases: sparse(choices.phases),
  };
  return `#${new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== ""))}`;
}

/** @type {(survey: Survey, address: string) => State} */
export function stateOf(survey, address) {
  const fields = new URLSearchParams(address.slice(1));
  if (fields.size === 0) return firstState(survey);
  try {
    check([...fields.keys()].every((name) => [...FIELDS, ...KINDS].includes(name)));
    const isComplex = fields.get("field") === "complex";
    const choices = readChoices(survey, fields, isComplex);
    return readPlace(survey, fields, { ...readView(survey, fields), isComplex, choices });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { ...firstState(survey), notice: error.message, isRefusal: true };
  }
}

/** @param {boolean} suits */
function check(suits) {
  if (!suits) throw new RangeError(UNSUITED);
}

/** @type {(fields: URLSearchParams, name: string) => number[] | undefined} */
const numbersIn = (fields, name) => fields.get(name)?.split("*").map(Number);

/** @type {(survey: Survey, fields: URLSearchParams) => State} */
function readView(survey, fields) {
  const plain = plainState(survey);
  const axes = numbersIn(fields, "axes") ?? plain.axes;
  const view = numbersIn(fields, "view") ?? plain.view;
  const colour = fields.get("colour") ?? plain.colour;
  check(areAxes(survey, axes));
  check(view.length === 2 && view.every(Number.isFinite));
  const measures = [...Object.keys(survey.data.measures), ...survey.bestColours.keys()];
  check([plain.colour, CLASS_COLOUR, DENSITY_COLOUR, ...measures].includes(colour));
  return { ...plain, axes, view, colour };
}

/** @type {(survey: Survey, fields: URLSearchParams, isComplex: boolean) => Choices} */
function readChoices({ data: { M, N } }, fields, isComplex) {
  const choices = noChoices(M, N);
  for (const [name, rows] of Object.entries(choices)) {
    for (const pair of fields.get(name)?.split("*") ?? []) {
      const [place, degrees] = pair.split("_").map(Number);
      check(Number.isInteger(place) && place >= 0 && place < M * rows.length);
      check(Number.isFinite(degrees) && (isComplex || name === "angles" || degrees === 180));
      rows[Math.floor(place / M)][place % M] = degrees;
    }
  }
  return choices;
}

/** @type {(survey: Survey, fields: URLSearchParams, state: State) => State} */
function readPlace(survey, fields, state) {
  const { polytope } = survey;
  const point = numbersIn(fields, "point");
  const kind = KINDS.find((name) => fields.has(name));
  if (kind) {
    const index = Number(fields.get(kind));
    const points = survey.stored[kind];
    const isHere = index in points.numbers && points.stamp(index) === fields.get("stamp");
    if (isHere) return picked(survey, state, kind, index);
    // A polytope that is one point has no values to give.
    check(polytope !== null && (point !== undefined || polytope.entries.length === 0));
  } else if (!point) return atFirstPoint(survey, state);
  if (!polytope?.contains(point ?? [])) throw new RangeError(UNSUITED);
  return placed(survey, state, point ?? []);
}
