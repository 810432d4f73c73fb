// Runs the page's model without a browser. It reads a page's data and a job as JSON, and prints the answer.

import { readFileSync } from "node:fs";
import { addressOf, stateOf } from "../../explorer/scripts/address.js";
import { matrixOf, randomChoices } from "../../explorer/scripts/model/choices.js";
import { logDensity } from "../../explorer/scripts/model/density.js";
import { asPython } from "../../explorer/scripts/model/exports.js";
import { cellsOf, readNumber } from "../../explorer/scripts/model/formulas.js";
import { solidEdges } from "../../explorer/scripts/model/hulls.js";
import { range } from "../../explorer/scripts/model/lists.js";
import { measureOf } from "../../explorer/scripts/model/measures.js";
import { sheetName } from "../../explorer/scripts/model/sheets.js";
import { readSurvey } from "../../explorer/scripts/model/survey.js";
import { shownOf } from "../../explorer/scripts/shown.js";
import { next } from "../../explorer/scripts/state.js";

const { data, job, given } = JSON.parse(readFileSync(0, "utf-8"));
const survey = readSurvey(data);

// Park and Miller's generator.
let seed = 1;
function random() {
  seed = (48271 * seed) % 2147483647;
  return seed / 2147483647;
}

const parts = (columns) => columns.map(({ re, im }) => [re, im]);

function after(state, action) {
  if (action.type === "open") return stateOf(survey, action.address);
  if (action.type !== "random") return next(survey, state, action);
  const choices = randomChoices(survey.polytope.table(state.point), state.isComplex, random);
  return next(survey, state, { type: "choose", choices });
}

function described(state) {
  const shown = shownOf(survey, state);
  const address = addressOf(survey, state);
  return {
    frame: parts(shown.frame),
    table: shown.table,
    python: asPython(shown),
    sheet: shown.sheet ? sheetName(survey.polytope, shown.sheet) : null,
    notice: state.notice,
    address,
    reopened: parts(shownOf(survey, stateOf(survey, address)).frame),
    density: String(survey.polytope && logDensity(survey.polytope, shown.table)),
    measures: Object.fromEntries(data.builtIn.map((name) => [name, String(measureOf(name, shown.frame))])),
  };
}

const JOBS = {
  act(actions) {
    let state = stateOf(survey, "");
    return actions.map((action) => {
      state = after(state, action);
      return described(state);
    });
  },
  firstBases({ count, isComplex }) {
    const table = survey.polytope.table(survey.polytope.centre);
    return range(count).map(() => parts(matrixOf(table, randomChoices(table, isComplex, random), 0)));
  },
  countEdges: (points) => solidEdges(points).length,
  readLists: (texts) => texts.map((text) => cellsOf(text).map(readNumber)),
};

console.log(JSON.stringify(JOBS[job](given)));
