import { wrapAngle } from '../math/angle.js';
import type { Agility } from './agility.js';
import { type Way, gapBetween, lengthAlong } from './find-way.js';
import type { Barrier, FreeSpace } from './free-space.js';
import type { Point } from './lattice.js';
import { PoseSearch, type Track } from './pose-search.js';
import { type Bending, smooth, spaceEvenly } from './smooth.js';
import { BEND_LENGTHS, FRUITLESS_POSES, GOAL_TOLERANCE, HEADINGS, MOST_POINTS, SHARP_TURN, SPACING } from './tuning.js';

/** The part of a route that leads to one waypoint, or to the goal. */
export interface Section extends Track {
  /** If not, it ends short of its goal, or the robot will not get to its end. */
  readonly isComplete: boolean;
  readonly blockers: readonly Barrier[];
  /** Whether it came from the search over poses, so that smoothing would spoil it. */
  readonly isManoeuvre: boolean;
}

/** How a section starts and ends. Directions are in radians. */
export interface Ends {
  /** The direction that the robot faces, or for one that does not steer, moves in. */
  readonly facing: number;
  /** Negative backwards. */
  readonly speed: number;
  readonly finalFacing?: number;
}

/** A car can follow a line that bends this much more than it likes to, or points this many radians aside. */
const OVERSTEER = 1.15;
const ASKEW = 0.15;
/** Where nothing else will do, it turns this much more tightly, which leaves next to nothing for corrections. */
const FULL_LOCK = 1.22;

const bearing = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The direction at each point of a line. */
function tangentsOf(line: readonly Point[]): number[] {
  return line.map((point, i) => bearing(line[i - 1] ?? point, line[i + 1] ?? point));
}

function bendingOf(space: FreeSpace, agility: Agility, speed: number, way: readonly Point[], ends: Ends): Bending {
  const atSpeed = agility.curvatures[Math.floor(Math.log2(Math.max(1, agility.speed / speed)))];
  const radius = Math.min(
    Math.max(1 / (atSpeed ?? Infinity), BEND_LENGTHS[0] * space.size),
    BEND_LENGTHS[1] * space.size,
  );
  const isCar = agility.turningRadius > 0;
  const even = spaceEvenly(way, Math.max(4 * space.size, lengthAlong(way) / MOST_POINTS[2]));
  const ifNear = (direction: number | undefined, from: Point, to: Point): number | undefined =>
    direction !== undefined && Math.abs(wrapAngle(direction - bearing(from, to))) < 2.2 * SHARP_TURN
      ? direction
      : undefined;
  const isUnderWay = isCar || ends.speed > Math.min(speed, agility.speed) / 8;
  return {
    length: Math.max(radius, agility.turningRadius),
    first: isUnderWay ? ifNear(ends.facing, even[0], even[1]) : undefined,
    last: agility.steers ? ifNear(ends.finalFacing, even[even.length - 2], even[even.length - 1]) : undefined,
  };
}

/** Per point: whether the body, facing along the line, has less room than `floor`. */
function tightPoints(space: FreeSpace, line: readonly Point[], floor: number): boolean[] {
  return tangentsOf(line).map((facing, i) => !!space.hull && space.bodyRoom(...line[i], facing, floor) < floor);
}

/** The way made smooth, or failing that with its corners kept. An old route that cannot be smoothed gives nothing. */
function lineAlong(
  space: FreeSpace,
  way: readonly Point[],
  bending: Bending,
  floor: number,
  isRepair: boolean,
): Point[] | undefined {
  const [length, finest] = [lengthAlong(way), SPACING * space.size];
  let line: Point[] | undefined;
  let spacing = Infinity;
  for (const most of isRepair ? [Math.max(MOST_POINTS[0], way.length)] : MOST_POINTS) {
    spacing = Math.max(finest, length / most);
    line = smooth(space, way, bending, spacing) ?? line;
    if (spacing === finest || (line && !tightPoints(space, line, floor).includes(true))) break;
  }
  if (line || isRepair) return line;
  return [way[0], ...way.slice(1).flatMap((point, i) => spaceEvenly([way[i], point], spacing).slice(1))];
}

function canSpin(space: FreeSpace, [x, y]: Point, from: number, to: number, floor: number): boolean {
  const turn = wrapAngle(to - from);
  const steps = Math.ceil((Math.abs(turn) * HEADINGS) / Math.PI);
  for (let i = 1; i < steps; i++) if (space.bodyRoom(x, y, from + (i * turn) / steps, floor) < floor) return false;
  return true;
}

/** Whether a robot that steers can turn as a line does. */
function canTurnAlong(space: FreeSpace, agility: Agility, line: readonly Point[], ends: Ends, floor: number): boolean {
  const tangents = tangentsOf(line);
  const last = line.length - 1;
  const { facing, finalFacing = tangents[last] } = ends;
  if (agility.spin > 0) {
    return (
      canSpin(space, line[0], facing, tangents[0], floor) &&
      canSpin(space, line[last], tangents[last], finalFacing, floor)
    );
  }
  const isGentle = (i: number): boolean =>
    Math.abs(wrapAngle(tangents[i + 1] - tangents[i])) * agility.turningRadius <=
    OVERSTEER * gapBetween(line[i], line[i + 1]);
  const isAligned = [facing - tangents[0], finalFacing - tangents[last]].every(
    (turn) => Math.abs(wrapAngle(turn)) < ASKEW,
  );
  return isAligned && line.slice(1).every((_, i) => isGentle(i));
}

