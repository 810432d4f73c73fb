// A frame as text to take away, at full precision.

import { chosenSteps, matrixOf } from "./choices.js";
import { range } from "./lists.js";
import { complexText } from "./words.js";

/** @import { Choices, Table } from "./choices.js" */
/** @import { Vector } from "./vectors.js" */

/** @type {(columns: Vector[], isComplex: boolean) => string[][]} */
const rowsOf = (columns, isComplex) =>
  range(columns[0].re.length).map((m) =>
    columns.map(({ re, im }) => complexText([re[m], im[m]], String, isComplex ? "j" : "")),
  );

/** @param {(string | number)[][]} rows */
const literal = (rows) => `[\n${rows.map((row) => `    [${row.join(", ")}],\n`).join("")}]`;

/** @type {(frame: Vector[], isComplex: boolean) => string} */
export const asCsv = (frame, isComplex) =>
  rowsOf(frame, isComplex)
    .map((row) => `${row.join(",")}\n`)
    .join("");

/**
 * Code that builds the frame. A stored frame has no `choices`, and is written out.
 * @param {{ table: Table, frame: Vector[], isComplex: boolean, choices?: Choices }} shown
 */
export function asPython({ table, frame, isComplex, choices }) {
  const lines = [
    "import numpy as np",
    "import framespace as fs",
    "",
    `table = np.array(${literal(table)}, dtype=float)`,
  ];
  const steps = choices ? chosenSteps(choices, frame.length) : [];
  if (!choices) {
    lines.push(
      "# A stored frame with these eigensteps.",
      `frame = np.array(${literal(rowsOf(frame, isComplex))})`,
    );
  } else if (steps.length === 0) {
    lines.push(`frame = fs.build_frame(table)${isComplex ? " + 0j" : ""}`);
  } else {
    const identity = `np.eye(${table[0].length}, dtype=${isComplex ? "complex" : "float"})`;
    lines.push(`turns = np.tile(${identity}, (${frame.length}, 1, 1))  # U_1, then the V_n`);
    lines.push(
      ...steps.map((n) => `turns[${n}] = ${literal(rowsOf(matrixOf(table, choices, n), isComplex))}`),
    );
    lines.push("frame = fs.build_frame(table, turns[0], turns[1:])");
  }
  return `${lines.join("\n")}\n`;
}
