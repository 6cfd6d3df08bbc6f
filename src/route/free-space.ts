import type { Footprint } from '../geometry/footprint/footprint.js';
import { MapShape } from '../geometry/map/map-shape.js';
import type { Shape } from '../geometry/shape.js';
import { discRound } from '../geometry/union.js';
import { COMFORT, MOST_HALVINGS, SHORTEST_STEP, SLACK } from './tuning.js';

/** Something that stands still. */
export interface Barrier {
  readonly shape: Shape;
  /** Where the shape's origin lies. */
  readonly x: number;
  readonly y: number;
  /** Metres that the robot's body keeps from it. */
  readonly margin: number;
  /** What the caller knows it by. */
  readonly id: number;
}

/** The robot's position must meet x * normalX + y * normalY <= offset. The normal has unit length. */
export type Fence = readonly [normalX: number, normalY: number, offset: number];

/** A body whose heading is `turn` more than the direction that the robot faces along its route, or else always 0. */
export interface Hull {
  readonly footprint: Footprint;
  readonly turn?: number;
}

/**
 * Where in the plane a robot may be. A clearance is the room to spare, in metres: that of a disc as wide as the robot,
 * or that of its body at a pose.
 */
export class FreeSpace {
  /** The scale of all that a route does: half the robot's width, and the least margin. */
  readonly size: number;
  readonly comfort: number;
  /** How much farther the body reaches than the disc. */
  readonly overhang: number;
  /** The last clearance's derivatives by x, y and heading, and the barrier that it came from, unless a fence. */
  readonly gradient = new Float64Array(3);
  nearest: Barrier | undefined = undefined;
  private readonly halfWidth: number;
  private readonly rigid?: Hull;
  private readonly slack: number;
  /** Per barrier: the x, y and radius of a disc round it. */
  readonly discs: Float64Array;
  private readonly point = new Float64Array(2);
  private readonly normal = new Float64Array(2);
  private readonly pose = new Float64Array(3);
  private readonly slope = new Float64Array(3);

  /** `margin` stands in when there are no barriers. */
  constructor(
    readonly barriers: readonly Barrier[],
    readonly fences: readonly Fence[],
    margin: number,
    readonly hull?: Hull,
  ) {
    const halfWidth = Math.max(...[1, -1].map((side) => hull?.footprint.support([0, side], hull.turn ?? 0) ?? 0));
    // A body that never turns is measured itself, in place of the disc.
    this.rigid = hull?.turn === undefined ? hull : undefined;
    this.halfWidth = this.rigid ? 0 : halfWidth;
    this.overhang = hull && !this.rigid ? hull.footprint.reach - halfWidth : 0;
    this.size = halfWidth + (barriers.length > 0 ? Math.min(...barriers.map((one) => one.margin)) : margin);
    this.comfort = COMFORT * this.size;
    this.slack = SLACK * this.size;
    this.discs = Float64Array.from(
      barriers.flatMap(({ shape, x, y }) => discRound(shape).map((entry, i) => entry + [x, y, 0][i])),
    );
  }

  /** The disc's clearance, or `most` if that is less. It sets no gradient, and in a wall it is not the full depth. */
  room(x: number, y: number, most: number): number {
    const { barriers, point } = this;
    if (this.rigid) return Math.min(most, this.clearance(x, y));
    let least = this.toFences(x, y, most);
    for (let i = 0; i < barriers.length; i++) {
      const { shape, margin } = barriers[i];
      const kept = margin + this.halfWidth + this.slack;
      if (this.isBeyond(i, x, y, least + kept)) continue;
      point[0] = x - barriers[i].x;
      point[1] = y - barriers[i].y;
      const distance = shape instanceof MapShape ? shape.room(point, least + kept) : shape.distance(point);
      if (distance < least + kept) least = distance - kept;
    }
    return least;
  }

  clearance(x: number, y: number): number {
    return this.measure(x, y, 0, this.rigid);
  }

  /** The body's clearance when the robot faces a direction. */
  bodyClearance(x: number, y: number, facing: number): number {
    return this.measure(x, y, facing, this.hull);
  }

  /** The same, but where that is plainly above `enough`, any number that is too. */
  bodyRoom(x: number, y: number, facing: number, enough: number): number {
    const room = this.room(x, y, enough + this.overhang + this.size) - this.overhang;
    return room >= enough || !this.hull ? room : this.bodyClearance(x, y, facing);
  }

  /** Whether the disc keeps a clearance of `floor` along a straight line. */
  sees(x0: number, y0: number, x1: number, y1: number, floor: number): boolean {
    const most = Math.hypot(x1 - x0, y1 - y0) + Math.abs(floor) + this.size;
    return this.joins(x0, y0, this.room(x0, y0, most), x1, y1, this.room(x1, y1, most), floor);
  }

  /** The same, given the room at both ends. */
  joins(
    x0: number,
    y0: number,
    room0: number,
    x1: number,
    y1: number,
    room1: number,
    floor: number,
    depth = 0,
  ): boolean {
    if (room0 < floor || room1 < floor) return false;
    const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
    if (room0 + room1 - 2 * floor >= length || length <= SHORTEST_STEP * this.size) return true;
    if (depth === MOST_HALVINGS) return false;
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const room = this.room(x, y, length + Math.abs(floor));
    return (
      this.joins(x0, y0, room0, x, y, room, floor, depth + 1) && this.joins(x, y, room, x1, y1, room1, floor, depth + 1)
    );
  }

  private measure(x: number, y: number, facing: number, hull: Hull | undefined): number {
    const { barriers, slope, gradient } = this;
    const place = hull ? this.pose : this.point;
    let least = this.toFences(x, y, Infinity);
    this.nearest = undefined;
    for (let i = 0; i < barriers.length; i++) {
      const barrier = barriers[i];
      const kept = barrier.margin + this.slack + (hull ? 0 : this.halfWidth);
      if (this.isBeyond(i, x, y, least + kept + (hull?.footprint.reach ?? 0))) continue;
      place[0] = x - barrier.x;
      place[1] = y - barrier.y;
      if (hull) place[2] = hull.turn === undefined ? 0 : facing + hull.turn;
      const shape = hull ? hull.footprint.against(barrier.shape) : barrier.shape;
      const normal = hull ? slope : this.normal;
      const clearance = shape.distance(place, normal) - kept;
      if (!(clearance < least)) continue;
      least = clearance;
      this.nearest = barrier;
      gradient[0] = normal[0];
      gradient[1] = normal[1];
      gradient[2] = hull?.turn === undefined ? 0 : normal[2];
    }
    return least;
  }

  private toFences(x: number, y: number, most: number): number {
    const { fences, gradient } = this;
    for (let i = 0; i < fences.length; i++) {
      const fence = fences[i];
      const room = fence[2] - fence[0] * x - fence[1] * y + this.slack;
      if (room >= most) continue;
      most = room;
      gradient[0] = -fence[0];
      gradient[1] = -fence[1];
      gradient[2] = 0;
    }
    return most;
  }

  private isBeyond(barrier: number, x: number, y: number, distance: number): boolean {
    const { discs } = this;
    const within = distance + discs[3 * barrier + 2];
    return within < 0 || (x - discs[3 * barrier]) ** 2 + (y - discs[3 * barrier + 1]) ** 2 > within * within;
  }
}
