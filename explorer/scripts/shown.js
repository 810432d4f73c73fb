// What follows from a state, and is drawn by the views.

import { buildFrame } from "./model/construction.js";
import { sheetOf } from "./model/sheets.js";
import { gramOf } from "./model/vectors.js";

/** @import { Survey } from "./model/survey.js" */
/** @import { State } from "./state.js" */
/** @typedef {ReturnType<typeof shownOf>} Shown */

/** The Gram matrix is of at most this many vectors, which takes a few hundredths of a second. */
const MAX_MEASURED = 600;

/**
 * A sample or a mark shows its stored numbers, which its point and choices give only to their rounding.
 * @param {Survey} survey
 * @param {State} state
 */
function frameOf({ polytope, stored }, { chosen, point, choices, isComplex }) {
  if (polytope && (!chosen || chosen.kind === "corner")) {
    const table = polytope.table(point);
    return { table, frame: buildFrame(table, choices), isComplex, choices };
  }
  const points = stored[chosen?.kind ?? "corner"];
  const index = chosen?.index ?? 0;
  return {
    table: points.table(index),
    frame: points.frame(index),
    isComplex: points.isComplex,
    choices: undefined,
  };
}

/**
 * @param {Survey} survey
 * @param {State} state
 */
export function shownOf(survey, state) {
  const built = frameOf(survey, state);
  return {
    ...built,
    gram: gramOf(built.frame.slice(0, MAX_MEASURED)),
    sheet: survey.polytope ? sheetOf(survey.polytope, state) : undefined,
  };
}
