// Taking the frame away: as Python, in radicals, or as CSV.

import { chosenSteps } from "../model/choices.js";
import { asCsv, asPython } from "../model/exports.js";
import { shownOf } from "../shown.js";
import { button, byId, details, download, write } from "./dom.js";

/** @import { Survey } from "../model/survey.js" */
/** @import { State } from "../state.js" */
/** @import { View } from "./dom.js" */

/** @type {View} */
export function mountKeeping({ survey, current }) {
  button("copy").addEventListener("click", () => copy(asPython(shownOf(survey, current())), "python"));
  button("copy-radicals").addEventListener("click", () =>
    copy(radicalsOf(survey, current()).code, "radicals"),
  );
  button("download").addEventListener("click", () => {
    const { frame, isComplex } = shownOf(survey, current());
    download("frame.csv", "text/csv", asCsv(frame, isComplex));
  });
  /** @type {State | undefined} */
  let last;

  return (state, shown) => {
    const { code, obstacle } = radicalsOf(survey, state);
    button("copy-radicals").disabled = !code;
    write(byId("no-radicals"), obstacle);
    write(byId("radicals"), code || obstacle);
    if (details("python-listing").open) write(byId("python"), asPython(shown));
    if (state !== last) write(byId("copied"), "");
    last = state;
  };
}

/** @type {(survey: Survey, state: State) => { code: string, obstacle: string }} */
function radicalsOf({ data, polytope }, { chosen, choices }) {
  if (typeof data.radicals === "string") return { code: "", obstacle: data.radicals };
  if (chosen?.kind !== "corner") return { code: "", obstacle: "The page has radicals for the corners only." };
  if (polytope && chosenSteps(choices, data.N).length) {
    return { code: "", obstacle: "The radicals are those of the identity choices: press Identity." };
  }
  return { code: data.radicals[chosen.index], obstacle: "" };
}

/**
 * Where the clipboard is closed to the page, the text is shown and selected.
 * @param {string} text
 * @param {string} id
 */
async function copy(text, id) {
  try {
    await navigator.clipboard.writeText(text);
    write(byId("copied"), "Copied.");
  } catch {
    details(`${id}-listing`).open = true;
    write(byId(id), text);
    getSelection()?.selectAllChildren(byId(id));
    write(
      byId("copied"),
      document.execCommand("copy") ? "Copied." : "The code is selected below: copy it from there.",
    );
  }
}
