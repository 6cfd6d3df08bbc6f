import { Band } from './band.js';
import { gapBetween } from './find-way.js';
import type { FreeSpace } from './free-space.js';
import type { Point } from './lattice.js';
import { GOAL_TOLERANCE, ROOM_WEIGHT, SMOOTHING_ROUNDS, SMOOTHING_STEPS } from './tuning.js';

/** What a smooth line should be like. The directions at its ends, in radians, are free unless they are given. */
export interface Bending {
  /** Metres over which a bend is spread. */
  readonly length: number;
  readonly first?: number;
  readonly last?: number;
}

/** A point remembers the last wall on each side of the disc, and on each side of the body's front and of its back. */
const WALLS = 6;
/** A wall is its clearance when no point has moved, and the derivatives by the moves of three points. */
const WALL = 4;

/** Points along a line, at equal steps of at most `spacing`. */
export function spaceEvenly(points: readonly Point[], spacing: number): Point[] {
  const lengths = points.slice(1).map((point, i) => gapBetween(points[i], point));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const count = Math.ceil(total / spacing);
  const even = [points[0]];
  for (let i = 1, segment = 0, passed = 0; i < count; i++) {
    while (passed + lengths[segment] < (i * total) / count) passed += lengths[segment++];
    const share = ((i * total) / count - passed) / lengths[segment];
    const [from, to] = [points[segment], points[segment + 1]];
    even.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
  }
  return count > 0 ? [...even, points[points.length - 1]] : even;
}

/** An elastic band: each point moves across the line, to lessen its length, its bending and the room that it lacks. */
class Elastic {
  private readonly count: number;
  private readonly spacing: number;
  private readonly normals: Float64Array;
  private readonly moves: Float64Array;
  private readonly trial: Float64Array;
  private readonly walls: Float64Array;
  private readonly weights: Float64Array;
  /** The clearance below which a point's walls weigh more at each step. */
  private readonly floors: Float64Array;
  private readonly shapeTerms: Band;
  private readonly allTerms: Band;

  constructor(
    private readonly space: FreeSpace,
    private readonly points: readonly Point[],
    bending: Bending,
  ) {
    const count = (this.count = points.length);
    this.spacing = gapBetween(points[0], points[1]);
    this.normals = new Float64Array(2 * count);
    for (let i = 1; i < count - 1; i++) {
      const length = gapBetween(points[i - 1], points[i + 1]) || 1;
      this.normals[2 * i] = (points[i - 1][1] - points[i + 1][1]) / length;
      this.normals[2 * i + 1] = (points[i + 1][0] - points[i - 1][0]) / length;
    }
    [this.moves, this.trial, this.floors] = [count, count, count].map((length) => new Float64Array(length));
    this.walls = new Float64Array(count * WALLS * WALL);
    for (let at = 0; at < this.walls.length; at += WALL) this.walls[at] = Infinity;
    this.weights = new Float64Array(count).fill(ROOM_WEIGHT * Math.max(1, bending.length / this.spacing / 4));
    [this.shapeTerms, this.allTerms] = [new Band(count), new Band(count)];
    this.addShapeTerms(bending);
  }

