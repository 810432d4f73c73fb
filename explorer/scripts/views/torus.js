// The second panel: a measure over two angles at the present table, with a ring that can be dragged.

import { degreesAt, isDefined, withAngles } from "../model/angles.js";
import { buildFrame } from "../model/construction.js";
import { clamp } from "../model/lists.js";
import { measureOf } from "../model/measures.js";
import { entryName, short } from "../model/words.js";
import { rankingMeasure } from "../state.js";
import { byId, canvas, select, write } from "./dom.js";
import { currentTheme, ramp } from "./theme.js";

/** @import { Angle } from "../model/angles.js" */
/** @import { State } from "../state.js" */
/** @import { Page, View } from "./dom.js" */
/** @typedef {{ cells: number, values: number[] }} Grid its values go row by row from the top */

/** The cells along a side. A coarse picture comes at once, and finer ones follow. */
const GRID_CELLS = [12, 32, 64];
/** In milliseconds: the work between two chances for the page to answer, and the most for one picture. */
const GRID_TIME = { slice: 6, whole: 1500 };
/** The degrees of an arrow key. */
const KEY_DEGREES = 5;
/** @type {Record<string, number[]>} */
const KEY_MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** A range below this share of the values is rounding. */
const FLAT_RANGE = 1e-9;
/** Some measures have poles, so the colours stop at the value that this share of the cells stay under. */
const TOP_SHARE = 0.98;
/** In pixels. */
const RING_RADIUS = 7;

/** @type {View} */
export function mountTorus(page) {
  const { survey, send } = page;
  const { polytope, data } = survey;
  const angles = polytope?.source.angles ?? [];
  byId("torus-panel").hidden = angles.length === 0;
  if (!polytope || angles.length === 0) return () => {};

  const menus = ["across", "up"].slice(0, angles.length).map(select);
  select("up").parentElement?.toggleAttribute("hidden", angles.length < 2);
  menus.forEach((menu, place) => {
    menu.append(...angles.map(({ places }) => new Option(entryName(places[0]))));
    menu.addEventListener("change", () => {
      const before = page.current().pair;
      const pair = before.map((index) => (index === menu.selectedIndex ? before[place] : index));
      send({ type: "show", changes: { pair: pair.with(place, menu.selectedIndex) } });
    });
  });
  /** @param {State} state */
  const pairOf = (state) => state.pair.slice(0, angles.length).map((index) => angles[index]);
  listenToTorus(page, pairOf);

  let key = "";
  /** @type {Grid} */
  let grid = { cells: 0, values: [] };
  let stop = () => {};
  let paint = () => {};
  return (state, { frame }) => {
    const pair = pairOf(state);
    const table = polytope.table(state.point);
    const wanted = rankingMeasure(survey, state) ?? "";
    const name =
      data.builtIn.includes(wanted) && measureOf(wanted, frame) !== undefined ? wanted : "coherence";
    menus.forEach((menu, place) => {
      menu.selectedIndex = state.pair[place];
    });
    const ring = pair.map((angle) => degreesAt(state.choices, angle));
    const onFacet = pair.every((angle) => isDefined(table, angle))
      ? ""
      : " On this facet an angle is not defined.";
    paint = () => {
      const scale = paintGrid(grid, ring);
      const label = data.measures[name] ?? name;
      write(byId("torus-caption"), `The ${label} of the complex frames here, ${scale}.${onFacet}`);
    };
    const others = withAngles(state.choices, pair, [0, 0]);
    const fresh = JSON.stringify([state.point, state.pair, name, others], (_, value) =>
      typeof value === "number" ? Number(value.toPrecision(9)) : value,
    );
    if (fresh !== key) {
      key = fresh;
      stop();
      /** @param {number[]} degrees */
      const valueAt = (degrees) =>
        Number(measureOf(name, buildFrame(table, withAngles(others, pair, degrees))));
      stop = fillGrids(valueAt, (finer) => {
        grid = finer;
        paint();
      });
    }
    paint();
  };
}

/**
 * Work out ever finer grids in the background. Returns what stops that.
 * @type {(valueAt: (degrees: number[]) => number, show: (grid: Grid) => void) => () => void}
 */
