// The table of eigensteps as the paper has it: n across, and the largest eigenvalue at the bottom.

import { range } from "../model/lists.js";
import { entryName, PRINTED_DIGITS } from "../model/words.js";
import { byId, element, tableRow, write } from "./dom.js";
import { eigenstepText } from "./words.js";

/** @import { Page, View } from "./dom.js" */

/** A table that cannot be edited is cut at so many rows and columns. */
const MAX_SHOWN = 128;

/** In pixels: the borders and the gaps on both sides of a number in its box. */
const PADDING = 12;

/** @type {View} */
export function mountTable(page) {
  const { survey } = page;
  const { data, polytope } = survey;
  const columns = range(Math.min(data.N + 1, MAX_SHOWN));
  const rows = range(polytope ? data.M : Math.min(data.M, MAX_SHOWN)).reverse();
  const cells = rows.map((m) =>
    columns.map((n) => {
      const variable = polytope?.nodes[n][m] ?? -1;
      const node = variable < 0 ? element("span") : entryBox(page, variable, entryName([n, m + 1]));
      return { n, m, variable, node, value: Number.NaN };
    }),
  );
  byId("eigensteps").append(
    tableRow("n", columns.map(String), "th"),
    ...cells.map((row, k) =>
      tableRow(
        `λ(n;${rows[k] + 1})`,
        row.map(({ node }) => node),
      ),
    ),
  );
  for (const n of columns.filter((column) => cells.every((row) => row[column].variable < 0))) {
    for (const row of byId("eigensteps").children) row.children[n + 1].className = "constant";
  }
  byId("table-cut").hidden = columns.length > data.N && rows.length === data.M;
  const all = cells.flat();
  const longest = columns.map(() => 0);
  /** @type {(n: number, text: string) => void} A column only ever widens, so that the table keeps still in a drag. */
  const makeRoom = (n, text) => {
    if (text.length <= longest[n]) return;
    longest[n] = text.length;
    for (const row of byId("eigensteps").children) {
      row.children[n + 1].setAttribute("style", `min-width: calc(${text.length}ch + ${PADDING}px)`);
    }
  };
  let wasExact = false;
  let selected = -1;

  return (state, { table }) => {
    const isExact = state.chosen?.kind === "corner";
    for (const cell of all) {
      const { node, variable } = cell;
      if (selected !== state.variable)
        node.classList.toggle("selected", variable >= 0 && variable === state.variable);
      if (table[cell.n][cell.m] === cell.value && isExact === wasExact) continue;
      cell.value = table[cell.n][cell.m];
      const text = eigenstepText(survey, state, cell.value, PRINTED_DIGITS);
      if (node instanceof HTMLInputElement) Object.assign(node, { defaultValue: text, value: text });
      else write(node, text);
      if (node === document.activeElement && node instanceof HTMLInputElement) node.select();
      makeRoom(cell.n, text);
    }
    wasExact = isExact;
    selected = state.variable;
  };
}

/**
 * Its default value is what the state says, and it goes back to that if a text is refused.
 * @type {(page: Page, variable: number, name: string) => HTMLInputElement}
 */
function entryBox({ send }, variable, name) {
  const box = element("input", { type: "text", autocomplete: "off", spellcheck: false, ariaLabel: name });
  box.addEventListener("focus", () => {
    box.select();
    send({ type: "select", variable });
  });
  function enter() {
    if (box.value !== box.defaultValue) send({ type: "edit", variable, text: box.value });
    box.value = box.defaultValue;
  }
  box.addEventListener("change", enter);
  box.addEventListener("keydown", ({ key }) => {
    if (key !== "Enter" && key !== "Escape") return;
    if (key === "Enter") enter();
    box.value = box.defaultValue;
    box.select(); // so that the next number replaces this one
  });
  return box;
}
