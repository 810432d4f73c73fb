// Going straight to a place: a typed point, the centre, or a corner by its number or its rank.

import { between, range } from "../model/lists.js";
import { entryName } from "../model/words.js";
import { rankingMeasure } from "../state.js";
import { button, byId, input, write } from "./dom.js";
import { sceneOf } from "./scene.js";

/** @import { State } from "../state.js" */
/** @import { Page, View } from "./dom.js" */

/** A step inside goes this share of the way to the centre, which opens a slice wide enough to drag in. */
const INWARD_SHARE = 0.2;

/** @type {View} */
export function mountJumps(page) {
  const { survey, send, current } = page;
  const { polytope, data, stored } = survey;
  const sharingPlace = (/** @type {State} */ state) => sceneOf(survey, state).stackOf(state)?.members ?? [];
  const boxes = [listenToBox(page, "typed", "type"), listenToBox(page, "numbered", "number")];
  button("lowest").addEventListener("click", () => send({ type: "rank", sign: 1 }));
  button("highest").addEventListener("click", () => send({ type: "rank", sign: -1 }));
  button("previous").addEventListener("click", () => stepThrough(page, range(stored.corner.count), -1));
  button("next").addEventListener("click", () => stepThrough(page, range(stored.corner.count), 1));
  button("stack").addEventListener("click", () => stepThrough(page, sharingPlace(current()), 1));
  if (polytope) {
    button("centre").addEventListener("click", () => send({ type: "steer", point: polytope.centre }));
    button("inward").addEventListener("click", () => {
      send({ type: "steer", point: between(current().point, polytope.centre, INWARD_SHARE) });
    });
  }
  byId("jumps").hidden = !data.outline;
  byId("corners").hidden = stored.corner.count === 0;
  byId("ranking").hidden = Object.keys(data.measures).length === 0;

  return (state) => {
    const members = sharingPlace(state);
    const place = members.indexOf(state.chosen?.index ?? -1) + 1;
    write(byId("stack"), members.length > 1 ? `${place} of ${members.length} here` : "next here");
    button("stack").disabled = members.length < 2;
    write(byId("ranked"), data.measures[rankingMeasure(survey, state) ?? ""] ?? "");
    const names = state.axes.map((axis) => entryName(data.axes[axis])).join(", ");
    if (input("typed").placeholder !== names) input("typed").placeholder = names;
    if (!state.isRefusal) boxes.filter((box) => box.ariaInvalid).forEach(empty);
  };
}

/** @param {HTMLInputElement} box */
function empty(box) {
  box.value = "";
  box.ariaInvalid = null;
}

/**
 * A text that is refused stays for correction, until Escape or the next action.
 * @type {(page: Page, id: string, type: "type" | "number") => HTMLInputElement}
 */
function listenToBox({ send, current }, id, type) {
  const box = input(id);
  box.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    send({ type, text: box.value });
    if (current().isRefusal) box.ariaInvalid = "true";
    else empty(box);
  });
  box.addEventListener("input", () => {
    box.ariaInvalid = null;
  });
  box.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") empty(box);
  });
  return box;
}

/**
 * Go some places on among these corners. From any other point, go to the first of them.
 * @type {(page: Page, among: number[], step: number) => void}
 */
function stepThrough({ send, current }, among, step) {
  const { chosen } = current();
  const place = chosen?.kind === "corner" ? among.indexOf(chosen.index) + step : 0;
  send({ type: "pick", kind: "corner", index: among[(place + among.length) % among.length] });
}
