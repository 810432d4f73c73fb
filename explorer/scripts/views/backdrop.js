// The part of the plot that does not move with the point: the axes, the region and the stored points.

import { planarHull } from "../model/hulls.js";
import { direction, dot, least, minus, range } from "../model/lists.js";
import { entryName, short } from "../model/words.js";
import { MAX_COLOURS } from "./colouring.js";
import { ticks } from "./pens.js";
import { PADDING } from "./scene.js";

/** @import { Colouring } from "./colouring.js" */
/** @import { Pen } from "./pens.js" */
/** @import { Camera, Stack } from "./scene.js" */

/** Where a range is below this share of its values, the ticks count from its start. */
const NARROW = 1e-4;

/** The height of a single axis under its segment. */
const SINGLE_AXIS = -0.3;

/** In pixels: the radii of dots, which were chosen by eye. A stack grows with the logarithm of its count. */
const RADIUS = { sample: 2.2, inSolid: 1.6, corner: 4.5, perDoubling: 0.6, greatest: 9 };

/** More stacks than this are drawn smaller, by the factor. */
const CROWDED = { stacks: 200, factor: 0.6 };

/** In pixels: the room that a stack's count takes, and its height above the dot. */
const COUNT = { width: 19, height: 11, above: 15 };

/** @type {(pen: Pen, camera: Camera, colouring: Colouring) => void} */
export function drawBackdrop(pen, camera, { colourOf }) {
  const { scene, pixelOf } = camera;
  const { theme } = pen;
  for (const k of range(scene.axes.length)) drawAxis(pen, camera, k);
  pen.path(planarHull(scene.hull.map(pixelOf)), { fill: theme.fill, stroke: theme.blue, width: 1.5 });
  scene.dots.forEach((place, i) => {
    pen.disc(pixelOf(place), scene.isSolid ? RADIUS.inSolid : RADIUS.sample, { fill: colourOf("sample", i) });
  });
  for (const { ends, normals } of scene.edges) {
    const isSeen = normals.some((normal) => dot(normal, camera.toViewer) > 0);
    pen.path(ends.map(pixelOf), { stroke: theme.blue, dash: isSeen ? [] : [3, 4] });
  }
  for (const stack of scene.stacks) drawStack(pen, camera, stack, colourOf);
  drawCounts(pen, camera);
  for (const place of scene.marks) pen.text("★", pixelOf(place), { colour: theme.ink, size: 24, halo: true });
}

/**
 * The places along an axis. In a solid it is the edge of the cube that is lowest on the screen, or furthest left.
 * @type {(camera: Camera, k: number) => (along: number) => number[]}
 */
function axisLine({ scene, pixelOf }, k) {
  if (!scene.isSolid) {
    const across = scene.axes.length > 1 ? -1 - PADDING : SINGLE_AXIS;
    return (along) => (k === 0 ? [along, across, 0] : [across, along, 0]);
  }
  const edges = [-1, 1].flatMap((a) =>
    [-1, 1].map((b) => (/** @type {number} */ along) => [a, b].toSpliced(k, 0, along)),
  );
  return least(edges, (edge) => (k === 2 ? pixelOf(edge(0))[0] : -pixelOf(edge(0))[1]));
}

/** @type {(pen: Pen, camera: Camera, k: number) => void} */
function drawAxis(pen, camera, k) {
  const { isSolid, axes } = camera.scene;
  const { entry, low, span } = axes[k];
  const line = axisLine(camera, k);
  const end = isSolid ? 1 : 1 + PADDING;
  const isUpright = k === (isSolid ? 2 : 1);
  /** @type {(along: number, pixels: number) => number[]} */
  const beside = (along, pixels) =>
    minus(camera.pixelOf(line(along)), isUpright ? [pixels, 0] : [0, -pixels]);
  pen.path([beside(-end, 0), beside(end, 0)], { stroke: pen.theme.rule });
  const offset = span < NARROW * Math.abs(low) ? Number(low.toPrecision(12)) : 0;
  for (const tick of ticks(low - offset, low - offset + span, isSolid ? 4 : 5)) {
    const along = (2 * (tick + offset - low)) / span - 1;
    if (isSolid && k === 1 && Math.abs(along) > 0.9) continue; // where the other axes end
    pen.path([beside(along, 0), beside(along, 4)], { stroke: pen.theme.rule });
    pen.text(short(tick, span), beside(along, isUpright ? 7 : 13), {
      align: isUpright ? "right" : "center",
      size: 11,
    });
  }
  const name = offset ? `${entryName(entry)} − ${offset}` : entryName(entry);
  const aboveTop = minus(beside(end, offset ? -40 : 10), [0, 15]);
  pen.text(name, isUpright ? aboveTop : beside(0, isSolid ? 44 : 31), { colour: pen.theme.ink, size: 13 });
}

/**
 * A sector for each colour among the members, or for an even selection of the colours.
 * @type {(pen: Pen, camera: Camera, stack: Stack, colourOf: Colouring["colourOf"]) => void}
 */
function drawStack(pen, camera, { place, members }, colourOf) {
  const [x, y] = camera.pixelOf(place);
  const grown = Math.min(RADIUS.corner + RADIUS.perDoubling * Math.log2(members.length), RADIUS.greatest);
  const radius = camera.scene.stacks.length > CROWDED.stacks ? grown * CROWDED.factor : grown;
  const colours = [...new Set(members.map((i) => colourOf("corner", i)))].sort();
  const count = Math.min(colours.length, MAX_COLOURS);
  pen.disc([x, y], radius, { fill: colours[0] });
  for (const k of range(count).slice(1)) {
    const arc = range(7).map((step) => direction((360 * (k + step / 6)) / count));
    const rim = arc.map(([cosine, sine]) => [x + radius * cosine, y + radius * sine]);
    pen.path([[x, y], ...rim], { fill: colours[Math.floor((k * colours.length) / count)] });
  }
  pen.disc([x, y], radius, { stroke: pen.theme.ink });
}

/**
 * A count is left out where a larger one is in its way. Pointing at the corner still gives it.
 * @type {(pen: Pen, camera: Camera) => void}
 */
function drawCounts(pen, { scene, pixelOf }) {
  const shared = scene.stacks.filter(({ members }) => members.length > 1);
  /** @type {number[][]} */
  const written = [];
  for (const { place, members } of shared.sort((a, b) => b.members.length - a.members.length)) {
    const [x, y] = minus(pixelOf(place), [0, COUNT.above]);
    if (written.some(([a, b]) => Math.abs(a - x) < COUNT.width && Math.abs(b - y) < COUNT.height)) continue;
    pen.text(String(members.length), [x, y], { colour: pen.theme.ink, size: 10, halo: true });
    written.push([x, y]);
  }
}
