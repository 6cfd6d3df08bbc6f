import { runDistance } from '../math/vector.js';
import type { Way } from './find-way.js';
import type { FreeSpace } from './free-space.js';
import type { Point } from './lattice.js';
import { Route } from './route.js';
import type { Section } from './section.js';
import { GOAL_TOLERANCE } from './tuning.js';

/** Points that differ by less than this share of their size are one. */
const ROUNDING = 1e-13;

/** One route through the waypoints, and how far along it the robot is. */
export class Itinerary {
  readonly route: Route;
  /** Metres along the route, and the place there. */
  length = 0;
  readonly foot: Float64Array;
  /** The section that the robot is on. */
  section = 0;
  /** Per section: its last point. */
  private readonly ends: number[] = [];
  /** The last point at which the robot has halted. It is never taken back before that. */
  private halt = 0;
  /** Per point: the room that the body had when the route was made, up to the comfort. */
  private readonly rooms: number[];
  private isNarrow?: boolean[];

  constructor(
    readonly sections: readonly Section[],
    space: FreeSpace | undefined,
  ) {
    const points: (readonly number[])[] = [sections[0].points[0]];
    const isReverse: boolean[] = [];
    for (const section of sections) {
      section.points.forEach((point, i) => {
        if (point.every((x, axis) => Math.abs(x - points[points.length - 1][axis]) <= ROUNDING * (1 + Math.abs(x))))
          return;
        points.push(point);
        isReverse.push(section.isReverse[i - 1] ?? false);
      });
      this.ends.push(points.length - 1);
    }
    this.route = new Route(points, isReverse);
    this.foot = Float64Array.from(points[0]);
    this.rooms = space ? points.map((_, i) => Math.min(space.comfort, this.roomAt(space, i, space.comfort))) : [];
  }

  /** The least room on what lies ahead. The robot's own place does not count, as no route can mend that. */
  get leastRoom(): number {
    const ahead = this.rooms.slice(this.route.segmentAt(this.length));
    const first = ahead.findIndex((room, i) => !(room < ahead[i + 1]));
    return ahead.slice(first).reduce((least, room) => Math.min(least, room), Infinity);
  }

  /** Finds the robot on the route, near where it was. A halt counts as made within `tolerance`. */
  follow(position: Float64Array, tolerance: number, size: number): void {
    const { route, foot } = this;
    const { lengths } = route;
    const gapAt = (length: number): number => {
      route.placeAt(length, foot, 0);
      return runDistance(position, 0, foot, 0, foot.length);
    };
    const window = 2 * gapAt(this.length);
    const next = route.nextHalt(this.halt);
    const least = Math.max(lengths[this.halt], this.length - window);
    this.length = route.project(position, least, Math.min(lengths[next], this.length + window));
    if (next < route.count - 1 && lengths[next] - this.length <= Math.max(tolerance, size)) {
      const beyond = route.project(
        position,
        lengths[next],
        Math.min(lengths[route.nextHalt(next)], lengths[next] + size + window),
      );
      if (lengths[next] - this.length <= tolerance || gapAt(beyond) + tolerance / 2 < gapAt(this.length)) {
        [this.halt, this.length] = [next, beyond];
      }
    }
    if (route.length - this.length <= (GOAL_TOLERANCE / 4) * size)
      [this.halt, this.length] = [route.count - 1, route.length];
    gapAt(this.length);
    while (this.section < this.ends.length - 1 && this.length >= lengths[this.ends[this.section]]) this.section++;
  }

  /** Whether what lies ahead has lost enough room to be laid anew. */
  isSpoilt(space: FreeSpace): boolean {
    const { route, rooms } = this;
    const { points, lengths } = route;
    const isDear = this.sections.some(({ isManoeuvre }) => isManoeuvre);
    for (let i = route.segmentAt(this.length) + 1; i < route.count; i++) {
      const floor = Math.min(isDear ? 0 : rooms[i] / 2, rooms[i]) - (GOAL_TOLERANCE / 8) * space.size;
      if (this.roomAt(space, i, floor) < floor) return true;
      if (lengths[i] - lengths[i - 1] <= space.size) continue;
      const least = Math.min(floor, rooms[i - 1], 0) - GOAL_TOLERANCE * space.size;
      if (!space.sees(points[i - 1][0], points[i - 1][1], points[i][0], points[i][1], least)) return true;
    }
    return false;
  }

  /** The first length, within `ahead` of a given one, at which the body would not fit at every heading. */
  nextNarrow(length: number, ahead: number, space: FreeSpace): number | undefined {
    const { points, lengths, count } = this.route;
    const needed = space.overhang + space.comfort / 2;
    this.isNarrow ??= points.map(([x, y]) => space.room(x, y, needed) < needed);
    for (let i = this.route.segmentAt(length); i < count - 1 && lengths[i] <= length + ahead; i++) {
      if (this.isNarrow[i]) return Math.max(length, lengths[i]);
    }
    return undefined;
  }

  /** What is left of a section, counted from the present one, as a way from `start`. Undefined if it is no plain line. */
  restOf(ahead: number, start: Point): Way | undefined {
    const { route, ends } = this;
    const section = this.section + ahead;
    const { isComplete, isManoeuvre } = this.sections[section];
    if (!isComplete || isManoeuvre) return undefined;
    const first = Math.min(ends[section], ahead === 0 ? route.segmentAt(this.length) + 2 : ends[section - 1] + 1);
    return { points: [start, ...(route.points.slice(first, ends[section] + 1) as Point[])], isComplete, blockers: [] };
  }

  private roomAt(space: FreeSpace, point: number, enough: number): number {
    const { route } = this;
    const place = route.points[point];
    return space.bodyRoom(place[0], place[1], route.facingAt(route.lengths[point]), enough);
  }
}
