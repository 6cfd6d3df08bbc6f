// Filling one stage of a scatter. A single pass copies the samples, takes off the robot's deviations, and sums for their
// centre and size. The sums run from the first sample, so that they keep their digits far from the origin.
// Each function returns a bound on the size of the coordinates, which is NaN if one of them is not a number.
// This is the largest part of a typical call, so the plane and space have loops of their own.
import type { Scatter } from './scatter.js';

/** Records a stage's centre along one axis, and returns that axis's part of the squares that the centre explains. */
function setCentre(scatter: Scatter, stage: number, axis: number, pivot: number, sum: number): number {
  const mean = sum / scatter.count;
  scatter.means[(stage - 1) * scatter.dimension + axis] = pivot + mean;
  return mean * sum;
}

function closePlanar(
  scatter: Scatter,
  stage: number,
  pivotX: number,
  pivotY: number,
  sumX: number,
  sumY: number,
  squares: number,
): number {
  scatter.setSquares(
    stage,
    squares - setCentre(scatter, stage, 0, pivotX, sumX) - setCentre(scatter, stage, 1, pivotY, sumY),
  );
  return Math.abs(pivotX) + Math.abs(pivotY) + Math.sqrt(squares);
}

function loadPlanarStage(scatter: Scatter, stage: number, source: Float64Array, from: number): number {
  const { points, deviations, count } = scatter;
  const pivotX = source[from];
  const pivotY = source[from + 1];
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let at = (stage - 1) * count * 2, end = at + count * 2; at < end; at += 2, from += 2) {
    const dx = (points[at] = source[from] - deviations[at]) - pivotX;
    const dy = (points[at + 1] = source[from + 1] - deviations[at + 1]) - pivotY;
    sumX += dx;
    sumY += dy;
    squares += dx * dx + dy * dy;
  }
  return closePlanar(scatter, stage, pivotX, pivotY, sumX, sumY, squares);
}

/** From `source[from...]`, which may be the scatter's own points. */
export function loadStage(scatter: Scatter, stage: number, source: Float64Array, from: number): number {
  const { points, deviations, count } = scatter;
  const { dimension } = scatter;
  if (dimension === 2) return loadPlanarStage(scatter, stage, source, from);
  const length = count * dimension;
  const to = (stage - 1) * length;
  let total = 0;
  let size = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const pivot = source[from + axis];
    let sum = 0;
    let squares = 0;
    for (let at = axis; at < length; at += dimension) {
      const offset = (points[to + at] = source[from + at] - deviations[to + at]) - pivot;
      sum += offset;
      squares += offset * offset;
    }
    total += squares - setCentre(scatter, stage, axis, pivot, sum);
    size += Math.abs(pivot) + Math.sqrt(squares);
  }
  scatter.setSquares(stage, total);
  return size;
}

/** From a list of `count` points. It throws a `TypeError` at a point that is null: a test for that costs a fifth more. */
type ListReader = (scatter: Scatter, stage: number, list: readonly ArrayLike<unknown>[]) => number;

const loadPlanarList: ListReader = (scatter, stage, list) => {
  const { points, deviations } = scatter;
  const pivotX = Number(list[0][0]);
  const pivotY = Number(list[0][1]);
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let sample = 0, count = list.length, at = (stage - 1) * count * 2; sample < count; sample++, at += 2) {
    const point = list[sample];
    if (point.length !== 2) return NaN;
    const x = point[0];
    const y = point[1];
    if (typeof x !== 'number' || typeof y !== 'number') return NaN;
    const dx = (points[at] = x - deviations[at]) - pivotX;
    const dy = (points[at + 1] = y - deviations[at + 1]) - pivotY;
    sumX += dx;
    sumY += dy;
    squares += dx * dx + dy * dy;
  }
  return closePlanar(scatter, stage, pivotX, pivotY, sumX, sumY, squares);
};

const loadSpatialList: ListReader = (scatter, stage, list) => {
  const { points, deviations } = scatter;
  const pivotX = Number(list[0][0]);
  const pivotY = Number(list[0][1]);
  const pivotZ = Number(list[0][2]);
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let squares = 0;
  for (let sample = 0, count = list.length, at = (stage - 1) * count * 3; sample < count; sample++, at += 3) {
    const point = list[sample];
    if (point.length !== 3) return NaN;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') return NaN;
    const dx = (points[at] = x - deviations[at]) - pivotX;
    const dy = (points[at + 1] = y - deviations[at + 1]) - pivotY;
    const dz = (points[at + 2] = z - deviations[at + 2]) - pivotZ;
    sumX += dx;
    sumY += dy;
    sumZ += dz;
    squares += dx * dx + dy * dy + dz * dz;
  }
  const explained = setCentre(scatter, stage, 0, pivotX, sumX) + setCentre(scatter, stage, 1, pivotY, sumY);
  scatter.setSquares(stage, squares - explained - setCentre(scatter, stage, 2, pivotZ, sumZ));
  return Math.abs(pivotX) + Math.abs(pivotY) + Math.abs(pivotZ) + Math.sqrt(squares);
};

const loadAnyList: ListReader = (scatter, stage, list) => {
  const { points } = scatter;
  const { dimension } = scatter;
  const first = (stage - 1) * list.length * dimension;
  for (let sample = 0, to = first; sample < list.length; sample++) {
    const point = list[sample];
    if (point.length !== dimension) return NaN;
    for (let i = 0; i < dimension; i++) {
      const coordinate = point[i];
      if (typeof coordinate !== 'number') return NaN;
      points[to++] = coordinate;
    }
  }
  return loadStage(scatter, stage, points, first);
};

/** From a list of `scatter.count` points, or from anything else, which gives NaN. */
export function loadList(scatter: Scatter, stage: number, list: unknown): number {
  if (!Array.isArray(list) || list.length !== scatter.count) return NaN;
  const { dimension } = scatter;
  try {
    if (dimension === 2) return loadPlanarList(scatter, stage, list);
    return dimension === 3 ? loadSpatialList(scatter, stage, list) : loadAnyList(scatter, stage, list);
  } catch {
    return NaN;
  }
}
