// A slider for each coordinate if they are few, and one for the entry that is selected in the table.

import { partnersOf } from "../model/survey.js";
import { entryName, PRINTED_DIGITS, short } from "../model/words.js";
import { byId, element, write } from "./dom.js";

/** @import { Polytope } from "../model/polytope.js" */
/** @import { State } from "../state.js" */
/** @import { Page, View } from "./dom.js" */

/** More sliders than this would push the rest of the page out of sight. */
const MAX_SLIDERS = 6;

/** Finer than a pixel of the track. */
const STEPS = 1000;

/** @type {View} */
export function mountSliders(page) {
  const { polytope } = page.survey;
  if (!polytope?.entries.length) return () => {};
  const { coordinates } = polytope.source;
  const fixed = coordinates.length <= MAX_SLIDERS ? coordinates : [];
  const sliders = [
    slider(page, polytope, ({ variable }) => (fixed.includes(variable) ? -1 : variable)),
    ...fixed.map((variable) => slider(page, polytope, () => variable)),
  ];
  byId("sliders").classList.toggle("alone", fixed.length === 0);
  return (state) => {
    for (const show of sliders) show(state);
  };
}

/**
 * Its track spans just the values that are open to its entry.
 * @param {Page} page
 * @param {Polytope} polytope
 * @param {(state: State) => number} variableOf −1 hides it
 */
function slider({ survey, send, current }, polytope, variableOf) {
  const track = element("input", { type: "range", max: String(STEPS) });
  const [name, least, greatest, remark] = ["name", "end", "end", "remark"].map((className) =>
    element("span", { className }),
  );
  const label = element("label", {}, name, least, track, greatest, remark);
  byId("sliders").append(label);
  let isContinued = false;

  /** @param {State} state */
  function lineOf(state) {
    const variable = variableOf(state);
    const partners = partnersOf(survey, state.axes, variable);
    const [low, high] = polytope.openRange(state.point, variable, partners);
    return { variable, partners, low, high };
  }

  track.addEventListener("input", () => {
    const { variable, partners, low, high } = lineOf(current());
    const value = low + ((high - low) * Number(track.value)) / STEPS;
    send(
      {
        type: "steer",
        point: polytope.withValues(current().point, [variable], [value], partners),
        isContinued,
      },
      true,
    );
    isContinued = true;
  });
  track.addEventListener("change", () => {
    isContinued = false;
  });

  return (/** @type {State} */ state) => {
    label.hidden = variableOf(state) < 0;
    if (label.hidden) return;
    const { variable, partners, low, high } = lineOf(state);
    const [value, from, to] = [state.point[variable], low, high].map((number) =>
      short(number, polytope.largest, PRINTED_DIGITS),
    );
    const partner = entryName(polytope.entries[partners[polytope.groupOf[variable]]]);
    track.disabled = high - low <= polytope.tie;
    track.value = String(
      track.disabled ? 0 : Math.round((STEPS * (state.point[variable] - low)) / (high - low)),
    );
    track.ariaValueText = value;
    track.ariaLabel = entryName(polytope.entries[variable]);
    write(name, track.ariaLabel);
    write(least, from);
    write(greatest, to);
    write(remark, track.disabled ? "no room: step inside" : `${partner} keeps the sum`);
  };
}