  relax(): Point[] {
    const { moves, trial, count } = this;
    for (let step = 0; step < SMOOTHING_STEPS; step++) {
      for (let i = 1; i < count - 1; i++) this.measure(i, step === 0);
      // The second solve sees the walls that the first would run into.
      trial.set(moves);
      for (let solve = 0; solve < 2; solve++) this.solve(solve === 0 ? moves : trial);
      let largest = 0;
      for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(trial[i] - moves[i]));
      // No point may get to the far side of a wall.
      const share = Math.min(1, Math.max(this.space.size, this.spacing) / largest);
      for (let i = 0; i < count; i++) moves[i] += share * (trial[i] - moves[i]);
      if (largest < this.spacing / 64) break;
    }
    return this.points.map((_, i) => [this.at(i, 0), this.at(i, 1)]);
  }

  private at(i: number, axis: number): number {
    return this.points[i][axis] + this.moves[i] * this.normals[2 * i + axis];
  }

  private addShapeTerms({ length, first, last }: Bending): void {
    const { points, normals, shapeTerms, count, spacing } = this;
    const stiffness = (length / spacing) ** 2;
    for (let axis = 0; axis < 2; axis++) {
      for (let i = 0; i < count - 1; i++) {
        const [here, next] = [normals[2 * i + axis], normals[2 * i + 2 + axis]];
        const step = points[i + 1][axis] - points[i][axis];
        shapeTerms.add(i, 1, step, -here, next, 0);
        const direction = i === 0 ? first : i === count - 2 ? last : undefined;
        if (direction !== undefined) {
          shapeTerms.add(i, 2 * stiffness, step - spacing * (axis ? Math.sin : Math.cos)(direction), -here, next, 0);
        }
        if (i === 0) continue;
        const bend = step - points[i][axis] + points[i - 1][axis];
        shapeTerms.add(i - 1, stiffness, bend, normals[2 * i - 2 + axis], -2 * here, next);
      }
    }
  }

  private measure(i: number, isFirst: boolean): void {
    const { space, floors } = this;
    const x = this.at(i, 0);
    const y = this.at(i, 1);
    const room = space.room(x, y, space.comfort + space.overhang + 2 * space.size);
    if (isFirst) floors[i] = Math.min(room, space.comfort) / 2;
    if (room >= space.comfort + space.overhang + 2 * space.size) return;
    let least = space.clearance(x, y);
    this.remember(i, 0, least);
    if (space.hull && room < space.comfort + space.overhang + space.size) {
      const facing = Math.atan2(this.at(i + 1, 1) - this.at(i - 1, 1), this.at(i + 1, 0) - this.at(i - 1, 0));
      const clearance = space.bodyClearance(x, y, facing);
      this.remember(i, space.gradient[2] > 0 ? 2 : 4, clearance);
      least = Math.min(least, clearance + floors[i] / 2);
    }
    if (least < floors[i]) this.weights[i] *= 4;
  }

  /** Keeps the tangent of the clearance that was just measured. */
  private remember(i: number, kind: number, clearance: number): void {
    const { normals, moves, walls } = this;
    const { gradient } = this.space;
    const across = gradient[0] * normals[2 * i] + gradient[1] * normals[2 * i + 1];
    const turn = gradient[2] / (2 * this.spacing);
    const at = (i * WALLS + kind + (across > 0 ? 1 : 0)) * WALL;
    walls[at] = clearance - across * moves[i] - turn * (moves[i + 1] - moves[i - 1]);
    walls[at + 1] = -turn;
    walls[at + 2] = across;
    walls[at + 3] = turn;
  }

  /** Solves with the walls that leave too little room, now or after `moves`. */
  private solve(moves: Float64Array): void {
    const { allTerms, walls, count } = this;
    const { comfort } = this.space;
    allTerms.copy(this.shapeTerms);
    for (let i = 1; i < count - 1; i++) {
      for (let at = i * WALLS * WALL; at < (i + 1) * WALLS * WALL; at += WALL) {
        if (walls[at] === Infinity || Math.min(this.after(at, i, moves), this.after(at, i, this.moves)) >= comfort)
          continue;
        allTerms.add(i - 1, this.weights[i], walls[at] - comfort, walls[at + 1], walls[at + 2], walls[at + 3]);
      }
    }
    allTerms.solve(this.trial);
  }

  private after(at: number, i: number, moves: Float64Array): number {
    const { walls } = this;
    return walls[at] + walls[at + 1] * moves[i - 1] + walls[at + 2] * moves[i] + walls[at + 3] * moves[i + 1];
  }
}

/** Whether the disc can follow a line, but for what it lacks at the ends. */
function isPassable(space: FreeSpace, points: readonly Point[]): boolean {
  const rooms = points.map(([x, y], i) =>
    space.room(x, y, space.size + gapBetween(points[i], points[i + 1] ?? points[0])),
  );
  const tolerance = (GOAL_TOLERANCE / 8) * space.size;
  let [first, last] = [0, points.length - 1];
  const floors = [rooms[first], rooms[last]].map((room) => Math.min(room, 0) - tolerance);
  while (first < last && rooms[first] < 0) first++;
  while (first < last && rooms[last] < 0) last--;
  return points.slice(1).every(([x, y], i) => {
    const floor = Math.min(i < first ? floors[0] : 0, i >= last ? floors[1] : 0, -tolerance);
    return space.joins(...points[i], rooms[i], x, y, rooms[i + 1], floor);
  });
}

/** A smooth line with the same ends, on the same side of everything. Undefined if none was found that is passable. */
export function smooth(
  space: FreeSpace,
  way: readonly Point[],
  bending: Bending,
  spacing: number,
): Point[] | undefined {
  const lines = [spaceEvenly(way, spacing)];
  for (let round = 0; round < SMOOTHING_ROUNDS && lines[0].length > 3; round++) {
    lines.unshift(spaceEvenly(new Elastic(space, lines[0], bending).relax(), spacing));
  }
  return lines.find((line) => isPassable(space, line));
}
