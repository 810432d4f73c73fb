// Where things are in the plot. A place is a point of the cube [−1, 1]³, which the axes' ranges span.

import { solidEdges } from "../model/hulls.js";
import { direction, distance, dot, GOLDEN_ANGLE, least, range } from "../model/lists.js";
import { bytesOf } from "../model/survey.js";
import { short } from "../model/words.js";
import { ticks, widthOf } from "./pens.js";

/** @import { Entry, Points, Survey } from "../model/survey.js" */
/** @import { State } from "../state.js" */
/** @typedef {{ place: number[], members: number[] }} Stack the corners that share a place */

/** In pixels: the least room for the axes' labels. Long numbers get more, with this gap beside them. */
const MARGIN = { left: 58, right: 18, top: 26, bottom: 44, gap: 10 };

/** In pixels: the letters of a tick. */
export const TICK_SIZE = 11;

/** Where a range is below this share of its values, the ticks count from its start. */
const NARROW = 1e-4;

/** The room between a flat region and its axes, in half-widths of the region. */
export const PADDING = 0.12;

/** Half a cube's side, as a share of the plot. It then fits however it is turned. */
const SOLID_SCALE = 0.34;

/** Corners are stacked if their places agree to one part in this. */
const PLACES_PER_UNIT = 1e6;

/** A click takes a corner or a mark within so many pixels. */
export const PICK_PIXELS = 11;

/** On a single axis the samples are spread over these heights, so that they can be told apart. */
const SPREAD = { from: 0.15, by: 0.4 };

/**
 * The screen's right, its down and the way to the viewer, for a turn about the z axis and a tilt.
 * @param {number[]} view
 */
export function viewFrom([turn, tilt]) {
  const [cosine, sine] = direction(turn);
  const [level, rise] = direction(tilt);
  return [
    [cosine, -sine, 0],
    [-rise * sine, -rise * cosine, -level],
    [-level * sine, -level * cosine, rise],
  ];
}

/** What depends on the axes alone. */
export class Scene {
  /**
   * @param {Survey} survey
   * @param {number[]} axes
   */
  constructor({ data, stored }, axes) {
    const { low, span, shares, complete } = data.outline ?? { low: [], span: [], shares: "", complete: true };
    this.isSolid = axes.length === 3;
    this.axes = axes.map((axis) => ({
      entry: data.axes[axis],
      ...scaleOf(low[axis], span[axis], this.isSolid),
    }));
    this.marks = this.placesOf(stored.mark);
    const samples = this.placesOf(stored.sample);
    this.dots =
      axes.length > 1
        ? samples
        : samples.map(([x], i) => [x, SPREAD.from + SPREAD.by * ((i * GOLDEN_ANGLE) % 1), 0]);
    const values = new Float32Array(bytesOf(shares));
    const outline = range(values.length / data.axes.length || 0).map((i) =>
      range(3).map((k) => (k < axes.length ? 2 * values[i * data.axes.length + axes[k]] - 1 : 0)),
    );
    this.hull = [
      ...new Map(outline.map((place) => [String(place), place])).values(),
      ...(complete ? [] : samples),
    ];
    this.edges = this.isSolid ? solidEdges(this.hull) : [];
    this.stacks = stacksOf(this.placesOf(stored.corner));
  }

  /** @param {(entry: Entry) => number} entryValue */
  placeOf(entryValue) {
    const place = this.axes.map(({ entry, low, span }) => (2 * (entryValue(entry) - low)) / span - 1);
    return [...place, 0, 0, 0].slice(0, 3);
  }

  /** @param {Points} points */
  placesOf(points) {
    return range(points.count).map((i) => this.placeOf((entry) => points.eigenstep(i, entry)));
  }

  /** @param {State} state */
  stackOf({ chosen }) {
    return chosen?.kind === "corner"
      ? this.stacks.find(({ members }) => members.includes(chosen.index))
      : undefined;
  }
}

/**
 * An axis's range, with its ticks and the width of the longest.
 * @param {number} low
 * @param {number} span
 * @param {boolean} isSolid
 */
function scaleOf(low, span, isSolid) {
  const offset = span < NARROW * Math.abs(low) ? Number(low.toPrecision(12)) : 0;
  const marks = ticks(low - offset, low - offset + span, isSolid ? 4 : 5).map((tick) => ({
    along: (2 * (tick + offset - low)) / span - 1,
    words: short(tick, span),
  }));
  return {
    low,
    span,
    offset,
    marks,
    markWidth: Math.max(0, ...marks.map(({ words }) => widthOf(words, TICK_SIZE))),
  };
}

/** @type {(places: number[][]) => Stack[]} */
function stacksOf(places) {
  /** @type {Map<string, Stack>} */
  const stacks = new Map();
  places.forEach((place, i) => {
    const key = String(place.map((value) => Math.round(value * PLACES_PER_UNIT)));
    const stack = stacks.get(key) ?? { place, members: [] };
    stack.members.push(i);
    stacks.set(key, stack);
  });
  return [...stacks.values()];
}

/** @type {{ key: string, scene: Scene } | undefined} */
let lastMade;

/** @type {(survey: Survey, state: State) => Scene} */
export function sceneOf(survey, { axes }) {
  if (lastMade?.key !== String(axes)) lastMade = { key: String(axes), scene: new Scene(survey, axes) };
  return lastMade.scene;
}

/** The map from places to the pixels of a plot of some size. */
export class Camera {
  /**
   * @param {Scene} scene
   * @param {number[]} view
   * @param {number[]} size
   */
  constructor(scene, view, [width, height]) {
    const [x, y, z] = scene.axes.map(({ markWidth }) => markWidth);
    const left = Math.max(MARGIN.left, (z ?? y ?? 0) + MARGIN.gap);
    const across = width - left - Math.max(MARGIN.right, (x ?? 0) / 2);
    const down = height - MARGIN.top - MARGIN.bottom;
    const [right, below, toViewer] = viewFrom(view);
    const flat = [
      [across / 2 / (1 + PADDING), 0, 0],
      [0, -down / 2 / (1 + PADDING), 0],
    ];
    const scale = Math.min(across, down) * SOLID_SCALE;
    this.scene = scene;
    this.toViewer = toViewer;
    this.centre = [left + across / 2, MARGIN.top + down / 2];
    this.basis = scene.isSolid ? [right, below].map((row) => row.map((value) => value * scale)) : flat;
  }

  /** @param {number[]} place */
  pixelOf = (place) => this.centre.map((value, k) => value + dot(this.basis[k], place));

  /**
   * The number of the place that is nearest to a pixel, if it is within reach. Otherwise −1.
   * @type {(places: number[][], pixel: number[], reach: number) => number}
   */
  nearest(places, pixel, reach) {
    const gaps = places.map((place) => distance(this.pixelOf(place), pixel));
    const best = least(range(gaps.length), (i) => gaps[i]);
    return gaps[best] < reach ? best : -1;
  }

  /** @type {(pixel: number[]) => Stack | undefined} */
  stackAt(pixel) {
    const { stacks } = this.scene;
    const places = stacks.map(({ place }) => place);
    return stacks[this.nearest(places, pixel, PICK_PIXELS)];
  }
}
