// From a pixel to a point of the polytope, within the slice through the present point.

import { between, clamp, distance, dot, least, minus, range } from "../model/lists.js";
import { variablesOn } from "../model/survey.js";

/** @import { Polytope } from "../model/polytope.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { State } from "../state.js" */
/** @import { Camera } from "./scene.js" */

/**
 * In pixels. A pointer within `hold` of a corner puts the ring on it. From there to `reach` the ring catches up, so
 * it never leaps.
 */
const MAGNET = { hold: 6, reach: 18 };

/** The points that the first two axes can reach. */
export class Slice {
  /**
   * @param {Survey} survey
   * @param {Polytope} polytope
   * @param {State} state
   * @param {Camera} camera
   */
  constructor(survey, polytope, { axes, point }, camera) {
    const onAxes = variablesOn(survey, axes);
    this.polytope = polytope;
    this.camera = camera;
    this.point = point;
    this.variables = onAxes.slice(0, 2);
    this.partners = polytope.partners(onAxes);
    this.corners = polytope.slice(point, this.variables, this.partners);
    this.pixels = this.corners.map((values) => this.pixelOf(this.pointAt(values)));
  }

  /** @param {number[]} values */
  pointAt(values) {
    return this.polytope.withValues(this.point, this.variables, values, this.partners);
  }

  /** @param {number[]} point */
  pixelOf(point) {
    return this.camera.pixelOf(this.camera.scene.placeOf((entry) => point[this.polytope.variable(entry)]));
  }

  /**
   * The point of the slice that is nearest to a pixel.
   * @param {number[]} pixel
   */
  nearestTo(pixel) {
    const corner = this.pixels.indexOf(pixel);
    if (corner >= 0) return this.pointAt(this.corners[corner]);
    const under = this.variables.length === 2 ? this.pointUnder(pixel) : undefined;
    if (under?.every(Number.isFinite) && !this.polytope.broken(under)) return under;
    const feet = this.pixels.map((start, i) => {
      const j = (i + 1) % this.pixels.length;
      const side = minus(this.pixels[j], start);
      const share = clamp(dot(minus(pixel, start), side) / (dot(side, side) || 1), 0, 1);
      const gap = distance(pixel, between(start, this.pixels[j], share));
      return { values: between(this.corners[i], this.corners[j], share), gap };
    });
    return this.pointAt(least(feet, ({ gap }) => gap).values);
  }

  /** @param {number[]} pixel */
  pointUnder(pixel) {
    const [[a, b], [c, d]] = this.camera.basis;
    const [x, y] = minus(pixel, this.pixelOf(this.point));
    const steps = [d * x - b * y, a * y - c * x].map((step) => step / (a * d - b * c));
    const spans = this.camera.scene.axes.map(({ span }) => span);
    return this.pointAt(
      this.variables.map((variable, k) => this.point[variable] + (steps[k] * spans[k]) / 2),
    );
  }

  /**
   * A pointer's pixel, drawn toward the nearest corner. The pull ends halfway to the next corner at the latest.
   * @param {number[]} pixel
   */
  attracted(pixel) {
    const nearest = least(range(this.pixels.length), (i) => distance(this.pixels[i], pixel));
    const corner = this.pixels[nearest];
    const toOthers = this.pixels.filter((_, i) => i !== nearest).map((other) => distance(other, corner) / 2);
    const reach = Math.min(MAGNET.reach, ...toOthers);
    const hold = (reach * MAGNET.hold) / MAGNET.reach;
    const gap = distance(corner, pixel);
    if (gap >= reach) return pixel;
    return gap <= hold ? corner : between(corner, pixel, (reach * (gap - hold)) / (reach - hold) / gap);
  }
}
