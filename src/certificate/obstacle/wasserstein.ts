import { Assignment } from './assignment.js';

/** The exact solution takes cubic time, so larger sets are halved first. */
const MOST_EXACT_POINTS = 128;

export type Points = readonly (readonly number[])[];

function exactCost(many: Points, few: Points, order: number): number {
  const costs = new Float64Array(many.length * few.length);
  many.forEach((source, i) => {
    for (let j = 0; j < few.length; j++) {
      let square = 0;
      for (let axis = 0; axis < source.length; axis++) square += (source[axis] - few[j][axis]) ** 2;
      costs[i * few.length + j] = order === 1 ? square : square ** order;
    }
  });
  return new Assignment(costs, few.length).solve();
}

function widestAxis(points: Points): number {
  const spreads = points[0].map((_, axis) => {
    const mean = points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    return points.reduce((sum, point) => sum + (point[axis] - mean) ** 2, 0);
  });
  return spreads.indexOf(Math.max(...spreads));
}

function transportCost(many: Points, few: Points, order: number): number {
  if (few.length <= MOST_EXACT_POINTS) return exactCost(many, few, order);
  const axis = widestAxis(few);
  const [sortedMany, sortedFew] = [many, few].map((points) => points.toSorted((a, b) => a[axis] - b[axis]));
  const half = Math.floor(few.length / 2);
  const share = half * (many.length / few.length);
  return (
    transportCost(sortedMany.slice(0, share), sortedFew.slice(0, half), order) +
    transportCost(sortedMany.slice(share), sortedFew.slice(half), order)
  );
}

/**
 * The Wasserstein distance of order 2p between two sets of equally likely points, where `many` has a whole multiple of
 * the points of `few`. It is exact while `few` has at most 128, and beyond that the cost of a good plan, so never too small.
 */
export function wasserstein(many: Points, few: Points, order: number): number {
  // At unit size, high powers of the distances neither overflow nor vanish.
  const [origin] = few;
  const extentOf = (most: number, point: readonly number[]): number =>
    point.reduce((largest, entry, axis) => Math.max(largest, Math.abs(entry - origin[axis])), most);
  const extent = many.reduce(extentOf, few.reduce(extentOf, 0));
  if (extent === 0) return 0;
  const shrink = (point: readonly number[]): number[] => point.map((entry, axis) => (entry - origin[axis]) / extent);
  return extent * (transportCost(many.map(shrink), few.map(shrink), order) / many.length) ** (1 / (2 * order));
}
