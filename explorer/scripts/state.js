// The page's one state, and the one function that leads from a state to the next. Neither is ever changed in place.

import { withAngles } from "./model/angles.js";
import { areSame, asReal, copyOf, noChoices, withoutIdleAngles } from "./model/choices.js";
import { carried } from "./model/continuity.js";
import { fitChoices } from "./model/fitting.js";
import { between, GOLDEN_ANGLE, least, range } from "./model/lists.js";
import { choicesAcross, obstacleToCrossing, sheetName, sheetOf } from "./model/sheets.js";
import { areAxes, Points, partnersOf, variablesOn } from "./model/survey.js";
import { editedPoint, typedPoint } from "./model/typed.js";

/** @import { Angle } from "./model/angles.js" */
/** @import { Choices } from "./model/choices.js" */
/** @import { Polytope } from "./model/polytope.js" */
/** @import { Kind, Survey } from "./model/survey.js" */

/**
 * @typedef {object} State
 * @property {number[]} point the values of the variables
 * @property {boolean} isComplex the field
 * @property {Choices} choices
 * @property {{ kind: Kind, index: number } | null} chosen the stored point that this is, if any
 * @property {number[]} axes
 * @property {string} colour
 * @property {number[]} view the turn and the tilt of a solid, in degrees
 * @property {number} step the n whose choices are open
 * @property {number} variable the one that is selected in the table
 * @property {number[]} pair the places in the list of angles of the two that the panel shows
 * @property {string} notice what the reader should know of the last action
 * @property {boolean} isRefusal whether that action was refused
 */

/**
 * A move that steers keeps the frame continuous, and changes the choices if it must. Any other keeps the choices.
 * @typedef {{ type: "steer", point: number[], isContinued?: boolean }
 *   | { type: "type", text: string }
 *   | { type: "edit", variable: number, text: string }
 *   | { type: "pick", kind: Kind, index: number }
 *   | { type: "number", text: string }
 *   | { type: "rank", sign: number }
 *   | { type: "cross" }
 *   | { type: "field", isComplex: boolean }
 *   | { type: "choose", choices: Choices }
 *   | { type: "turn", name: keyof Choices, row: number, m: number, degrees: number }
 *   | { type: "angles", angles: Angle[], degrees: number[] }
 *   | { type: "axis", place: number, axes: (number | null)[] }
 *   | { type: "select", variable: number }
 *   | { type: "show", changes: Partial<Pick<State, "colour" | "view" | "step" | "pair">> }} Action
 */

export const CLASS_COLOUR = "corner class";
export const DENSITY_COLOUR = "density of real frames";

/** A solid is first seen from the front and a little above. */
const FIRST_VIEW = [-25, 22];

/** A crossing ends this share of the way to the centre, which is clear of the facet and still near. */
const CROSSING_SHARE = 0.12;

/** The choices of a stored frame are found to its rounding, with all the decimals that matter. */
const STORED = { noise: 1e-13, decimals: 12 };

const JUMPED =
  "The frame had to jump. Many frames lie over the place that you left, and those in this direction lead to another.";
const REFITTED =
  "The construction changes at the boundary, so the choices were changed to keep the frame continuous.";

/** @type {(survey: Survey) => State} */
export function plainState({ data, polytope }) {
  return {
    point: polytope?.centre ?? [],
    isComplex: false,
    choices: noChoices(data.M, data.N),
    chosen: null,
    axes: data.shown,
    colour: Object.keys(data.measures)[0] ?? "",
    view: FIRST_VIEW,
    step: Math.min(1, data.N - 1),
    variable: data.steering?.coordinates[0] ?? -1,
    pair: [0, 1],
    notice: "",
    isRefusal: false,
  };
}

/**
 * A complex survey opens on a complex frame. Any phases but 0 and 180 would do for that.
 * @type {(survey: Survey) => State}
 */
export function firstState(survey) {
  const { M, N } = survey.data;
  const state = plainState(survey);
  if (!survey.stored.sample.isComplex) return atFirstPoint(survey, state);
  const phases = state.choices.phases.map((row, n) =>
    row.map((_, m) => (n < N ? Math.round(((n * M + m + 1) ** 2 * GOLDEN_ANGLE) % 360) - 180 : 0)),
  );
  return atFirstPoint(survey, { ...state, isComplex: true, choices: { ...state.choices, phases } });
}

/**
 * That is the given frame, or else the centre, or else a stored point.
 * @type {(survey: Survey, state: State) => State}
 */
