// Two pens with the same strokes: one draws on a canvas, and one writes SVG.

import { range } from "../model/lists.js";
import { currentTheme } from "./theme.js";

/** @typedef {{ fill?: string, stroke?: string, width?: number, dash?: number[] }} Paint */
/** @typedef {{ colour?: string, align?: "left" | "center" | "right", size?: number, halo?: boolean }} Lettering */
/** @typedef {CanvasPen | SvgPen} Pen */

const FONT = "system-ui, sans-serif";

/** The width in pixels of the paper-coloured edge that sets a text off from what is under it. */
const HALO = 3;

export class CanvasPen {
  /**
   * The canvas is cleared.
   * @param {HTMLCanvasElement} canvas
   * @param {number[]} size in the page's pixels
   */
  constructor(canvas, [width, height]) {
    const [across, down] = [width, height].map((side) => Math.max(Math.round(side * devicePixelRatio), 1));
    if (canvas.width !== across || canvas.height !== down)
      Object.assign(canvas, { width: across, height: down });
    this.width = width;
    this.height = height;
    this.theme = currentTheme();
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, width, height);
  }

  /** @param {Paint} paint */
  paint({ fill, stroke, width = 1, dash = [] }) {
    if (fill) Object.assign(this.context, { fillStyle: fill }).fill();
    if (!stroke) return;
    this.context.setLineDash(dash);
    Object.assign(this.context, { strokeStyle: stroke, lineWidth: width, lineJoin: "round" }).stroke();
  }

  /** @type {(points: number[][], paint: Paint) => void} */
  path(points, paint) {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    if (paint.fill) this.context.closePath();
    this.paint(paint);
  }

  /** @type {(centre: number[], radius: number, paint: Paint) => void} */
  disc([x, y], radius, paint) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.paint(paint);
  }

  /** @type {(words: string, place: number[], lettering?: Lettering) => void} */
  text(words, [x, y], { colour = this.theme.quiet, align = "center", size = 12, halo = false } = {}) {
    Object.assign(this.context, { font: `${size}px ${FONT}`, textAlign: align, textBaseline: "middle" });
    this.context.setLineDash([]);
    if (halo)
      Object.assign(this.context, { strokeStyle: this.theme.paper, lineWidth: HALO }).strokeText(words, x, y);
    Object.assign(this.context, { fillStyle: colour }).fillText(words, x, y);
  }
}

const SVG = "http://www.w3.org/2000/svg";
const ANCHORS = { left: "start", center: "middle", right: "end" };

/** @param {number} pixels */
const rounded = (pixels) => Number(pixels.toFixed(2));

export class SvgPen {
  /** @param {number[]} size */
  constructor([width, height]) {
    this.width = width;
    this.height = height;
    this.theme = currentTheme();
    this.root = document.createElementNS(SVG, "svg");
    this.root.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.root.setAttribute("width", String(width));
    this.root.setAttribute("font-family", FONT);
    this.add("rect", { width, height, fill: this.theme.paper });
  }

  /** @type {(tag: string, attributes: Record<string, string | number | undefined>) => Element} */
  add(tag, attributes) {
    const made = this.root.appendChild(document.createElementNS(SVG, tag));
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) made.setAttribute(name, String(value));
    }
    return made;
  }

  /** @param {Paint} paint */
  attributesOf({ fill = "none", stroke, width, dash }) {
    return {
      fill,
      stroke,
      "stroke-width": width,
      "stroke-dasharray": dash?.length ? String(dash) : undefined,
    };
  }

  /** @type {(points: number[][], paint: Paint) => void} */
  path(points, paint) {
    const listed = points.map((point) => point.map(rounded)).join(" ");
    this.add(paint.fill ? "polygon" : "polyline", { points: listed, ...this.attributesOf(paint) });
  }

  /** @type {(centre: number[], radius: number, paint: Paint) => void} */
  disc([x, y], radius, paint) {
    this.add("circle", { cx: rounded(x), cy: rounded(y), r: rounded(radius), ...this.attributesOf(paint) });
  }

  /** @type {(words: string, place: number[], lettering?: Lettering) => void} */
  text(words, [x, y], { colour = this.theme.quiet, align = "center", size = 12, halo = false } = {}) {
    const edge = halo ? { stroke: this.theme.paper, "stroke-width": HALO, "paint-order": "stroke" } : {};
    const lettering = { fill: colour, "font-size": size, "text-anchor": ANCHORS[align], dy: "0.35em" };
    this.add("text", { x: rounded(x), y: rounded(y), ...lettering, ...edge }).textContent = words;
  }

  toString() {
    return new XMLSerializer().serializeToString(this.root);
  }
}

/**
 * Round values between two ends, about `count` of them.
 * @type {(low: number, high: number, count: number) => number[]}
 */
export function ticks(low, high, count) {
  const rounding = 1e-6;
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough * (1 - rounding)) ?? 10);
  const first = Math.ceil(low / step - rounding);
  const last = Math.floor(high / step + rounding);
  return range(Math.max(last - first + 1, 0) || 0).map((k) => Number(((first + k) * step).toPrecision(14)));
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * In pixels, in letters of some size.
 * @type {(words: string, size: number) => number}
 */
export function widthOf(words, size) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(words).width;
}

/**
 * The lines of a text that is broken at its spaces to fit a width.
 * @type {(words: string, size: number, width: number) => string[]}
 */
export function linesOf(words, size, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of words.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && widthOf(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