function fitsAt(space: FreeSpace, [x, y]: Point, facing: number | undefined, floor: number): boolean {
  const facings =
    facing === undefined ? Array.from({ length: HEADINGS }, (_, i) => (2 * Math.PI * i) / HEADINGS) : [facing];
  return facings.some((direction) => space.bodyRoom(x, y, direction, floor) >= floor);
}

/** A section that goes forwards along a line. */
function along(points: readonly Point[], { isComplete, blockers }: Omit<Way, 'points'>): Section {
  return { points, isReverse: points.slice(1).map(() => false), isComplete, blockers, isManoeuvre: false };
}

/** The way, as blocked by whatever is nearest to the body at a pose. */
function blockedAt(space: FreeSpace, way: Way, [x, y]: Point, facing: number): Way {
  space.bodyClearance(x, y, facing);
  const blockers = new Set([...way.blockers, ...(space.nearest ? [space.nearest] : [])]);
  return { points: way.points, isComplete: false, blockers: [...blockers] };
}

/** What the search over poses makes of a way. `tight` is the first of its points at which the body does not fit, or -1. */
function manoeuvreFor(space: FreeSpace, agility: Agility, way: Way, ends: Ends, tight: number): Section {
  const { points, isComplete } = way;
  const search = (turningRadius: number): Track & { isComplete: boolean } =>
    new PoseSearch(space, { ...agility, turningRadius }, points, isComplete ? ends.finalFacing : undefined).run(
      ends.facing,
      ends.speed < 0 ? -1 : 1,
      FRUITLESS_POSES[isComplete ? 0 : 1],
    );
  const isCar = agility.turningRadius > 0;
  const first = search(agility.turningRadius);
  const track = !first.isComplete && isComplete && isCar ? search(agility.turningRadius / FULL_LOCK) : first;
  if (track.isComplete || !isComplete) return { ...track, isComplete, blockers: way.blockers, isManoeuvre: true };
  const stop = isCar ? track.points[track.points.length - 1] : points[Math.max(0, tight)];
  const blocked = blockedAt(space, way, stop, tangentsOf(points)[Math.max(0, tight)]);
  // Along the line, the planner may yet find a squeeze that the search missed. A car would only wedge itself.
  return isCar ? { ...blocked, ...first, isManoeuvre: true } : along(points, blocked);
}

/**
 * Turns the disc's way into what the robot can drive. That is a smooth line if the body fits along it and the robot can
 * steer it, and otherwise a manoeuvre. With `isRepair`, the way is an old route, and only a smooth line will do.
 */
export function sectionAlong(
  space: FreeSpace,
  agility: Agility,
  speed: number,
  way: Way,
  ends: Ends,
  isRepair: boolean,
): Section | undefined {
  const [start, end] = [way.points[0], way.points[way.points.length - 1]];
  // A robot that steers does not turn about for the last few centimetres, least of all to stand before a wall.
  const near = !agility.steers ? 0 : way.isComplete ? GOAL_TOLERANCE * space.size : space.size + space.overhang;
  const isShort = way.points.every((point) => gapBetween(start, point) <= near);
  const turn = way.isComplete ? wrapAngle((ends.finalFacing ?? ends.facing) - ends.facing) : 0;
  if (isShort && (agility.turningRadius === 0 || Math.abs(turn) <= ASKEW))
    return along([way.isComplete ? end : start], way);
  const floor = Math.min(0, space.bodyRoom(...start, ends.facing, 0)) - (GOAL_TOLERANCE / 4) * space.size;
  const line = isShort
    ? [...way.points]
    : lineAlong(space, way.points, bendingOf(space, agility, speed, way.points, ends), floor, isRepair);
  if (!line || !agility.steers) return line && along(line, way);

  const tangents = tangentsOf(line);
  const isTight = tightPoints(space, line, floor);
  // The body stops short of an end at which it cannot stand.
  if (isTight[line.length - 1] && !(way.isComplete && fitsAt(space, end, ends.finalFacing, floor))) {
    way = blockedAt(space, way, end, tangents[line.length - 1]);
    line.length = isTight.length = Math.max(1, isTight.lastIndexOf(false) + 1);
    if (gapBetween(start, line[line.length - 1]) <= space.size && line.length < 4) return along([start], way);
  }
  if (!way.isComplete) ends = { ...ends, finalFacing: undefined };
  if (!isShort && !isTight.includes(true) && canTurnAlong(space, agility, line, ends, floor)) return along(line, way);
  return isRepair ? undefined : manoeuvreFor(space, agility, { ...way, points: line }, ends, isTight.indexOf(true));
}
