// Moving within the polytope. A point is the list of its variables, and a negative node is a constant.

import { between, clamp, range } from "./lists.js";

/** @import { Table } from "./choices.js" */
/** @import { Entry, Facet, Steering } from "./survey.js" */

/** The rounding within which a point is on a facet, as a share of the largest eigenvalue. */
const TIE = 1e-13;

/** A point from an address or a file may miss the polytope by this many times that. */
const LOOSE_TIES = 100;

export class Polytope {
  /**
   * @param {Steering} source
   * @param {number} largest the largest eigenvalue
   */
  constructor(source, largest) {
    this.source = source;
    this.largest = largest;
    this.tie = TIE * largest;
    this.looseTie = LOOSE_TIES * this.tie;
    this.nodes = source.nodes;
    this.facets = source.facets;
    this.entries = source.entries;
    this.centre = source.centre;
    /** The variables of one step, whose sum is fixed. */
    this.groups = source.groupSums.map((_, g) =>
      range(source.groupStarts[g + 1]).slice(source.groupStarts[g]),
    );
    this.groupOf = this.groups.flatMap((group, g) => group.map(() => g));
    /** @type {Facet[][]} */
    this.touching = this.groupOf.map(() => []);
    for (const facet of this.facets) {
      for (const node of [facet[0], facet[1]]) this.touching[node]?.push(facet);
    }
  }

  /** @param {Entry} entry */
  variable([n, m]) {
    return this.nodes[n][m - 1];
  }

  /** @type {(point: number[], node: number) => number} */
  value(point, node) {
    const { constants } = this.source;
    return node < 0 ? constants[constants.length + node] : point[node];
  }

  /** @type {(point: number[], facet: Facet) => number} */
  slack(point, [lower, upper]) {
    return this.value(point, upper) - this.value(point, lower);
  }

  /** @param {number[]} point */
  broken(point) {
    return this.facets.find((facet) => this.slack(point, facet) < -this.tie);
  }

  /** @param {number[]} point */
  tight(point) {
    return this.facets.filter((facet) => this.slack(point, facet) <= this.tie);
  }

  /** @param {number[]} point */
  contains(point) {
    const summed = this.withSums(point, this.source.dropped);
    return (
      point.length === this.groupOf.length &&
      point.every((value, variable) => Math.abs(value - summed[variable]) <= this.looseTie) &&
      this.facets.every((facet) => this.slack(point, facet) >= -this.looseTie)
    );
  }

  /**
   * A point that may miss the polytope by its rounding, drawn toward the centre as far as it must be.
   * @param {number[]} point
   */
  drawnInside(point) {
    let inside = point;
    for (let share = TIE; !this.contains(inside); share = Math.min(2 * share, 1)) {
      inside = this.withSums(between(point, this.centre, share), this.source.dropped);
    }
    return inside;
  }

  /**
   * From the last row down, each entry that is within rounding of a bound is put exactly on it.
   * @type {(point: number[]) => Table}
   */
  table(point) {
    const rows = this.nodes.map((row) => row.map((node) => this.value(point, node)));
    for (let n = rows.length - 2; n > 0; n--) {
      rows[n] = rows[n].map((value, m) => {
        const high = rows[n + 1][m];
        const low = rows[n + 1][m + 1] ?? 0;
        if (this.nodes[n][m] < 0) return clamp(value, low, high);
        const tied = [high, low, ...this.source.constants].find(
          (other) => Math.abs(other - value) <= this.tie,
        );
        return clamp(tied ?? value, low, high);
      });
    }
    return rows;
  }

  /**
   * In each group the variable that makes up the sum while these are held. It is −1 if none is left.
   * @param {number[]} held
   */
  partners(held) {
    return this.groups.map(
      (group, g) => [this.source.dropped[g], ...group].find((v) => !held.includes(v)) ?? -1,
    );
  }

  /**
   * The point with each partner set so that its group has its sum.
   * @param {number[]} point
   * @param {number[]} partners
   */
  withSums(point, partners) {
    const result = [...point];
    this.groups.forEach((group, g) => {
      const others = group.filter((variable) => variable !== partners[g]);
      result[partners[g]] = others.reduce(
        (rest, variable) => rest - point[variable],
        this.source.groupSums[g],
      );
    });
    return result;
  }

  /**
   * The point with new values for some variables. Only their partners change with them.
   * @type {(point: number[], variables: number[], values: number[], partners: number[]) => number[]}
   */
  withValues(point, variables, values, partners) {
    const result = [...point];
    variables.forEach((variable, k) => {
      result[variable] = values[k];
    });
    const summed = this.withSums(result, partners);
    for (const variable of variables) {
      const partner = partners[this.groupOf[variable]];
      result[partner] = summed[partner];
    }
    return result;
  }

  /**
   * How fast a facet's slack grows as a variable rises and its partner falls.
   * @type {(facet: Facet, variable: number, partners: number[]) => number}
   */
  rate([lower, upper], variable, partners) {
    const partner = partners[this.groupOf[variable]];
    const speed = (/** @type {number} */ node) => Number(node === variable) - Number(node === partner);
    return speed(upper) - speed(lower);
  }

  /** @type {(variables: number[], partners: number[]) => Facet[]} */
  facetsMovedBy(variables, partners) {
    return variables.flatMap((v) => [...this.touching[v], ...this.touching[partners[this.groupOf[v]]]]);
  }

  /**
   * The least and the greatest value that is open to a variable while only its partner moves with it.
   * @type {(point: number[], variable: number, partners: number[]) => number[]}
   */
  openRange(point, variable, partners) {
    let down = Number.NEGATIVE_INFINITY;
    let up = Number.POSITIVE_INFINITY;
    for (const facet of this.facetsMovedBy([variable], partners)) {
      const room = Math.max(this.slack(point, facet), 0);
      const rate = this.rate(facet, variable, partners);
      if (rate > 0) down = Math.max(down, -room / rate);
      if (rate < 0) up = Math.min(up, -room / rate);
    }
    return [point[variable] + down, point[variable] + up];
  }

  /**
   * The values that one or two variables can take together, as the corners of a polygon.
   * @type {(point: number[], variables: number[], partners: number[]) => number[][]}
   */
  slice(point, variables, partners) {
    if (variables.length === 1) return this.openRange(point, variables[0], partners).map((value) => [value]);
    const [a, b] = variables.map((v) => 2 * (this.source.ranges[v][1] - this.source.ranges[v][0]));
    let steps = [
      [-a, -b],
      [a, -b],
      [a, b],
      [-a, b],
    ];
    for (const facet of this.facetsMovedBy(variables, partners)) {
      const [p, q] = variables.map((variable) => this.rate(facet, variable, partners));
      const room = Math.max(this.slack(point, facet), 0);
      steps = clipped(steps, ([x, y]) => room + p * x + q * y, this.tie / 10);
    }
    return (steps.length ? steps : [[0, 0]]).map((step) => variables.map((v, k) => point[v] + step[k]));
  }
}

/**
 * The part of a convex polygon where a linear function is not negative.
 * @param {number[][]} polygon
 * @param {(corner: number[]) => number} height
 * @param {number} tie
 */
function clipped(polygon, height, tie) {
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const here = height(corner);
    const there = height(next);
    const kept = here >= -tie ? [corner] : [];
    const crosses = Math.min(here, there) < -tie && Math.max(here, there) > tie;
    return crosses ? [...kept, between(corner, next, here / (here - there))] : kept;
  });
}
