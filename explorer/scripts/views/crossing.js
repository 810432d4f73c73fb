// The name of the sheet, and the way across a facet.

import { obstacleToCrossing, sheetName } from "../model/sheets.js";
import { button, byId, isInTextBox, write } from "./dom.js";

/** @import { View } from "./dom.js" */

/** @type {View} */
export function mountCrossing({ survey: { polytope }, send }) {
  if (!polytope) return () => {};
  button("cross").addEventListener("click", () => send({ type: "cross" }));
  addEventListener("keydown", (event) => {
    const isX = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() === "x" : event.code === "KeyX";
    if (!isX || isInTextBox(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) send({ type: "cross" });
  });

  return (state, { sheet }) => {
    const count = polytope.source.sheetCount;
    const obstacle = obstacleToCrossing(polytope, state, sheet);
    const unnamed = `Real frames have ${count} ${count === "1" ? "sheet" : "sheets"}`;
    write(byId("sheet"), sheet ? sheetName(polytope, sheet) : unnamed);
    write(byId("obstacle"), obstacle);
    button("cross").disabled = obstacle !== "";
  };
}
