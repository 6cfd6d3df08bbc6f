// The passes that look for a stage's samples nearest to a point. Every plan makes one for each obstacle and stage, so
// the common cases have loops of their own.
import { runDistance } from '../math/vector.js';
import type { Scatter } from './scatter.js';
import type { Tail } from './tail.js';

/** Leaves the second smallest squared distance in `result[0]`, and the smallest in `result[1]`. */
export function twoNearestInPlane(scatter: Scatter, stage: number, point: Float64Array, result: Float64Array): void {
  const { count, ranking, means } = scatter;
  const x = point[0];
  const y = point[1];
  let first = Infinity;
  let second = Infinity;
  if (ranking) {
    const { points, radii } = ranking;
    const offX = x - means[2 * stage - 2];
    const offY = y - means[2 * stage - 1];
    const fromMean = Math.sqrt(offX * offX + offY * offY);
    for (let at = (stage - 1) * count, end = at + count; at < end; at++) {
      const least = fromMean - radii[at];
      if (least > 0 && least * least >= second) break;
      const dx = x - points[2 * at];
      const dy = y - points[2 * at + 1];
      const square = dx * dx + dy * dy;
      if (square < second) {
        second = square < first ? first : square;
        if (square < first) first = square;
      }
    }
  } else {
    const { points } = scatter;
    for (let from = (stage - 1) * count * 2, end = from + count * 2; from < end; from += 2) {
      const dx = x - points[from];
      const dy = y - points[from + 1];
      const square = dx * dx + dy * dy;
      if (square < second) {
        second = square < first ? first : square;
        if (square < first) first = square;
      }
    }
  }
  result[0] = second;
  result[1] = first;
}

/** Offers the squared distances to a tail that was just opened. */
export function offerSquares(scatter: Scatter, stage: number, point: Float64Array, tail: Tail): void {
  const { count, dimension, ranking } = scatter;
  const { points } = ranking ?? scatter;
  const first = (stage - 1) * count;
  const fromMean = ranking ? runDistance(point, 0, scatter.means, (stage - 1) * dimension, dimension) : 0;
  const x = point[0];
  const y = dimension > 1 ? point[1] : 0;
  const z = dimension > 2 ? point[2] : 0;
  for (let at = first, from = first * dimension, edge = Infinity; at < first + count; at++, from += dimension) {
    const least = ranking ? fromMean - ranking.radii[at] : 0;
    if (least > 0 && least * least >= edge) return;
    const dx = x - points[from];
    const dy = dimension > 1 ? y - points[from + 1] : 0;
    const dz = dimension > 2 ? z - points[from + 2] : 0;
    let square = dx * dx + dy * dy + dz * dz;
    for (let i = 3; i < dimension; i++) square += (point[i] - points[from + i]) ** 2;
    if (square < edge) edge = tail.replaceEdge(square, ranking ? ranking.samples[at] : at - first);
  }
}

/** A convex shape's distance has a tangent at the samples' mean, `atMean` and `normal`, which is below every sample's. */
export function fillTangents(
  { points, means, count, dimension }: Scatter,
  stage: number,
  atMean: number,
  normal: Float64Array,
  result: Float64Array,
): void {
  const mean = (stage - 1) * dimension;
  let from = mean * count;
  if (dimension === 2) {
    const normalX = normal[0];
    const normalY = normal[1];
    const x = means[mean];
    const y = means[mean + 1];
    for (let sample = 0; sample < count; sample++, from += 2) {
      result[sample] = atMean + normalX * (x - points[from]) + normalY * (y - points[from + 1]);
    }
    return;
  }
  for (let sample = 0; sample < count; sample++) {
    let bound = atMean;
    for (let i = 0; i < dimension; i++) bound += normal[i] * (means[mean + i] - points[from++]);
    result[sample] = bound;
  }
}

/** Any shape's distance changes no faster than the sample's place. */
export function fillCones(scatter: Scatter, stage: number, atMean: number, result: Float64Array): void {
  const { points, means, count, dimension } = scatter;
  const mean = (stage - 1) * dimension;
  for (let sample = 0, from = mean * count; sample < count; sample++, from += dimension) {
    result[sample] = atMean - runDistance(points, from, means, mean, dimension);
  }
}
