// Distances from a robot's box to what is really there. None of this is the planner's geometry.

/** The centre's x and y, the heading, and half of the length and of the width. */
export type Box = readonly [x: number, y: number, heading: number, halfLength: number, halfWidth: number];

/** Signed distance from a box to a point. */
export function toPoint([x, y, heading, halfLength, halfWidth]: Box, pointX: number, pointY: number): number {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const along = Math.abs(cos * (pointX - x) + sin * (pointY - y)) - halfLength;
  const across = Math.abs(cos * (pointY - y) - sin * (pointX - x)) - halfWidth;
  return along > 0 && across > 0 ? Math.hypot(along, across) : Math.max(along, across);
}

function gapBeyondSides(box: Box, other: Box): number {
  const [cos, sin] = [Math.cos(box[2]), Math.sin(box[2])];
  const [x, y] = [other[0] - box[0], other[1] - box[1]];
  const [parallel, square] = [Math.abs(Math.cos(other[2] - box[2])), Math.abs(Math.sin(other[2] - box[2]))];
  return Math.max(
    Math.abs(cos * x + sin * y) - box[3] - parallel * other[3] - square * other[4],
    Math.abs(cos * y - sin * x) - box[4] - square * other[3] - parallel * other[4],
  );
}

/** At most the distance between two boxes, and above 0 exactly when they are apart. */
export function toBox(one: Box, other: Box): number {
  return Math.max(gapBeyondSides(one, other), gapBeyondSides(other, one));
}

/** A ROS map whose grid is square to the axes. */
export interface Cells {
  resolution: number;
  origin: number[];
  cells: ArrayLike<number>[];
}

/** The same to every cell that is not free, or `most` if that is less. */
export function toCells(box: Box, { resolution, origin, cells }: Cells, most: number): number {
  const reach = Math.hypot(box[3], box[4]) + most;
  const [left, right, bottom, top] = [0, 1].flatMap((axis) =>
    [-reach, reach].map((out) => Math.floor((box[axis] + out - origin[axis]) / resolution)),
  );
  for (let row = Math.max(0, bottom); row <= top && row < cells.length; row++) {
    for (let column = Math.max(0, left); column <= right && column < cells[row].length; column++) {
      if (cells[row][column] === 0) continue;
      const [x, y] = [origin[0] + (column + 0.5) * resolution, origin[1] + (row + 0.5) * resolution];
      most = Math.min(most, toBox(box, [x, y, 0, resolution / 2, resolution / 2]));
    }
  }
  return most;
}
