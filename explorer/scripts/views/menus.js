// The menus of the axes and the colour, and the note that explains the plot.

import { entryName } from "../model/words.js";
import { CLASS_COLOUR, DENSITY_COLOUR } from "../state.js";
import { byId, select, write } from "./dom.js";

/** @import { Survey } from "../model/survey.js" */
/** @import { View } from "./dom.js" */

/** @type {View} */
export function mountMenus({ survey, send }) {
  const { data } = survey;
  const menus = ["x", "y", "z"].map(select);
  menus.forEach((menu, place) => {
    if (place > 0) menu.add(new Option("none", ""));
    menu.append(...data.axes.map((entry, axis) => new Option(entryName(entry), String(axis))));
    menu.parentElement?.toggleAttribute("hidden", place >= data.dimension);
    menu.addEventListener("change", () => {
      send({ type: "axis", place, axes: menus.map(({ value }) => (value ? Number(value) : null)) });
    });
  });
  const colour = select("colour");
  colour.append(...Object.entries(data.measures).map(([name, label]) => new Option(label, name)));
  colour.append(...[...survey.bestColours].map(([name, { label }]) => new Option(label, name)));
  colour.append(new Option(DENSITY_COLOUR), new Option(CLASS_COLOUR));
  colour.addEventListener("change", () => send({ type: "show", changes: { colour: colour.value } }));

  return (state) => {
    const wanted = [...menus.map((_, place) => String(state.axes[place] ?? "")), state.colour];
    [...menus, colour].forEach((menu, k) => {
      if (menu.value !== wanted[k]) menu.value = wanted[k];
    });
    write(byId("note"), noteOn(survey, state.axes));
  };
}

/** @type {(survey: Survey, axes: number[]) => string} */
function noteOn({ data, polytope, stored: { sample } }, axes) {
  const sentences = [];
  if (!polytope)
    sentences.push("This size is past the limit for steering, so the page shows stored points only.");
  else sentences.push("Drag the ring, or use the arrow keys.");
  if (polytope && data.dimension > Math.min(axes.length, 2)) {
    sentences.push("It moves within the orange slice, which the other entries of the table shift.");
  }
  if (axes.length === 3) sentences.push("Drag elsewhere to turn the solid.");
  sentences.push("Large dots are corners, with a count where several share a place.");
  sentences.push(
    `Small ones are ${sample.isComplex ? "complex" : "real"} samples, built with ${sample.choices}.`,
  );
  const isFirstView = String(axes.toSorted()) === String(data.shown.toSorted());
  if (!(data.outline?.complete || (data.outline?.firstView && isFirstView))) {
    sentences.push("The outline is the hull of the points found, so the true region may be larger.");
  }
  return sentences.join(" ");
}
