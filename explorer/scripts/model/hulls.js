// Convex hulls of points whose coordinates are of size 1.

import { distance, dot, least, minus } from "./lists.js";

/** @typedef {{ corners: number[][], normal: number[], isOutermost: boolean }} Face */
/** @typedef {{ ends: number[][], normals: number[][] }} Edge */

/** Well above the rounding of the outline's single precision. */
const FLAT = 1e-5;

/** No face of a hull is square to this direction, so the furthest point along it is a corner. */
const SKEW = [1, Math.SQRT2, Math.PI];

/** @type {(p: number[], q: number[]) => number[]} */
const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

/** @param {number[][]} sorted */
function oneSide(sorted) {
  const path = [];
  for (const p of sorted) {
    while (path.length > 1) {
      const [a, b] = path.slice(-2);
      if ((b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])) break;
      path.pop();
    }
    path.push(p);
  }
  return path;
}

/**
 * The corners in order: the lower side, then the upper.
 * @param {number[][]} points
 */
export function planarHull(points) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  return [...oneSide(sorted), ...oneSide([...sorted].reverse())];
}

/** @type {(...corners: number[][]) => Face} */
function triangle(...corners) {
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  const size = Math.hypot(...normal);
  return { corners, normal: normal.map((value) => value / size), isOutermost: false };
}

/** @type {(face: Face, point: number[]) => number} */
const height = ({ normal, corners }, point) => dot(normal, point) - dot(normal, corners[0]);

/** @param {Face} face */
const sides = ({ corners }) => corners.map((p, k) => [p, corners[(k + 1) % 3]]);

/** @type {(face: Face, p: number[], q: number[]) => boolean} */
const hasSide = ({ corners }, p, q) => corners.includes(p) && corners[(corners.indexOf(p) + 1) % 3] === q;

/**
 * Quickhull: push each face out to the point that is furthest above it.
 * @param {number[][]} points
 * @returns {Face[]}
 */
function solidFaces(points) {
  const a = least(points, (p) => dot(p, SKEW));
  const b = least(points, (p) => -distance(p, a));
  const c = least(points, (p) => -Math.hypot(...cross(minus(p, a), minus(b, a))));
  let faces = [triangle(a, b, c), triangle(a, c, b)];
  if (!points.some((p) => Math.abs(height(faces[0], p)) > FLAT)) return [];
  while (true) {
    const face = faces.find((other) => !other.isOutermost);
    if (!face) return faces;
    face.isOutermost = true;
    const apex = least(points, (p) => -height(face, p));
    if (!(height(face, apex) > FLAT)) continue;
    const seen = faces.filter((other) => height(other, apex) > FLAT);
    const rim = seen.flatMap(sides).filter(([p, q]) => !seen.some((other) => hasSide(other, q, p)));
    faces = [...faces.filter((other) => !seen.includes(other)), ...rim.map(([p, q]) => triangle(p, q, apex))];
  }
}

/**
 * The edges of a solid, each with the outward normals of its two faces. There are none if the points are flat.
 * @type {(points: number[][]) => Edge[]}
 */
export function solidEdges(points) {
  const faces = solidFaces(points);
  return faces.flatMap((face, i) =>
    sides(face).flatMap(([p, q]) => {
      const other = faces.slice(0, i).find((candidate) => hasSide(candidate, q, p));
      if (!other || dot(face.normal, other.normal) >= 1 - FLAT) return [];
      return [{ ends: [p, q], normals: [face.normal, other.normal] }];
    }),
  );
}