function fillGrids(valueAt, show) {
  let level = 0;
  let spent = 0;
  /** @type {number[]} */
  let values = [];
  let timer = setTimeout(work);
  function work() {
    const began = performance.now();
    const cells = GRID_CELLS[level];
    while (values.length < cells ** 2 && performance.now() - began < GRID_TIME.slice) {
      const shares = [values.length % cells, Math.floor(values.length / cells)].map((k) => (k + 0.5) / cells);
      values.push(valueAt(degreesOfShares(shares)));
    }
    spent += performance.now() - began;
    if (values.length === cells ** 2) {
      show({ cells, values });
      values = [];
      level++;
      if (level === GRID_CELLS.length || spent * (GRID_CELLS[level] / cells) ** 2 > GRID_TIME.whole) return;
    }
    timer = setTimeout(work);
  }
  return () => clearTimeout(timer);
}

/**
 * From shares of the panel's width and height, measured from its top left.
 * @param {number[]} shares
 */
const degreesOfShares = ([x, y]) => [360 * x - 180, 180 - 360 * y];

/**
 * Returns the range of the colours, in words.
 * @type {(grid: Grid, ring: number[]) => string}
 */
function paintGrid({ cells, values }, [across, up = 0]) {
  const panel = canvas("torus");
  const theme = currentTheme();
  const size = Math.round(panel.clientWidth * devicePixelRatio);
  const context = Object.assign(panel, { width: size, height: size }).getContext("2d");
  if (!context) return "";
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const low = sorted[0];
  const high = sorted[Math.floor(TOP_SHARE * (sorted.length - 1))];
  const varies = high - low > FLAT_RANGE * Math.abs(high);
  const side = size / cells;
  values.forEach((value, k) => {
    const share = varies ? (value - low) / (high - low) : 0.5;
    context.fillStyle = Number.isFinite(value) ? ramp(theme, share) : theme.quiet;
    const [x, y] = [k % cells, Math.floor(k / cells)].map((place) => Math.floor(place * side));
    context.fillRect(x, y, Math.ceil(side), Math.ceil(side));
  });
  context.arc(
    (size * (180 + across)) / 360,
    (size * (180 - up)) / 360,
    RING_RADIUS * devicePixelRatio,
    0,
    2 * Math.PI,
  );
  for (const [width, colour] of /** @type {const} */ ([
    [5, theme.paper],
    [2.5, theme.accent],
  ])) {
    Object.assign(context, { lineWidth: width * devicePixelRatio, strokeStyle: colour }).stroke();
  }
  if (sorted.length === 0) return cells ? "which is infinite" : "in a moment";
  const [least, greatest] = [low, high].map((end) => short(end, Math.abs(high), 3));
  return varies ? `from ${least} (dark) to ${greatest}` : `which is ${least} throughout`;
}

/** @type {(page: Page, pairOf: (state: State) => Angle[]) => void} */
function listenToTorus({ send, current }, pairOf) {
  const panel = canvas("torus");
  /** @param {number[]} degrees */
  const move = (degrees) => send({ type: "angles", angles: pairOf(current()), degrees }, true);
  /** @param {PointerEvent} event */
  function follow({ clientX, clientY }) {
    const box = panel.getBoundingClientRect();
    const shares = [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
    move(
      degreesOfShares(shares.map((share) => clamp(share, 0, 1))).map(
        (degrees) => Math.round(10 * degrees) / 10,
      ),
    );
  }
  panel.addEventListener("pointerdown", (event) => {
    panel.setPointerCapture(event.pointerId);
    follow(event);
  });
  panel.addEventListener("pointermove", (event) => {
    if (panel.hasPointerCapture(event.pointerId)) follow(event);
  });
  panel.addEventListener("keydown", (event) => {
    const way = KEY_MOVES[event.key];
    if (!way) return;
    event.preventDefault();
    const state = current();
    move(pairOf(state).map((angle, k) => degreesAt(state.choices, angle) + KEY_DEGREES * way[k]));
  });
}
