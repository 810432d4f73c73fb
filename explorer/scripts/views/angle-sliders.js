// A slider for each angle of a complex frame if they are few, and else for the two in the panel.

import { degreesAt, isDefined } from "../model/angles.js";
import { range } from "../model/lists.js";
import { entryName, short } from "../model/words.js";
import { byId, element, write } from "./dom.js";

/** @import { View } from "./dom.js" */

/** More sliders than this would push the rest of the page out of sight. */
const MAX_ANGLE_SLIDERS = 12;

/** @type {View} */
export function mountAngleSliders({ survey: { polytope }, send, current }) {
  if (!polytope) return () => {};
  const { angles } = polytope.source;
  const areFew = angles.length <= MAX_ANGLE_SLIDERS;
  const sliders = range(areFew ? angles.length : 2).map((place) => {
    const track = element("input", { type: "range", min: "-180", max: "180", step: "0.1" });
    const name = element("span");
    const output = element("output");
    byId("angle-sliders").append(element("label", {}, name, track, output));
    track.addEventListener("input", () => {
      const angle = angles[areFew ? place : current().pair[place]];
      send({ type: "angles", angles: [angle], degrees: [Number(track.value)] }, true);
    });
    return { track, name, output };
  });

  return (state) => {
    byId("angle-sliders").hidden = !state.isComplex;
    if (!state.isComplex) return;
    const table = polytope.table(state.point);
    sliders.forEach(({ track, name, output }, place) => {
      const angle = angles[areFew ? place : state.pair[place]];
      const degrees = degreesAt(state.choices, angle);
      write(name, `angle of ${entryName(angle.places[0])}`);
      track.value = String(degrees);
      track.ariaValueText = `${short(degrees, 180)} degrees`;
      write(output, isDefined(table, angle) ? `${short(degrees, 180, 4)}°` : "undefined");
    });
  };
}
