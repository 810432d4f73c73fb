// The sheets of the real frames: which one a place is on, what it is called, and its neighbour across a facet.

import { wayOn, waysOn } from "./continuity.js";
import { range } from "./lists.js";
import { checksum, counted, entryName } from "./words.js";

/** @import { Choices } from "./choices.js" */
/** @import { Place } from "./continuity.js" */
/** @import { Polytope } from "./polytope.js" */

/** With more tiles than this, a sheet's number is too long to read. */
const MAX_NUMBERED_TILES = 20;

/** So many entries fit in a sheet's name. */
const MAX_NAMED_TILES = 3;

/**
 * The tiles whose sign these choices reverse, inside the polytope. They tell the sheet.
 * @type {(polytope: Polytope, choices: Choices) => number[]}
 */
function reversedTiles(polytope, { phases }) {
  const isReversed = new Array(polytope.source.tileCount).fill(false);
  polytope.source.tiles.slice(0, -1).forEach((row, n) => {
    row.forEach((tile, m) => {
      if (tile >= 0 && phases[n][m]) isReversed[tile] = !isReversed[tile];
    });
  });
  return range(isReversed.length).filter((tile) => isReversed[tile]);
}

/**
 * The sheet that a step inside would enter. There is none for complex frames, where several facets meet, and for
 * a frame that is no limit of those inside.
 * @type {(polytope: Polytope, place: Place) => number[] | undefined}
 */
export function sheetOf(polytope, place) {
  if (place.isComplex || polytope.tight(place.point).length > 1) return undefined;
  const way = wayOn(polytope, place, polytope.centre);
  return way.isContinuous ? reversedTiles(polytope, way.choices) : undefined;
}

/**
 * The choices inside of another sheet that has the same frame on this facet.
 * @type {(polytope: Polytope, place: Place) => Choices | undefined}
 */
export function choicesAcross(polytope, place) {
  const here = String(sheetOf(polytope, place));
  for (const { choices, isContinuous } of waysOn(polytope, place, polytope.centre)) {
    if (isContinuous && String(reversedTiles(polytope, choices)) !== here) return choices;
  }
  return undefined;
}

/**
 * Why the frame cannot cross to another sheet from here. It is empty if it can.
 * @type {(polytope: Polytope, place: Place, sheet: number[] | undefined) => string}
 */
export function obstacleToCrossing(polytope, { point, isComplex }, sheet) {
  const facets = polytope.tight(point).length;
  if (isComplex) return "Complex frames have phases in place of sheets.";
  if (facets === 0) return "Move the ring onto a facet to cross.";
  if (facets > 1) return "Several sheets meet here: move onto a single facet to cross.";
  return sheet ? "" : "This frame is on no sheet: drag the ring here from inside.";
}

/**
 * A number where there are few sheets. Otherwise a tile is named by its last entry.
 * @type {(polytope: Polytope, sheet: number[]) => string}
 */
export function sheetName(polytope, sheet) {
  const { tiles, tileCount, sheetCount } = polytope.source;
  if (tileCount <= MAX_NUMBERED_TILES || sheet.length === 0) {
    const number = sheet.reduce((sum, tile) => sum + 2 ** tile, 1);
    return `Sheet ${number.toLocaleString("en")} of ${sheetCount}`;
  }
  if (sheet.length > MAX_NAMED_TILES) {
    return `Sheet ${checksum(String(sheet)).toUpperCase()}, with ${sheet.length} of ${tileCount} signs reversed`;
  }
  const names = sheet.map((tile) => {
    const n = tiles.findLastIndex((row) => row.includes(tile));
    return entryName([n, tiles[n].indexOf(tile) + 1]);
  });
  return `Sheet with ${counted(sheet.length, "sign")} reversed, at ${names.join(", ")}`;
}
