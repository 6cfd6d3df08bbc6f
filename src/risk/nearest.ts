// The passes that look for a stage's samples nearest to a position, `path[at...]`. Every plan makes one for each
// obstacle and stage, so the common cases have loops of their own.

/** What the passes read of a cloud. */
interface Samples {
  readonly points: Float64Array;
  readonly centres: Float64Array;
  readonly count: number;
  readonly measure: { readonly dimension: number };
}

/** Leaves the second smallest squared distance in `result[0]`, and the smallest in `result[1]`. */
export function twoNearestInPlane(
  cloud: Samples,
  stage: number,
  path: Float64Array,
  at: number,
  result: Float64Array,
): void {
  const { points, count } = cloud;
  const x = path[at];
  const y = path[at + 1];
  let first = Infinity;
  let second = Infinity;
  for (let from = (stage - 1) * count * 2, end = from + count * 2; from < end; from += 2) {
    const dx = x - points[from];
    const dy = y - points[from + 1];
    const square = dx * dx + dy * dy;
    if (square < second) {
      second = square < first ? first : square;
      if (square < first) first = square;
    }
  }
  result[0] = second;
  result[1] = first;
}

export function twoNearestInSpace(
  cloud: Samples,
  stage: number,
  path: Float64Array,
  at: number,
  result: Float64Array,
): void {
  const { points, count } = cloud;
  const x = path[at];
  const y = path[at + 1];
  const z = path[at + 2];
  let first = Infinity;
  let second = Infinity;
  for (let from = (stage - 1) * count * 3, end = from + count * 3; from < end; from += 3) {
    const dx = x - points[from];
    const dy = y - points[from + 1];
    const dz = z - points[from + 2];
    const square = dx * dx + dy * dy + dz * dz;
    if (square < second) {
      second = square < first ? first : square;
      if (square < first) first = square;
    }
  }
  result[0] = second;
  result[1] = first;
}

/** Every sample's squared distance. */
export function fillSquares(cloud: Samples, stage: number, path: Float64Array, at: number, result: Float64Array): void {
  const { points, count } = cloud;
  const { dimension } = cloud.measure;
  let from = (stage - 1) * count * dimension;
  if (dimension === 2) {
    const x = path[at];
    const y = path[at + 1];
    for (let sample = 0; sample < count; sample++, from += 2) {
      const dx = x - points[from];
      const dy = y - points[from + 1];
      result[sample] = dx * dx + dy * dy;
    }
    return;
  }
  for (let sample = 0; sample < count; sample++) {
    let square = 0;
    for (let i = 0; i < dimension; i++) {
      const difference = path[at + i] - points[from++];
      square += difference * difference;
    }
    result[sample] = square;
  }
}

/** The distance is convex, so its tangent at the samples' centre, `atCentre` and `normal`, is below every sample's. */
export function fillTangents(
  cloud: Samples,
  stage: number,
  atCentre: number,
  normal: Float64Array,
  result: Float64Array,
): void {
  const { points, centres, count } = cloud;
  const { dimension } = cloud.measure;
  const centre = (stage - 1) * dimension;
  let from = centre * count;
  if (dimension === 2) {
    const normalX = normal[0];
    const normalY = normal[1];
    const x = centres[centre];
    const y = centres[centre + 1];
    for (let sample = 0; sample < count; sample++, from += 2) {
      result[sample] = atCentre + normalX * (x - points[from]) + normalY * (y - points[from + 1]);
    }
    return;
  }
  for (let sample = 0; sample < count; sample++) {
    let bound = atCentre;
    for (let i = 0; i < dimension; i++) bound += normal[i] * (centres[centre + i] - points[from++]);
    result[sample] = bound;
  }
}