export function atFirstPoint(survey, state) {
  /** @type {Kind[]} */
  const others = survey.stored.sample.isComplex ? ["sample", "corner"] : ["corner", "sample"];
  /** @type {Kind[]} */
  const kinds = survey.polytope ? ["mark"] : ["mark", ...others];
  const kind = kinds.find((name) => survey.stored[name].count > 0);
  return kind ? picked(survey, state, kind, 0) : placed(survey, state, state.point);
}

/** @type {(survey: Survey, state: State, action: Action) => State} */
export function next(survey, state, action) {
  // Leaving one box selects the next, which must not take away what was said of the first.
  if (action.type === "select") return { ...state, variable: action.variable };
  try {
    const goesOn = action.type === "steer" && action.isContinued;
    return after(survey, { ...state, notice: goesOn ? state.notice : "", isRefusal: false }, action);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { ...state, notice: error.message, isRefusal: true };
  }
}

/** @type {(survey: Survey, state: State, action: Exclude<Action, { type: "select" }>) => State} */
function after(survey, state, action) {
  switch (action.type) {
    case "show":
      return { ...state, ...action.changes };
    case "axis":
      return { ...state, axes: fittingAxes(survey, action.axes, action.place) };
    case "pick":
      return withRemarks(survey, state, picked(survey, state, action.kind, action.index));
    case "number":
      return after(survey, state, { type: "pick", kind: "corner", index: numbered(survey, action.text) });
    case "rank":
      return ranked(survey, state, action.sign);
  }
  const { polytope } = survey;
  if (!polytope) throw new RangeError("This size is past the limit for steering.");
  switch (action.type) {
    case "steer":
      return steered(survey, polytope, state, action.point);
    case "type": {
      const point = typedPoint(survey, polytope, state.point, variablesOn(survey, state.axes), action.text);
      return withRemarks(survey, state, placed(survey, state, point));
    }
    case "edit": {
      const partners = partnersOf(survey, state.axes, action.variable);
      const point = editedPoint(
        polytope,
        survey.stored.corner,
        state.point,
        action.variable,
        partners,
        action.text,
      );
      return withRemarks(survey, state, placed(survey, state, point));
    }
    case "cross":
      return crossed(survey, polytope, state);
    case "field": {
      const choices = action.isComplex ? state.choices : asReal(state.choices, survey.data.N);
      const notice = areSame(choices, state.choices) ? "" : "Each phase was changed to the nearer sign.";
      return placed(survey, { ...state, isComplex: action.isComplex, choices, notice }, state.point);
    }
    case "choose":
      return placed(survey, { ...state, choices: action.choices }, state.point);
    case "angles": {
      const choices = withAngles(state.choices, action.angles, action.degrees);
      return placed(survey, { ...state, isComplex: true, choices }, state.point);
    }
    case "turn": {
      const choices = copyOf(state.choices);
      choices[action.name][action.row][action.m] = action.degrees;
      return placed(survey, { ...state, choices }, state.point);
    }
  }
}

/**
 * The state at a point, with the same choices. A point that is a stored corner becomes that corner.
 * @type {(survey: Survey, state: State, point: number[]) => State}
 */
export function placed({ polytope, stored: { corner } }, state, point) {
  if (!polytope) return state;
  const index = range(corner.count).findIndex((i) =>
    polytope.entries.every((entry, v) => Math.abs(corner.eigenstep(i, entry) - point[v]) <= polytope.tie),
  );
  const exact = index < 0 ? point : polytope.entries.map((entry) => corner.eigenstep(index, entry));
  const choices = withoutIdleAngles(state.choices, polytope.table(exact));
  return { ...state, point: exact, choices, chosen: index < 0 ? null : { kind: "corner", index } };
}

/**
 * A corner keeps the reader's choices. A sample or a mark brings its own field and choices.
 * @type {(survey: Survey, state: State, kind: Kind, index: number) => State}
 */
export function picked(survey, state, kind, index) {
  const { polytope } = survey;
  const points = survey.stored[kind];
  const chosen = { kind, index };
  if (!polytope) return { ...state, chosen };
  const point = polytope.entries.map((entry) => points.eigenstep(index, entry));
  if (kind === "corner") return placed(survey, state, point);
  const inside = polytope.drawnInside(point);
  const choices = choicesOfStored(survey, polytope.table(inside), points, index);
  return { ...state, point: inside, choices, isComplex: points.isComplex, chosen };
}

/** @type {(survey: Survey, table: number[][], points: Points, index: number) => Choices} */
function choicesOfStored({ data }, table, points, index) {
  const goal = {
    frame: points.frame(index),
    isComplex: points.isComplex,
    noise: STORED.noise * Math.sqrt(data.largest),
    decimals: STORED.decimals,
  };
  return fitChoices(table, goal, noChoices(data.M, data.N)).choices;
}

