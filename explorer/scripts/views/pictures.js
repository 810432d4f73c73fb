// Pictures of the frame: its vectors, its Gram matrix and its eigensteps.

import { degreesOf, direction, distance, dot, minus, range } from "../model/lists.js";
import { short } from "../model/words.js";
import { byId, canvas, element, sizeOf, write } from "./dom.js";
import { CanvasPen, ticks, widthOf } from "./pens.js";
import { viewFrom } from "./scene.js";
import { ramp, viridis } from "./theme.js";

/** @import { Vector } from "../model/vectors.js" */
/** @import { Shown } from "../shown.js" */
/** @import { View } from "./dom.js" */

/** The vectors that get a name, and those that are drawn at all. More could not be told apart. */
const MAX_NAMED = 12;
const MAX_DRAWN = 128;

/** The ends of ColorBrewer's map RdBu. */
const POSITIVE = [178, 24, 43];
const NEGATIVE = [33, 102, 172];

/** As many colours as a screen tells apart. */
const MODULI = range(256).map((k) => viridis(k / 255));

/** In pixels: a name's distance from its tip, and from any other name. */
const NAME_GAP = 12;

/** The turns, in degrees from straight outward, at which a name is tried. */
const NAME_TURNS = [0, 60, -60, 120, -120, 180];

const [RIGHT, DOWN, TO_VIEWER] = viewFrom([-35, 20]);

/** The sphere's radius as a share of its picture, which leaves room for the names. */
const SPHERE = 0.37;

/** In pixels: the room round the Gram matrix, and for the ticks of the eigensteps. */
const MARGIN = { gram: 4, left: 34, bottom: 18, rest: 8 };

/** @type {View} */
export function mountPictures({ survey: { data } }) {
  const cells = element("canvas");
  return (_, shown) => {
    const isBloch = shown.isComplex && data.M === 2;
    const hasArrows = isBloch || (!shown.isComplex && (data.M === 2 || data.M === 3));
    if (byId("arrows-figure").hidden === hasArrows) byId("arrows-figure").hidden = !hasArrows;
    const [arrows, heat, paths] = ["arrows", "heat", "paths"].map(
      (id) => new CanvasPen(canvas(id), sizeOf(canvas(id))),
    );
    const drawn = shown.frame.slice(0, MAX_DRAWN);
    if (hasArrows) drawArrows(arrows, drawn.map(isBloch ? onBlochSphere : ({ re }) => re));
    drawGram(heat, cells, shown);
    drawEigensteps(paths, shown, data.largest);
    const part = drawn.length < data.N ? `, first ${drawn.length}` : "";
    write(byId("arrows-caption"), isBloch ? "Bloch sphere" : "Vectors");
    write(byId("heat-caption"), `Gram matrix${part}: ${shown.isComplex ? "moduli" : "red +, blue −"}`);
  };
}

/** @param {Vector} vector */
const onBlochSphere = ({ re: [a, c], im: [b, d] }) => [
  2 * (a * c + b * d),
  2 * (a * d - b * c),
  a * a + b * b - c * c - d * d,
];

/** @type {(pen: CanvasPen, tips: number[][]) => void} */
function drawArrows(pen, tips) {
  const { theme } = pen;
  const isSolid = tips[0].length === 3;
  const centre = [pen.width / 2, pen.height / 2];
  const radius = SPHERE * Math.min(pen.width, pen.height);
  const longest = Math.max(...tips.map((tip) => Math.hypot(...tip))) || 1;
  /** @param {number[]} p */
  const seen = (p) =>
    (isSolid ? [dot(RIGHT, p), dot(DOWN, p)] : [p[0], -p[1]]).map((value, k) => centre[k] + radius * value);
  pen.disc(centre, radius, { stroke: theme.rule });
  for (const k of range(isSolid ? 3 : 0)) {
    const circle = range(37).map((step) => direction(10 * step).toSpliced(k, 0, 0));
    pen.path(circle.map(seen), { stroke: theme.rule, dash: [2, 3] });
  }
  /** @type {number[][]} */
  const names = [];
  tips.forEach((tip, n) => {
    const end = seen(tip.map((value) => value / longest));
    const isBehind = isSolid && dot(TO_VIEWER, tip) < 0;
    pen.path([centre, end], { stroke: theme.blue, width: isBehind ? 1 : 2 });
    pen.disc(end, 3, { fill: isBehind ? theme.paper : theme.blue, stroke: theme.blue });
    if (tips.length > MAX_NAMED) return;
    const [x, y] = minus(end, centre);
    const places = NAME_TURNS.map((turn) =>
      direction(degreesOf(x, y) + turn).map((value, k) => end[k] + NAME_GAP * value),
    );
    names.push(
      places.find((place) => names.every((other) => distance(place, other) >= NAME_GAP)) ?? places[0],
    );
    pen.text(String(n + 1), names[n], { colour: theme.ink, size: 11, halo: true });
  });
}

