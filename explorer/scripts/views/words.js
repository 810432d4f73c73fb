// What the page says of the frame: its name, how it was built, its measures and its tight inequalities.

import { chosenSteps, noChoices } from "../model/choices.js";
import { buildFrame } from "../model/construction.js";
import { clamp } from "../model/lists.js";
import { angleMeasures, measureOf, SPECTRAL } from "../model/measures.js";
import { counted, matrixName, PRINTED_DIGITS, short } from "../model/words.js";
import { DENSITY_COLOUR } from "../state.js";
import { DENSITY_LABEL, densityOn } from "./colouring.js";
import { byId, element, tableRow, write } from "./dom.js";

/** @import { Bound, Survey } from "../model/survey.js" */
/** @import { Shown } from "../shown.js" */
/** @import { State } from "../state.js" */
/** @import { View } from "./dom.js" */

/** Frames whose entries agree to this share of their size are one. It is far under what the page prints. */
const SAME_FRAME = 1e-9;
/** So many matrices are named in a sentence. */
const MAX_NAMED = 4;

/** A place is given to at least the first of these digits. A narrow axis gets more, up to all that a double has. */
const DIGITS = [PRINTED_DIGITS, 15];

/** @type {View} */
export function mountWords({ survey }) {
  const { polytope } = survey;
  return (state, shown) => {
    write(byId("name"), nameOf(survey, state, shown));
    write(byId("about"), about(survey, state, shown));
    const rows = measureRows(survey, state, shown).map(([label, ...cells]) => tableRow(label, cells));
    byId("measures").replaceChildren(tableRow("", ["value", "lower bound"], "th"), ...rows);
    if (!polytope) return;
    byId("other-frame").classList.toggle("unseen", isAsBuilt(survey, shown));
    const tight = polytope.tight(state.point).map(([, , text]) => element("li", {}, text));
    const heading = tight.length
      ? `${counted(tight.length, "inequality is", "inequalities are")} tight:`
      : "No inequality is tight.";
    byId("tight").replaceChildren(heading, element("ul", {}, ...tight));
  };
}

/**
 * Whether this is the frame that `framespace build` gives at the point. Choices that change nothing do not count.
 * @type {(survey: Survey, shown: Shown) => boolean}
 */
function isAsBuilt({ data: { M, N, largest }, polytope }, { table, frame, choices }) {
  if (!polytope || (choices && chosenSteps(choices, N).length === 0)) return true;
  const point = polytope.drawnInside(polytope.entries.map(([n, m]) => table[n][m - 1]));
  const built = buildFrame(choices ? table : polytope.table(point), noChoices(M, N));
  return frame.every(({ re, im }, n) =>
    re.every((x, m) => Math.hypot(x - built[n].re[m], im[m]) <= SAME_FRAME * Math.sqrt(largest)),
  );
}

/**
 * An eigenstep, exactly if it is a corner's.
 * @type {(survey: Survey, state: State, value: number, digits: number) => string}
 */
export function eigenstepText({ exactText, data }, { chosen }, value, digits) {
  return (chosen?.kind === "corner" && exactText.get(value)) || short(value, data.largest, digits);
}

/** @type {(survey: Survey, state: State, shown: Shown) => string} */
function nameOf(survey, state, { table }) {
  const { data, stored } = survey;
  const place = state.axes.map((axis) => {
    const [n, m] = data.axes[axis];
    const narrowness = Math.round(Math.log10(data.largest / (data.outline?.span[axis] ?? 1)));
    return eigenstepText(
      survey,
      state,
      table[n][m - 1],
      clamp(DIGITS[0] + narrowness - 1, DIGITS[0], DIGITS[1]),
    );
  });
  let name = "Point";
  if (state.chosen) {
    const number = stored[state.chosen.kind].numbers[state.chosen.index];
    name = { corner: `Corner ${number}`, sample: `Sample ${number}`, mark: "The given frame" }[
      state.chosen.kind
    ];
  }
  return place.length ? `${name} at (${place.join(", ")})` : name;
}

/** @type {(survey: Survey, state: State, shown: Shown) => string} */
function about({ data, stored }, { chosen }, { frame, choices }) {
  let how = chosen ? stored[chosen.kind].choices : "";
  if (choices) {
    const steps = chosenSteps(choices, data.N);
    const names =
      steps.length > MAX_NAMED ? `${steps.length} of U₁ and the Vₙ` : steps.map(matrixName).join(", ");
    how = steps.length ? `the choices below for ${names}` : stored.corner.choices;
  }
  const field = frame.some(({ im }) => im.some(Boolean)) ? "complex" : "real";
  const sentence = how ? `A ${field} frame, built with ${how}.` : `A ${field} frame.`;
  const { classes } = data;
  if (chosen?.kind !== "corner" || typeof classes === "string") return sentence;
  const others = classes.filter((label) => label === classes[chosen.index]).length - 1;
  const company = others ? counted(others, "other corner") : "no other corner";
  return `${sentence} Its identity frame is in class ${classes[chosen.index]}, with ${company}.`;
}

/** @type {(survey: Survey, state: State, shown: Shown) => string[][]} */
function measureRows(survey, state, shown) {
  const { data, polytope, stored } = survey;
  /** @param {Bound} bound */
  const boundText = ([value, name]) => `${short(value, 1)} (${name})`;
  /** @type {Map<string, string[]>} */
  const rows = new Map();
  if (shown.gram.length === data.N) {
    const { coherence, potential, orthogonalPairs } = angleMeasures(shown.gram);
    const bounds = data.bounds[shown.isComplex ? "complex" : "real"];
    rows.set("coherence", [short(coherence, 1), boundText(bounds.coherence)]);
    rows.set("Σ cos⁴ of all angles", [short(potential), boundText(bounds.potential)]);
    rows.set("orthogonal pairs", [String(orthogonalPairs), ""]);
  }
  const isAsStored = !shown.choices || chosenSteps(shown.choices, data.N).length === 0;
  if (state.chosen && isAsStored) {
    for (const [name, values] of stored[state.chosen.kind].measures) {
      if (!rows.has(data.measures[name]))
        rows.set(data.measures[name], [short(values[state.chosen.index]), ""]);
    }
  }
  if (state.colour === DENSITY_COLOUR && polytope) {
    rows.set(DENSITY_LABEL, [short(densityOn(polytope)(shown.table), 1), ""]);
  } else if (Object.hasOwn(data.measures, state.colour) && !rows.has(data.measures[state.colour])) {
    const value = valueOfMeasure(survey, state.colour, shown);
    rows.set(data.measures[state.colour], [value === undefined ? "at stored points only" : short(value), ""]);
  }
  return [...rows].map(([label, cells]) => [label, ...cells]);
}

/** @type {(survey: Survey, name: string, shown: Shown) => number | undefined} */
function valueOfMeasure({ data, stored }, name, { frame }) {
  if (!data.builtIn.includes(name)) return undefined;
  if (!SPECTRAL.includes(name)) return measureOf(name, frame);
  return stored.corner.measures.get(name)?.[0] ?? stored.sample.measures.get(name)?.[0];
}
