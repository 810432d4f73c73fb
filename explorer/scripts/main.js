// Joins the state, the address and the views. A view draws from the state and sends actions, and changes nothing.

import { addressOf, stateOf } from "./address.js";
import { Steps, showAddress } from "./history.js";
import { between } from "./model/lists.js";
import { KINDS, readSurvey } from "./model/survey.js";
import { shownOf } from "./shown.js";
import { next } from "./state.js";
import { mountAngleSliders } from "./views/angle-sliders.js";
import { mountCrossing } from "./views/crossing.js";
import { button, byId, isTyping } from "./views/dom.js";
import { mountFreedom } from "./views/freedom.js";
import { mountJumps } from "./views/jumps.js";
import { mountKeeping } from "./views/keeping.js";
import { mountMenus } from "./views/menus.js";
import { mountNotice } from "./views/notice.js";
import { mountNumbers } from "./views/numbers.js";
import { mountPictures } from "./views/pictures.js";
import { mountPlot } from "./views/plot.js";
import { mountSliders } from "./views/sliders.js";
import { mountTable } from "./views/table.js";
import { DARK_THEME } from "./views/theme.js";
import { mountTorus } from "./views/torus.js";
import { mountWords } from "./views/words.js";

/** @import { Action, State } from "./state.js" */

/** A crossing takes so many milliseconds, which the eye can follow. */
const CROSSING_TIME = 600;

const VIEWS = [
  mountMenus,
  mountPlot,
  mountTorus,
  mountPictures,
  mountWords,
  mountNotice,
  mountCrossing,
  mountJumps,
  mountTable,
  mountSliders,
  mountFreedom,
  mountAngleSliders,
  mountNumbers,
  mountKeeping,
];

const survey = readSurvey(JSON.parse(byId("data").textContent ?? ""));
let state = stateOf(survey, location.hash);
let animation = 0;
const steps = new Steps(addressOf(survey, state));
const page = { survey, send, current: () => state };
const hasFrames = survey.polytope !== null || KINDS.some((kind) => survey.stored[kind].count > 0);
const views = hasFrames ? VIEWS.map((mount) => mount(page)) : [];

/** @param {State} drawn */
function draw(drawn) {
  const shown = shownOf(survey, drawn);
  for (const view of views) view(drawn, shown);
}

function redraw() {
  cancelAnimationFrame(animation);
  draw(state);
  showSteps();
}

function showSteps() {
  button("undo").disabled = !steps.canGo(-1);
  button("redo").disabled = !steps.canGo(1);
}

/** End a step of the history here, if anything has changed. */
function record() {
  steps.add(addressOf(survey, state));
  if (steps.canGo(-1) || steps.canGo(1)) showAddress(steps.present);
  showSteps();
}

/**
 * @param {Action} action
 * @param {boolean} isPassing whether it is part of a drag, of which only the end is recorded
 */
function send(action, isPassing = false) {
  const before = state;
  state = next(survey, state, action);
  if (!isPassing) record();
  redraw();
  if (action.type === "cross" && !state.isRefusal) glideFrom(before.point);
}

/** @param {string} address */
function open(address) {
  state = { ...stateOf(survey, address), step: state.step, variable: state.variable, pair: state.pair };
  redraw();
}

/**
 * Show the way from a facet to the state, which is already at the end of it. The frame moves like the square root of
 * the distance from the facet, so that distance grows like the time squared.
 * @param {number[]} start
 */
function glideFrom(start) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const began = performance.now();
  const step = () => {
    const time = (performance.now() - began + 1) / CROSSING_TIME;
    draw(time < 1 ? { ...state, point: between(start, state.point, time ** 2) } : state);
    if (time < 1) animation = requestAnimationFrame(step);
  };
  step();
}

/**
 * The address follows only when the key or the button is let go, since browsers limit how often it may change.
 * @param {number} count
 */
function go(count) {
  if (!steps.canGo(count)) return;
  steps.go(count);
  open(steps.present);
  steps.replace(addressOf(survey, state)); // opening a state may tidy it, which is no new step
}

function listen() {
  for (const end of ["pointerup", "pointercancel", "keyup", "change", "click"]) addEventListener(end, record);
  button("undo").addEventListener("click", () => go(-1));
  button("redo").addEventListener("click", () => go(1));
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key) || isTyping(event)) return;
    event.preventDefault();
    if (!event.repeat) record();
    go(key === "y" || event.shiftKey ? 1 : -1);
  });
  addEventListener("hashchange", () => {
    open(location.hash);
    record();
  });
  addEventListener("resize", redraw);
  matchMedia(DARK_THEME).addEventListener("change", redraw);
  for (const details of document.querySelectorAll("details")) details.addEventListener("toggle", redraw);
}

byId("summary").textContent = survey.data.summary;
byId("empty").hidden = hasFrames;
byId("main").hidden = !hasFrames;
byId("space").hidden = !survey.data.outline;
for (const control of document.querySelectorAll(".steered"))
  control.toggleAttribute("hidden", !survey.polytope);
if (hasFrames) {
  listen();
  redraw();
}
