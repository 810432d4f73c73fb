// The colour of each stored point, and the legend that explains it.

import { logDensity } from "../model/density.js";
import { range } from "../model/lists.js";
import { KINDS } from "../model/survey.js";
import { counted, short } from "../model/words.js";
import { CLASS_COLOUR, DENSITY_COLOUR } from "../state.js";
import { classColour, ramp } from "./theme.js";

/** @import { Table } from "../model/choices.js" */
/** @import { Polytope } from "../model/polytope.js" */
/** @import { Kind, Survey } from "../model/survey.js" */
/** @import { State } from "../state.js" */
/** @import { Theme } from "./theme.js" */

/**
 * @typedef {object} Colouring
 * @property {(kind: Kind, index: number) => string} colourOf
 * @property {string} before the words before the ramp, or in place of it
 * @property {string} after the words after the ramp; without them there is none
 */

/** The share at each end that the scale cuts off, so that a few extremes do not use it up. */
const OUTLIERS = 0.02;

/** Below the first ratio of its ends a range reads well on a plain scale. Above the second it starts at a zero. */
const LOG_RATIOS = [20, 1e8];

/** A measure whose range is below this share of its size is a constant. */
const UNSEEN_RANGE = 1e-9;

/** So many classes, or sectors of a dot, can be told apart. */
export const MAX_COLOURS = 12;

export const DENSITY_LABEL = "log₁₀ density of real frames, over that at the centre";

/** @type {(polytope: Polytope) => (table: Table) => number} */
export function densityOn(polytope) {
  const atCentre = logDensity(polytope, polytope.table(polytope.centre));
  return (table) => logDensity(polytope, table) - atCentre;
}

/**
 * With many classes only that of the chosen corner is coloured. This is −1 if none is chosen.
 * @type {(survey: Survey, state: State) => number | undefined}
 */
export function highlightedClass({ data: { classes } }, { colour, chosen }) {
  if (colour !== CLASS_COLOUR || typeof classes === "string" || new Set(classes).size <= MAX_COLOURS)
    return undefined;
  return chosen?.kind === "corner" ? classes[chosen.index] : -1;
}

/** @type {(survey: Survey, state: State, theme: Theme) => Colouring} */
export function colouringOf(survey, state, theme) {
  const { polytope, stored } = survey;
  if (state.colour === CLASS_COLOUR) return byClass(survey, state, theme);
  const best = survey.bestColours.get(state.colour);
  if (best) {
    const colouring = byValues((kind) => best[kind], theme);
    const areAllKnown =
      best.corner.length === stored.corner.count && best.sample.length === stored.sample.count;
    return areAllKnown ? colouring : { ...colouring, after: `${colouring.after}; grey: not searched` };
  }
  if (state.colour !== DENSITY_COLOUR)
    return byValues((kind) => stored[kind].measures.get(state.colour) ?? [], theme);
  if (!polytope) return uncoloured("The density is not offered past the limit for steering.", theme);
  const density = densityOn(polytope);
  const colouring = byValues(
    (kind) => range(stored[kind].count).map((i) => density(stored[kind].table(i))),
    theme,
    false,
  );
  return { ...colouring, before: `log₁₀: ${colouring.before}` };
}

/** @type {(reason: string, theme: Theme) => Colouring} */
const uncoloured = (reason, theme) => ({ colourOf: () => theme.quiet, before: reason, after: "" });

/** @type {(survey: Survey, state: State, theme: Theme) => Colouring} */
function byClass(survey, state, theme) {
  const { classes } = survey.data;
  if (typeof classes === "string") return uncoloured(classes, theme);
  const highlighted = highlightedClass(survey, state);
  const count = counted(new Set(classes).size, "class", "classes");
  let before = `${count} of frames, under rotation, reordering and signs.`;
  if (highlighted === -1) before += " Choose a corner to see its class.";
  else if (highlighted !== undefined) before += ` Class ${highlighted} is violet.`;
  /** @type {Colouring["colourOf"]} */
  function colourOf(kind, index) {
    if (kind !== "corner") return theme.rule;
    const label = Number(classes[index]);
    if (highlighted === undefined) return classColour(label);
    return label === highlighted ? theme.chosen : theme.paper;
  }
  return { colourOf, before, after: "" };
}

/** @type {(valuesOf: (kind: Kind) => number[], theme: Theme, mayBeLogarithmic?: boolean) => Colouring} */
function byValues(valuesOf, theme, mayBeLogarithmic = true) {
  const lists = KINDS.map(valuesOf);
  const all = lists.flat();
  const sorted = all.filter(Number.isFinite).sort((a, b) => a - b);
  if (sorted.length === 0) return uncoloured("No stored point has a finite value.", theme);
  /** @type {(ends: number[]) => boolean} */
  const varies = ([low, high]) => high - low > UNSEEN_RANGE * Math.abs(high);
  const cut = Math.floor(OUTLIERS * sorted.length);
  const whole = [sorted[0], sorted[sorted.length - 1]];
  const trimmed = [sorted[cut], sorted[sorted.length - 1 - cut]];
  const [low, high] = varies(trimmed) ? trimmed : whole;
  const isSkewed = sorted[sorted.length >> 1] < high / 4;
  const isLogarithmic =
    mayBeLogarithmic && isSkewed && high > LOG_RATIOS[0] * low && high < LOG_RATIOS[1] * low;
  const warp = isLogarithmic ? Math.log : Number;
  /** @type {Colouring["colourOf"]} */
  function colourOf(kind, index) {
    const value = lists[KINDS.indexOf(kind)][index];
    if (!Number.isFinite(value)) return theme.quiet;
    return ramp(
      theme,
      varies([low, high]) ? (warp(Math.max(value, low)) - warp(low)) / (warp(high) - warp(low)) : 0.5,
    );
  }
  const [least, greatest] = [low, high].map((end) => short(end, Math.abs(high), 4));
  const remarks = `${isLogarithmic ? ", log scale" : ""}${sorted.length < all.length ? "; grey: infinite" : ""}`;
  return {
    colourOf,
    before: whole[0] < low ? `≤ ${least}` : least,
    after: (whole[1] > high ? `≥ ${greatest}` : greatest) + remarks,
  };
}
