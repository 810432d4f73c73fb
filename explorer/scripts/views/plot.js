// The picture of the polytope, on the screen and as SVG.

import { range } from "../model/lists.js";
import { shownOf } from "../shown.js";
import { drawBackdrop } from "./backdrop.js";
import { colouringOf, highlightedClass } from "./colouring.js";
import { button, byId, canvas, download, element, sizeOf } from "./dom.js";
import { listenToKeys, listenToPointer } from "./gestures.js";
import { CanvasPen, linesOf, SvgPen } from "./pens.js";
import { Camera, sceneOf } from "./scene.js";
import { Slice } from "./steering.js";
import { currentTheme, ramp } from "./theme.js";

/** @import { Survey } from "../model/survey.js" */
/** @import { Shown } from "../shown.js" */
/** @import { State } from "../state.js" */
/** @import { Colouring } from "./colouring.js" */
/** @import { View } from "./dom.js" */
/** @import { Pen } from "./pens.js" */

/** In pixels. */
const RING = { radius: 10, width: 3, centre: 2 };

/** In pixels: the legend under a saved plot, whose ramp is made of so many steps. */
const LEGEND = { size: 12, line: 16, margin: 8, width: 340, thickness: 9, steps: 24 };

/** @type {View} */
export function mountPlot(page) {
  const { survey } = page;
  if (!survey.data.outline) return () => {};
  const plot = canvas("plot");
  const backdrop = element("canvas");
  let backdropKey = "";
  /** @param {State} state */
  const cameraOf = (state) => new Camera(sceneOf(survey, state), state.view, sizeOf(plot));
  listenToPointer(page, plot, cameraOf);
  listenToKeys(page, plot, cameraOf);
  button("save-plot").addEventListener("click", () => {
    const state = page.current();
    download("plot.svg", "image/svg+xml", asSvg(survey, state, cameraOf(state), sizeOf(plot)));
  });

  return (state, shown) => {
    const size = sizeOf(plot);
    const camera = cameraOf(state);
    const theme = currentTheme();
    const seen = [state.axes, state.colour, state.view, highlightedClass(survey, state)];
    const key = JSON.stringify([...seen, size, devicePixelRatio, theme.isDark]);
    if (key !== backdropKey) {
      const colouring = colouringOf(survey, state, theme);
      drawBackdrop(new CanvasPen(backdrop, size), camera, colouring);
      showLegend(colouring);
      backdropKey = key;
    }
    const pen = new CanvasPen(plot, size);
    pen.context.drawImage(backdrop, 0, 0, pen.width, pen.height);
    drawPoint(pen, camera, survey, state, shown);
  };
}

/** @type {(pen: Pen, camera: Camera, survey: Survey, state: State, shown: Shown) => void} */
function drawPoint(pen, camera, survey, state, { table }) {
  const { theme } = pen;
  if (survey.polytope && survey.data.dimension > Math.min(state.axes.length, 2)) {
    const { pixels } = new Slice(survey, survey.polytope, state, camera);
    pen.path(pixels, { fill: theme.slice, stroke: theme.accent, width: 2 });
  }
  const pixel = camera.pixelOf(camera.scene.placeOf(([n, m]) => table[n][m - 1]));
  pen.disc(pixel, RING.radius, { stroke: theme.paper, width: 2 * RING.width });
  pen.disc(pixel, RING.radius, { stroke: theme.accent, width: RING.width });
  pen.disc(pixel, RING.centre, { fill: theme.accent });
}

const rampColours = () => range(LEGEND.steps).map((k) => ramp(currentTheme(), k / (LEGEND.steps - 1)));

/** @param {Colouring} colouring */
function showLegend({ before, after }) {
  byId("least").textContent = before;
  byId("most").textContent = after;
  byId("ramp").hidden = !after;
  byId("ramp").style.background = `linear-gradient(to right, ${rampColours()})`;
}

/** @type {(survey: Survey, state: State, camera: Camera, size: number[]) => string} */
function asSvg(survey, state, camera, [width, height]) {
  const colouring = colouringOf(survey, state, currentTheme());
  const room = width - 2 * LEGEND.margin;
  const title =
    survey.bestColours.get(state.colour)?.label ?? survey.data.measures[state.colour] ?? state.colour;
  const texts = colouring.after ? [title] : [title, colouring.before];
  const lines = texts.flatMap((words) => linesOf(words, LEGEND.size, room));
  const rampLines = colouring.after ? 2 : 0;
  const pen = new SvgPen([width, height + (rampLines + lines.length + 1) * LEGEND.line]);
  drawBackdrop(pen, camera, colouring);
  drawPoint(pen, camera, survey, state, shownOf(survey, state));
  if (rampLines) drawRamp(pen, colouring, height + LEGEND.line, Math.min(room, LEGEND.width));
  lines.forEach((words, k) => {
    pen.text(words, [width / 2, height + (rampLines + k + 1) * LEGEND.line], { size: LEGEND.size });
  });
  return String(pen);
}

/**
 * The colours from the least to the greatest, with those two values on the next line.
 * @type {(pen: Pen, colouring: Colouring, y: number, width: number) => void}
 */
function drawRamp(pen, { before, after }, y, width) {
  const left = (pen.width - width) / 2;
  const end = [left + width, y];
  rampColours().forEach((stroke, k) => {
    pen.path([[left + (k * width) / LEGEND.steps, y], end], { stroke, width: LEGEND.thickness });
  });
  pen.text(before, [left, y + LEGEND.line], { align: "left", size: LEGEND.size });
  pen.text(after, [left + width, y + LEGEND.line], { align: "right", size: LEGEND.size });
}
