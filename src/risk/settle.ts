// Filling one stage of a cloud. A single pass copies the samples, takes off the robot's deviations, and sums for their
// centre and scatter. The sums run from the first sample, so that they keep their digits far from the origin.
// Each function returns a bound on the size of the coordinates, which is NaN if one of them is not a number.
import type { Cloud } from './cloud.js';

function closePlanar(
  cloud: Cloud,
  stage: number,
  pivotX: number,
  pivotY: number,
  sumX: number,
  sumY: number,
  squares: number,
): number {
  const { centres, count } = cloud;
  centres[2 * stage - 2] = pivotX + sumX / count;
  centres[2 * stage - 1] = pivotY + sumY / count;
  cloud.setScatter(stage, squares - (sumX * sumX + sumY * sumY) / count);
  return Math.abs(pivotX) + Math.abs(pivotY) + Math.sqrt(squares);
}

function settlePlanarStage(
  cloud: Cloud,
  stage: number,
  source: Float64Array,
  from: number,
  deviations: Float64Array,
): number {
  const { points, count } = cloud;
  const pivotX = source[from];
  const pivotY = source[from + 1];
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let at = 0, to = (stage - 1) * count * 2; at < 2 * count; at += 2) {
    const dx = (points[to++] = source[from++] - deviations[at]) - pivotX;
    const dy = (points[to++] = source[from++] - deviations[at + 1]) - pivotY;
    sumX += dx;
    sumY += dy;
    squares += dx * dx + dy * dy;
  }
  return closePlanar(cloud, stage, pivotX, pivotY, sumX, sumY, squares);
}

/** From `source[from...]`, which may be the cloud's own points. */
export function settleStage(
  cloud: Cloud,
  stage: number,
  source: Float64Array,
  from: number,
  deviations: Float64Array,
): number {
  const { points, centres, count } = cloud;
  const { dimension } = cloud.measure;
  if (dimension === 2) return settlePlanarStage(cloud, stage, source, from, deviations);
  const length = count * dimension;
  const to = (stage - 1) * length;
  let scatter = 0;
  let size = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const pivot = source[from + axis];
    let sum = 0;
    let squares = 0;
    for (let at = axis; at < length; at += dimension) {
      const coordinate = source[from + at] - deviations[at];
      points[to + at] = coordinate;
      sum += coordinate - pivot;
      squares += (coordinate - pivot) * (coordinate - pivot);
    }
    centres[(stage - 1) * dimension + axis] = pivot + sum / count;
    scatter += squares - (sum * sum) / count;
    size += Math.abs(pivot) + Math.sqrt(squares);
  }
  cloud.setScatter(stage, scatter);
  return size;
}

/** From a list of points of any dimension. */
export function settleNested(
  cloud: Cloud,
  stage: number,
  list: ArrayLike<unknown>[],
  deviations: Float64Array,
): number {
  const { points, count } = cloud;
  const { dimension } = cloud.measure;
  const first = (stage - 1) * count * dimension;
  for (let sample = 0, to = first; sample < count; sample++) {
    const point = list[sample];
    if (point?.length !== dimension) return NaN;
    for (let i = 0; i < dimension; i++) {
      const coordinate = point[i];
      if (typeof coordinate !== 'number') return NaN;
      points[to++] = coordinate;
    }
  }
  return settleStage(cloud, stage, points, first, deviations);
}

/** From a list of points in the plane. This is the largest part of a typical call, hence a loop of its own. */
export function settlePlanarLists(
  cloud: Cloud,
  stage: number,
  list: ArrayLike<unknown>[],
  deviations: Float64Array,
): number {
  const { points, count } = cloud;
  const pivotX = list[0]?.[0];
  const pivotY = list[0]?.[1];
  if (typeof pivotX !== 'number' || typeof pivotY !== 'number') return NaN;
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let sample = 0, to = (stage - 1) * count * 2; sample < count; sample++) {
    const point = list[sample];
    if (point?.length !== 2) return NaN;
    const givenX = point[0];
    const givenY = point[1];
    if (typeof givenX !== 'number' || typeof givenY !== 'number') return NaN;
    const x = givenX - deviations[2 * sample];
    const y = givenY - deviations[2 * sample + 1];
    points[to++] = x;
    points[to++] = y;
    sumX += x - pivotX;
    sumY += y - pivotY;
    squares += (x - pivotX) * (x - pivotX) + (y - pivotY) * (y - pivotY);
  }
  return closePlanar(cloud, stage, pivotX, pivotY, sumX, sumY, squares);
}