/**
 * @param {CanvasPen} pen
 * @param {HTMLCanvasElement} cells gets one pixel for each entry, and is then enlarged
 * @param {Shown} shown
 */
function drawGram(pen, cells, { gram, isComplex }) {
  const count = Math.min(gram.length, MAX_DRAWN);
  const top = Math.max(...gram.map((row, n) => row[n][0])) || 1;
  const image = new ImageData(count, count);
  for (let place = 0; place < count * count; place++) {
    const [re, im] = gram[Math.floor(place / count)][place % count];
    const share = Math.min(Math.sqrt((re / top) ** 2 + (im / top) ** 2), 1);
    const signed = re < 0 ? NEGATIVE : POSITIVE;
    const colour = isComplex ? MODULI[Math.round(share * (MODULI.length - 1))] : signed;
    for (let k = 0; k < 3; k++) image.data[4 * place + k] = colour[k];
    image.data[4 * place + 3] = isComplex ? 255 : 255 * share;
  }
  if (cells.width !== count || cells.height !== count) Object.assign(cells, { width: count, height: count });
  cells.getContext("2d")?.putImageData(image, 0, 0);
  const side = Math.min(pen.width, pen.height) - 2 * MARGIN.gram;
  const left = Math.round((pen.width - side) / 2);
  Object.assign(pen.context, { imageSmoothingEnabled: false, strokeStyle: pen.theme.rule, lineWidth: 1 });
  pen.context.drawImage(cells, left, MARGIN.gram, side, side);
  pen.context.strokeRect(left, MARGIN.gram, side, side);
}

/**
 * A tick of a small picture, with an exponent if that is shorter.
 * @type {(tick: number, largest: number) => string}
 */
function briefly(tick, largest) {
  const plain = short(tick, largest, 3);
  const withExponent = Number(plain).toExponential().replace("+", "");
  return withExponent.length + 1 < plain.length ? withExponent : plain;
}

/** @type {(pen: CanvasPen, shown: Shown, largest: number) => void} */
function drawEigensteps(pen, { table }, largest) {
  const N = table.length - 1;
  const M = table[0].length;
  const bottom = pen.height - MARGIN.bottom;
  const marks = ticks(0, largest, 4).map((tick) => ({ tick, words: briefly(tick, largest) }));
  const left = Math.max(MARGIN.left, ...marks.map(({ words }) => widthOf(words, 10) + 5));
  /** @type {(n: number, value: number) => number[]} */
  const at = (n, value) => [
    left + ((pen.width - left - MARGIN.rest) * n) / N,
    bottom - ((bottom - MARGIN.rest) * value) / largest,
  ];
  pen.path([at(0, largest), at(0, 0), at(N, 0)], { stroke: pen.theme.rule });
  for (const { tick, words } of marks) {
    pen.text(words, minus(at(0, tick), [4, 0]), { align: "right", size: 10 });
  }
  for (const tick of ticks(0, N, Math.min(N, 5)).filter(Number.isInteger)) {
    pen.text(String(tick), minus(at(tick, 0), [0, -10]), { size: 10 });
  }
  for (const m of range(M)) {
    // Paths often coincide, so where they are few the earlier are wider, and show from under the later.
    const width = M > 6 ? 1.2 : 1.5 + (3 * (M - 1 - m)) / M;
    const path = table.map((row, n) => at(n, row[m]));
    pen.path(path, { stroke: ramp(pen.theme, (0.9 * m) / Math.max(M - 1, 1)), width });
  }
}
