// The entries of the frame and of its Gram matrix. They are written only while they are open.

import { range } from "../model/lists.js";
import { complexText, short } from "../model/words.js";
import { byId, details, element, tableRow } from "./dom.js";

/** @import { View } from "./dom.js" */

/** Along each side of a table. More would make a move slow. */
const MAX_CELLS = 64;

/** @type {View} */
export function mountNumbers({ survey: { data } }) {
  const vectors = range(data.N).map((n) => `f${n + 1}`);
  const places = range(data.M).map((m) => String(m + 1));
  return (_, { frame, gram, isComplex }) => {
    /** @type {(parts: number[], scale: number) => string} */
    const text = (parts, scale) => complexText(parts, (value) => short(value, scale), isComplex ? "i" : "");
    fill("frame", places, vectors, (m, n) => text([frame[n].re[m], frame[n].im[m]], Math.sqrt(data.largest)));
    fill("gram", vectors, vectors, (j, k) => text(gram[j][k], data.largest));
  };
}

/** @type {(id: string, rowNames: string[], columnNames: string[], cell: (i: number, j: number) => string) => void} */
function fill(id, rowNames, columnNames, cell) {
  if (!details(`${id}-numbers`).open) return;
  const columns = columnNames.slice(0, MAX_CELLS);
  const rows = rowNames.slice(0, MAX_CELLS).map((name, i) =>
    tableRow(
      name,
      columns.map((_, j) => cell(i, j)),
    ),
  );
  byId(id).replaceChildren(tableRow("", columns, "th"), ...rows);
  if (Math.max(rowNames.length, columnNames.length) > MAX_CELLS) {
    const words = `At most ${MAX_CELLS} rows and columns are shown. The download has the whole frame.`;
    byId(id).prepend(element("caption", {}, words));
  }
}