/**
 * Say what a move that kept the choices has changed beside the point.
 * @type {(survey: Survey, before: State, state: State) => State}
 */
function withRemarks({ polytope }, before, state) {
  if (!polytope || (state.chosen && state.chosen.kind !== "corner")) return state;
  const remarks = [];
  if (!areSame(before.choices, state.choices)) {
    remarks.push("The angles between eigenvalues that are no longer equal were reset.");
  }
  const left = sheetOf(polytope, before);
  const reached = sheetOf(polytope, state);
  if (left && reached && String(left) !== String(reached)) {
    const name = sheetName(polytope, reached);
    remarks.push(`On some facets the construction has other signs, so the same choices now give: ${name}.`);
  }
  return { ...state, notice: remarks.join(" ") };
}

/** @type {(survey: Survey, polytope: Polytope, state: State, point: number[]) => State} */
function steered(survey, polytope, state, point) {
  const { choices, isContinuous } = carried(polytope, state, point);
  let { notice } = state;
  if (!isContinuous) notice = JUMPED;
  else if (!notice && !areSame(choices, state.choices)) notice = REFITTED;
  return placed(survey, { ...state, choices, notice }, point);
}

/** @type {(survey: Survey, polytope: Polytope, state: State) => State} */
function crossed(survey, polytope, state) {
  const obstacle = obstacleToCrossing(polytope, state, sheetOf(polytope, state));
  if (obstacle) throw new RangeError(obstacle);
  const choices = choicesAcross(polytope, state);
  if (!choices) throw new RangeError("No other sheet was found that has this frame.");
  return placed(survey, { ...state, choices }, between(state.point, polytope.centre, CROSSING_SHARE));
}

/** @type {(survey: Survey, text: string) => number} */
function numbered({ stored: { corner } }, text) {
  const index = /^\d+$/.test(text.trim()) ? corner.numbers.indexOf(Number(text)) : -1;
  if (index >= 0) return index;
  const last = corner.numbers[corner.count - 1];
  throw new RangeError(
    `This page has ${last >= corner.count ? "some of the" : "the"} corners from 0 to ${last}.`,
  );
}

/**
 * The measure that ranks the corners: the one that gives the colour, or else the first.
 * @type {(survey: Survey, state: State) => string | undefined}
 */
export const rankingMeasure = ({ data: { measures }, bestColours }, { colour }) =>
  bestColours.get(colour)?.measure ?? (Object.hasOwn(measures, colour) ? colour : Object.keys(measures)[0]);

/**
 * The corner with the least or the greatest value over it, and the frame that has that value.
 * @type {(survey: Survey, state: State, sign: number) => State}
 */
function ranked(survey, state, sign) {
  const { polytope, data } = survey;
  const name = rankingMeasure(survey, state) ?? "";
  const extremes = Object.hasOwn(data.best, name) && data.best[name].extremes;
  if (!polytope || !extremes) {
    const values = survey.stored.corner.measures.get(name) ?? [];
    const index = least(range(values.length), (i) => sign * values[i]);
    const notice = "By this measure, the page ranks only the corners' identity frames.";
    return picked(survey, { ...state, choices: noChoices(data.M, data.N), notice }, "corner", index);
  }
  const found = new Points(extremes, data);
  const end = sign > 0 ? 0 : 1;
  const moved = picked(survey, state, "corner", found.measures.get("index")?.[end] ?? 0);
  const choices = choicesOfStored(survey, polytope.table(moved.point), found, end);
  const notice = `This is the ${sign > 0 ? "least" : "greatest"} that a search found among the ${found.isComplex ? "complex" : "real"} frames over the corners.`;
  return placed(survey, { ...moved, choices, isComplex: found.isComplex, notice }, moved.point);
}

/**
 * An axis that would repeat the one at `place`, or be fixed by it, gives way to the first that fits.
 * @type {(survey: Survey, wanted: (number | null)[], place: number) => number[]}
 */
function fittingAxes(survey, wanted, place) {
  const axes = wanted.map((axis, k) => (k === place ? axis : null));
  const settled = () => axes.filter((axis) => axis !== null);
  wanted.forEach((axis, k) => {
    if (k === place || axis === null) return;
    const candidates = [axis, ...range(survey.data.axes.length)];
    axes[k] = candidates.find((candidate) => areAxes(survey, [...settled(), candidate])) ?? null;
  });
  return settled();
}
