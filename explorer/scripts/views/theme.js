// The page's colours, which the style sheet sets for a light and a dark theme.

import { between, clamp, GOLDEN_ANGLE } from "../model/lists.js";

/** @typedef {ReturnType<typeof readTheme>} Theme */

export const DARK_THEME = "(prefers-color-scheme: dark)";

/** Nine evenly spaced colours of matplotlib's map viridis. */
const VIRIDIS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

/** The stretches of that map which show on each theme's paper. */
const RAMP_ENDS = { light: [0, 0.88], dark: [0.2, 1] };

function readTheme() {
  const style = getComputedStyle(document.documentElement);
  const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  return {
    paper: colour("paper"),
    ink: colour("ink"),
    quiet: colour("quiet"),
    rule: colour("rule"),
    blue: colour("blue"),
    accent: colour("accent"),
    chosen: colour("chosen"),
    fill: colour("fill"),
    slice: colour("slice"),
    isDark: matchMedia(DARK_THEME).matches,
  };
}

/** @type {Theme | undefined} */
let lastRead;

/** Reading the style is slow, so it is done only when the theme has changed. */
export function currentTheme() {
  if (lastRead?.isDark !== matchMedia(DARK_THEME).matches) lastRead = readTheme();
  return lastRead;
}

/**
 * Red, green and blue.
 * @param {number} share
 */
export function viridis(share) {
  const place = share * (VIRIDIS.length - 1);
  const k = Math.min(Math.floor(place), VIRIDIS.length - 2);
  return between(VIRIDIS[k], VIRIDIS[k + 1], place - k);
}

/** @type {(theme: Theme, share: number) => string} */
export function ramp(theme, share) {
  const [start, end] = theme.isDark ? RAMP_ENDS.dark : RAMP_ENDS.light;
  return `rgb(${viridis(start + (end - start) * clamp(share, 0, 1)).map(Math.round)})`;
}

/** @param {number} label */
export const classColour = (label) =>
  `hsl(${(200 + label * GOLDEN_ANGLE) % 360}, 70%, ${45 + (label % 3) * 8}%)`;
