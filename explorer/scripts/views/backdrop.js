// The part of the plot that does not move with the point: the axes, the region and the stored points.

import { planarHull } from "../model/hulls.js";
import { clamp, direction, dot, least, minus, range } from "../model/lists.js";
import { entryName } from "../model/words.js";
import { MAX_COLOURS } from "./colouring.js";
import { widthOf } from "./pens.js";
import { PADDING, TICK_SIZE } from "./scene.js";

/** @import { Colouring } from "./colouring.js" */
/** @import { Pen } from "./pens.js" */
/** @import { Camera, Scene, Stack } from "./scene.js" */
/** @typedef {{ pixel: number[], size: number[] }} Box its centre, and its width and height */

/** The height of a single axis under its segment. */
const SINGLE_AXIS = -0.3;

/** In pixels: the radii of dots, which were chosen by eye. A stack grows with the logarithm of its count. */
const RADIUS = { sample: 2.2, inSolid: 1.6, corner: 4.5, perDoubling: 0.6, greatest: 9 };

/** More stacks than this are drawn smaller, by the factor. */
const CROWDED = { stacks: 200, factor: 0.6 };

/** In pixels: the letters of a stack's count, and the room around it. */
const COUNT = { size: 10, gap: 2 };

/** In pixels: the letters of an axis's name, and the least room between the numbers of two ticks. */
const NAME_SIZE = 13;
const TICK_GAP = 6;

/** In pixels: a number such as 1.25, which fits under a sloping axis. */
const SHORT_MARK = 26;

/** @type {(pen: Pen, camera: Camera, colouring: Colouring) => void} */
export function drawBackdrop(pen, camera, { colourOf }) {
  const { scene, pixelOf } = camera;
  const { theme } = pen;
  /** @type {Box[]} */
  const labels = [];
  for (const k of range(scene.axes.length)) drawAxis(pen, camera, k, labels);
  pen.path(planarHull(scene.hull.map(pixelOf)), { fill: theme.fill, stroke: theme.blue, width: 1.5 });
  scene.dots.forEach((place, i) => {
    pen.disc(pixelOf(place), scene.isSolid ? RADIUS.inSolid : RADIUS.sample, { fill: colourOf("sample", i) });
  });
  for (const { ends, normals } of scene.edges) {
    const isSeen = normals.some((normal) => dot(normal, camera.toViewer) > 0);
    pen.path(ends.map(pixelOf), { stroke: theme.blue, dash: isSeen ? [] : [3, 4] });
  }
  // The corners of a chosen class come last, so that no others cover them.
  const isChosen = (/** @type {Stack} */ { members }) =>
    members.some((i) => colourOf("corner", i) === theme.chosen);
  for (const stack of [...scene.stacks, ...scene.stacks.filter(isChosen)])
    drawStack(pen, camera, stack, colourOf);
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

/**
 * A tick's number is left out where one of the `labels` is in its way, and otherwise joins them.
 * @type {(pen: Pen, camera: Camera, k: number, labels: Box[]) => void}
 */
function drawAxis(pen, camera, k, labels) {
  const { isSolid, axes } = camera.scene;
  const { entry, offset, marks, markWidth } = axes[k];
  const line = axisLine(camera, k);
  const end = isSolid ? 1 : 1 + PADDING;
  const isUpright = k === (isSolid ? 2 : 1);
  /** @type {(along: number, pixels: number) => number[]} */
  const beside = (along, pixels) =>
    minus(camera.pixelOf(line(along)), isUpright ? [pixels, 0] : [0, -pixels]);
  pen.path([beside(-end, 0), beside(end, 0)], { stroke: pen.theme.rule });
  // A solid's level axes slope, so their long numbers stand off to the side that is away from it.
  const outward = isSolid ? Math.sign(beside(0, 0)[0] - camera.centre[0]) : 0;
  const sideways = isUpright ? -1 : outward * Math.max(0, 1 - SHORT_MARK / markWidth);
  for (const { along, words } of marks) {
    if (isSolid && k === 1 && Math.abs(along) > 0.9) continue; // where the other axes end
    pen.path([beside(along, 0), beside(along, 4)], { stroke: pen.theme.rule });
    const width = widthOf(words, TICK_SIZE);
    const [x, y] = beside(along, isUpright ? 7 : 13);
    const pixel = [clamp(x + (sideways * width) / 2, width / 2, pen.width - width / 2 - 1), y];
    const box = { pixel, size: [width + TICK_GAP, TICK_SIZE] };
    if (labels.some((other) => overlap(box, other))) continue;
    pen.text(words, pixel, { size: TICK_SIZE });
    labels.push(box);
  }
  const name = offset ? `${entryName(entry)} − ${offset}` : entryName(entry);
  const [x, y] = isUpright ? minus(beside(end, 10), [0, 15]) : beside(0, isSolid ? 44 : 31);
  const half = widthOf(name, NAME_SIZE) / 2 + 1;
  const across = clamp(isUpright ? x : x + sideways * markWidth, half, pen.width - half);
  pen.text(name, [across, y], { colour: pen.theme.ink, size: NAME_SIZE });
}

/** @type {(one: Box, other: Box) => boolean} */
const overlap = (one, other) =>
  minus(one.pixel, other.pixel).every((gap, k) => Math.abs(gap) < (one.size[k] + other.size[k]) / 2);

/** @type {(scene: Scene, stack: Stack) => number} */
function radiusOf({ stacks }, { members }) {
  const grown = Math.min(RADIUS.corner + RADIUS.perDoubling * Math.log2(members.length), RADIUS.greatest);
  return stacks.length > CROWDED.stacks ? grown * CROWDED.factor : grown;
}

/**
 * A sector for each colour among the members, or for an even selection of the colours.
 * @type {(pen: Pen, camera: Camera, stack: Stack, colourOf: Colouring["colourOf"]) => void}
 */
function drawStack(pen, camera, stack, colourOf) {
  const { place, members } = stack;
  const [x, y] = camera.pixelOf(place);
  const radius = radiusOf(camera.scene, stack);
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
 * A count is left out where it would cover a corner or a larger count. Pointing at the corner still gives it.
 * @type {(pen: Pen, camera: Camera) => void}
 */
function drawCounts(pen, { scene, pixelOf }) {
  const dots = scene.stacks.map((stack) => ({
    stack,
    pixel: pixelOf(stack.place),
    radius: radiusOf(scene, stack),
  }));
  const taken = dots.map(({ pixel, radius }) => ({ pixel, size: [2 * radius, 2 * radius] }));
  const shared = dots.filter(({ stack }) => stack.members.length > 1);
  for (const { stack, pixel, radius } of shared.sort(
    (a, b) => b.stack.members.length - a.stack.members.length,
  )) {
    const words = String(stack.members.length);
    const size = [widthOf(words, COUNT.size) + 2 * COUNT.gap, COUNT.size];
    const above = minus(pixel, [0, radius + COUNT.gap + COUNT.size / 2]);
    if (taken.some((other) => overlap({ pixel: above, size }, other))) continue;
    pen.text(words, above, { colour: pen.theme.ink, size: COUNT.size, halo: true });
    taken.push({ pixel: above, size });
  }
}
