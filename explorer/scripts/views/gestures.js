// What the pointer and the keys do in the plot.

import { clamp, distance, minus } from "../model/lists.js";
import { variablesOn } from "../model/survey.js";
import { counted } from "../model/words.js";
import { PICK_PIXELS } from "./scene.js";
import { Slice } from "./steering.js";

/** @import { Action, State } from "../state.js" */
/** @import { Page } from "./dom.js" */
/** @import { Camera } from "./scene.js" */

/** In pixels: a press that moves this far is a drag. */
const DRAG_PIXELS = 4;

/** In pixels: a press this near the ring holds it. */
const GRIP_PIXELS = 16;

/** In pixels: where a click can also move the ring, it takes a sample only if it is right on the dot. */
const SAMPLE_PIXELS = 3;

const PIXELS_PER_DEGREE = 2;

/** A solid is never seen quite from the side or from above, where an axis would vanish. */
const TILTS = [5, 85];

/** A key's step as a share of the axis, without and with Shift. */
const KEY_STEPS = { short: 0.01, long: 0.1 };

/** @type {Record<string, number[]>} the axis of each key, and its direction */
const KEYS = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  PageDown: [2, -1],
  PageUp: [2, 1],
};

/** @type {(page: Page, plot: HTMLElement, cameraOf: (state: State) => Camera) => void} */
export function listenToPointer({ survey, send, current }, plot, cameraOf) {
  /** @type {{ pixel: number[], view: number[], isTurning: boolean, isDrag: boolean } | null} */
  let press = null;
  const sliceNow = () =>
    survey.polytope && new Slice(survey, survey.polytope, current(), cameraOf(current()));

  /** @param {PointerEvent} event */
  function pixelOf({ clientX, clientY }) {
    const { left, top } = plot.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  plot.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const pixel = pixelOf(event);
    const slice = sliceNow();
    const holdsRing = slice && distance(pixel, slice.pixelOf(slice.point)) < GRIP_PIXELS;
    press = {
      pixel,
      view: current().view,
      isTurning: current().axes.length === 3 && !holdsRing,
      isDrag: false,
    };
    plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event);
    if (!press) {
      const stack = cameraOf(current()).stackAt(pixel);
      plot.title = stack ? counted(stack.members.length, "corner") : "";
      return;
    }
    const isContinued = press.isDrag;
    press.isDrag ||= distance(pixel, press.pixel) > DRAG_PIXELS;
    if (!press.isDrag) return;
    const slice = sliceNow();
    if (press.isTurning) {
      const [turn, tilt] = minus(pixel, press.pixel).map((pixels) => Math.round(pixels / PIXELS_PER_DEGREE));
      const view = [press.view[0] + turn, clamp(press.view[1] + tilt, TILTS[0], TILTS[1])];
      send({ type: "show", changes: { view } }, true);
    } else if (slice) {
      send(
        { type: "steer", point: slice.nearestTo(event.altKey ? pixel : slice.attracted(pixel)), isContinued },
        true,
      );
    }
  });
  plot.addEventListener("pointerup", (event) => {
    const action =
      press && !press.isDrag && clickAt(pixelOf(event), current(), cameraOf(current()), sliceNow());
    if (action) send(action);
    press = null;
  });
  plot.addEventListener("pointercancel", () => {
    press = null;
  });
}

/**
 * A click takes a mark, a corner or a sample. Clicking a corner again takes the next that shares its place.
 * @type {(pixel: number[], state: State, camera: Camera, slice: Slice | null) => Action | null}
 */
function clickAt(pixel, { chosen }, camera, slice) {
  const mark = camera.nearest(camera.scene.marks, pixel, PICK_PIXELS);
  if (mark >= 0) return { type: "pick", kind: "mark", index: mark };
  const members = camera.stackAt(pixel)?.members;
  if (members) {
    const present = chosen?.kind === "corner" ? members.indexOf(chosen.index) : -1;
    return { type: "pick", kind: "corner", index: members[(present + 1) % members.length] };
  }
  const sample = camera.nearest(camera.scene.dots, pixel, slice ? SAMPLE_PIXELS : PICK_PIXELS);
  if (sample >= 0) return { type: "pick", kind: "sample", index: sample };
  return slice && { type: "steer", point: slice.nearestTo(pixel) };
}

/** @type {(page: Page, plot: HTMLElement, cameraOf: (state: State) => Camera) => void} */
export function listenToKeys({ survey, send, current }, plot, cameraOf) {
  const { polytope } = survey;
  plot.addEventListener("keydown", (event) => {
    const state = current();
    const [k, sign] = KEYS[event.key] ?? [];
    if (!polytope || !(k < state.axes.length) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const camera = cameraOf(state);
    const slice = new Slice(survey, polytope, state, camera);
    const variable = variablesOn(survey, state.axes)[k];
    const step = sign * (event.shiftKey ? KEY_STEPS.long : KEY_STEPS.short) * camera.scene.axes[k].span;
    /** @param {number} value */
    const pointAt = (value) => polytope.withValues(state.point, [variable], [value], slice.partners);
    const [low, high] = polytope.openRange(state.point, variable, slice.partners);
    const wanted = state.point[variable] + step;
    const point = k < 2 ? slice.nearestTo(slice.pixelOf(pointAt(wanted))) : pointAt(clamp(wanted, low, high));
    send({ type: "steer", point, isContinued: event.repeat }, true);
  });
}
