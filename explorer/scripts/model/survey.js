// What content.py writes into the page: the polytope, and the corners, samples and marks that are stored.

import { range } from "./lists.js";
import { Polytope } from "./polytope.js";
import { checksum } from "./words.js";

/** @typedef {number[]} Entry λ(n;m) as [n, m], with m from 1 */
/** @typedef {[lower: number, upper: number, text: string]} Facet */
/** @typedef {"corner" | "sample" | "mark"} Kind */
/** @typedef {[value: number, name: string]} Bound */

/**
 * @typedef {object} Steering
 * @property {number[][]} nodes
 * @property {number[]} constants
 * @property {number[]} groupStarts
 * @property {number[]} groupSums
 * @property {number[]} coordinates the variables that `--point` takes, in its order
 * @property {number[]} dropped the variable of each group that is no coordinate
 * @property {Entry[]} entries where each variable first stands
 * @property {number[][]} ranges
 * @property {Facet[]} facets
 * @property {number[]} centre
 * @property {number[][]} tiles the number of each entry's tile, or −1 if it carries no sign
 * @property {import("./angles.js").Angle[]} angles one for each default coordinate of the whole polytope
 * @property {number} tileCount
 * @property {string} sheetCount 2 to that power, as it is shown.
 */

/**
 * @typedef {object} Encoded
 * @property {number[]} numbers of the points within the whole survey
 * @property {boolean} complex
 * @property {string} choices in words
 * @property {string} tables
 * @property {string} frames
 * @property {Record<string, string>} measures
 */

/**
 * Each part is null if its search would have taken too long.
 * @typedef {object} Best
 * @property {string} label
 * @property {string | null} corner the best value over each corner
 * @property {string | null} sample the same over each sample's table
 * @property {Encoded | null} extremes the frames with the least and the greatest value; the measure `index` has their corners
 */

/**
 * @typedef {object} Data
 * @property {number} M
 * @property {number} N
 * @property {number} dimension
 * @property {number} largest the largest eigenvalue
 * @property {Entry[]} axes the entries in the menus
 * @property {number[]} shown the axes of the first view
 * @property {Record<string, string>} measures the label of each
 * @property {string[]} builtIn the measures that are not the user's own
 * @property {Record<"real" | "complex", { coherence: Bound, potential: Bound }>} bounds
 * @property {number[]} rowLengths the numbers in a row of corners.csv and of samples.csv, which begin with the coordinates
 * @property {string} summary
 * @property {{ low: number[], span: number[], shares: string, complete: boolean, firstView: boolean } | null} outline
 * @property {Steering | null} steering
 * @property {Encoded} corners
 * @property {Encoded} samples
 * @property {Encoded} marks
 * @property {Record<string, Best>} best by the name of the measure
 * @property {[number, string][]} exact how to write each value that the corners hold
 * @property {number[] | string} classes the class of each corner, or why there are none
 * @property {string[] | string} radicals the code of each corner's frame, or why there is none
 */

/** @typedef {ReturnType<typeof readSurvey>} Survey */

/** @type {Kind[]} */
export const KINDS = ["corner", "sample", "mark"];

/** @param {string} base64 */
export const bytesOf = (base64) =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer;

/** @param {string} base64 */
const floatsOf = (base64) => [...new Float64Array(bytesOf(base64))];

export class Points {
  /**
   * @param {Encoded} source
   * @param {Data} data
   */
  constructor(source, { M, N }) {
    this.M = M;
    this.N = N;
    this.numbers = source.numbers;
    this.count = source.numbers.length;
    this.isComplex = source.complex;
    this.choices = source.choices;
    this.tables = new Float64Array(bytesOf(source.tables));
    this.frames = new Float64Array(bytesOf(source.frames));
    this.measures = new Map(Object.entries(source.measures).map(([name, text]) => [name, floatsOf(text)]));
  }

  /** @type {(i: number, entry: Entry) => number} */
  eigenstep(i, [n, m]) {
    return this.tables[(i * (this.N + 1) + n) * this.M + m - 1];
  }

  /** @param {number} i */
  table(i) {
    return range(this.N + 1).map((n) => range(this.M).map((m) => this.eigenstep(i, [n, m + 1])));
  }

  /** @param {number} i */
  frame(i) {
    return range(this.N).map((n) => {
      const places = range(this.M).map((m) => (i * this.M + m) * this.N + n);
      if (!this.isComplex) return { re: places.map((at) => this.frames[at]), im: places.map(() => 0) };
      return { re: places.map((at) => this.frames[2 * at]), im: places.map((at) => this.frames[2 * at + 1]) };
    });
  }

  /**
   * It tells this frame from the one with the same number on another page.
   * @param {number} i
   */
  stamp(i) {
    return checksum(JSON.stringify(this.frame(i)));
  }
}

/** @param {Data} data */
export function readSurvey(data) {
  return {
    data,
    /** It is null past the limit for steering. */
    polytope: data.steering && new Polytope(data.steering, data.largest),
    stored: {
      corner: new Points(data.corners, data),
      sample: new Points(data.samples, data),
      mark: new Points(data.marks, data),
    },
    exactText: new Map(data.exact),
    /** The colours by the best frame over each point, under their names in the menu and in an address. */
    bestColours: new Map(
      Object.entries(data.best)
        .filter(([, { corner, sample }]) => corner ?? sample)
        .map(([measure, { label, corner, sample }]) => [
          `best ${measure}`,
          { measure, label, corner: floatsOf(corner ?? ""), sample: floatsOf(sample ?? ""), mark: [] },
        ]),
    ),
  };
}

/**
 * The variables on some axes.
 * @type {(survey: Survey, axes: number[]) => number[]}
 */
export const variablesOn = ({ data, polytope }, axes) =>
  axes.map((axis) => polytope?.variable(data.axes[axis]) ?? -1);

/**
 * Whether these are at most three entries of the menus that can move independently.
 * @param {Survey} survey
 * @param {number[]} axes
 */
export function areAxes(survey, axes) {
  const areDistinct = new Set(axes).size === axes.length && axes.every((axis) => axis in survey.data.axes);
  return (
    areDistinct && axes.length <= 3 && !survey.polytope?.partners(variablesOn(survey, axes)).includes(-1)
  );
}

/**
 * What makes up each row's sum while one variable is set. The axes stay where that is possible.
 * @type {(survey: Survey, axes: number[], variable: number) => number[]}
 */
export function partnersOf(survey, axes, variable) {
  const keepingAxes = survey.polytope?.partners([variable, ...variablesOn(survey, axes)]) ?? [];
  const anyOther = survey.polytope?.partners([variable]) ?? [];
  return keepingAxes.map((partner, group) => (partner < 0 ? anyOther[group] : partner));
}
