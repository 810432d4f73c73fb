// The field, and the signs, phases and angles of U₁ or of one Vₙ.

import { chosenSteps, depths, noChoices, randomChoices } from "../model/choices.js";
import { range } from "../model/lists.js";
import { matrixName, short } from "../model/words.js";
import { button, byId, element, select, write } from "./dom.js";

/** @import { Choices } from "../model/choices.js" */
/** @import { Page, View } from "./dom.js" */
/** @typedef {{ name: keyof Choices, row: number, m: number, text: string, isSign: boolean }} Control */

/** A later column of U₁ is marked by primes, up to so many. */
const MAX_PRIMES = 2;

/** @type {View} */
export function mountFreedom(page) {
  const { survey, send, current } = page;
  const { polytope, data } = survey;
  if (!polytope) return () => {};
  const [field, step] = ["field", "step"].map(select);
  step.append(...range(data.N).map((n) => new Option(matrixName(n), String(n))));
  field.addEventListener("change", () => send({ type: "field", isComplex: field.value === "complex" }));
  step.addEventListener("change", () => send({ type: "show", changes: { step: Number(step.value) } }));
  for (const id of ["identity", "back-to-identity"])
    button(id).addEventListener("click", () => send({ type: "choose", choices: noChoices(data.M, data.N) }));
  button("random").addEventListener("click", () => {
    const { point, isComplex } = current();
    send({ type: "choose", choices: randomChoices(polytope.table(point), isComplex, Math.random) });
  });
  let key = "";
  /** @type {((choices: Choices) => void)[]} */
  let shows = [];

  return (state, shown) => {
    const fieldName = state.isComplex ? "complex" : "real";
    if (field.value !== fieldName) field.value = fieldName;
    if (step.selectedIndex !== state.step) step.selectedIndex = state.step;
    const chosen = chosenSteps(state.choices, data.N);
    for (const n of range(data.N))
      write(step.options[n], chosen.includes(n) ? `${matrixName(n)} •` : matrixName(n));
    const row = (shown.choices ? shown.table : polytope.table(state.point))[state.step];
    const wanted = String([state.step, state.isComplex, depths(row)]);
    if (key !== wanted) {
      key = wanted;
      byId("turns").replaceChildren();
      shows = controlsOf(row, state.step, data.N, state.isComplex).map((control) =>
        addControl(page, control),
      );
    }
    for (const show of shows) show(state.choices);
  };
}

/**
 * A sign or a phase for each place, and an angle for each pair of equal eigenvalues.
 * @type {(values: number[], n: number, N: number, isComplex: boolean) => Control[]}
 */
function controlsOf(values, n, N, isComplex) {
  const before = depths(values);
  return range(n === 0 ? values.length : 1).flatMap((column) => {
    const row = column === 0 ? n : N + column - 1;
    const primes = column > MAX_PRIMES ? ` (${column + 1})` : "′".repeat(column);
    const free = range(values.length).filter((m) => before[m] >= column);
    /** @type {Control[]} */
    const controls = [];
    for (const m of isComplex || column === 0 ? free : []) {
      const text = `${isComplex ? "phase" : "sign"} ${m + 1}${primes}`;
      controls.push({ name: "phases", row, m, text, isSign: !isComplex });
    }
    for (const m of free.filter((place) => before[place + 1] > 0)) {
      controls.push({ name: "angles", row, m, text: `angle ${m + 1}, ${m + 2}${primes}`, isSign: false });
    }
    return controls;
  });
}

/** @type {(page: Page, control: Control) => (choices: Choices) => void} */
function addControl({ send }, { name, row, m, text, isSign }) {
  const control = element("input", { name, type: isSign ? "checkbox" : "range" });
  if (!isSign) Object.assign(control, { min: "-180", max: "180", step: "0.1" });
  const output = element("output");
  byId("turns").append(element("label", {}, text, control, output));
  control.addEventListener("input", () => {
    const degrees = isSign ? 180 * Number(control.checked) : Number(control.value);
    send({ type: "turn", name, row, m, degrees }, true);
  });
  let last = Number.NaN;

  return (choices) => {
    const degrees = choices[name][row][m];
    if (degrees === last) return;
    last = degrees;
    if (isSign) {
      control.checked = degrees === 180;
      output.value = control.checked ? "−" : "+";
    } else {
      control.value = String(degrees);
      control.ariaValueText = `${short(degrees)} degrees`;
      output.value = `${short(degrees)}°`;
    }
  };
}
