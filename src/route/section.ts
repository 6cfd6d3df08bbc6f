import { wrapAngle } from '../math/angle.js';
import type { Agility } from './agility.js';
import { type Way, gapBetween } from './find-way.js';
import type { Barrier, FreeSpace } from './free-space.js';
import type { Point } from './lattice.js';
import { PoseSearch, type Track } from './pose-search.js';
import { type Bending, smooth, spaceEvenly } from './smooth.js';
import { BEND_LENGTHS, GOAL_TOLERANCE, HEADINGS, SHARP_TURN } from './tuning.js';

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
  const even = spaceEvenly(way, 8 * space.size);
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
  let { isComplete, blockers } = way;
  const forwards = (points: readonly Point[]): Section => {
    return { points, isReverse: points.slice(1).map(() => false), isComplete, blockers, isManoeuvre: false };
  };
  const [start, end] = [way.points[0], way.points[way.points.length - 1]];
  const isShort = way.points.every(
    (point) => gapBetween(start, point) <= (agility.steers ? GOAL_TOLERANCE * space.size : 0),
  );
  const mustTurn =
    agility.turningRadius > 0 && Math.abs(wrapAngle((ends.finalFacing ?? ends.facing) - ends.facing)) > ASKEW;
  if (isShort && !mustTurn) return forwards([end]);
  const smoothed = isShort ? undefined : smooth(space, way.points, bendingOf(space, agility, speed, way.points, ends));
  if (isRepair && !smoothed) return undefined;
  const line = smoothed ?? spaceEvenly(way.points, space.size);
  if (!agility.steers) return forwards(line);

  const floor = Math.min(0, space.bodyRoom(...start, ends.facing, 0)) - (GOAL_TOLERANCE / 4) * space.size;
  const tangents = tangentsOf(line);
  const isTight = line.map(([x, y], i) => space.hull !== undefined && space.bodyRoom(x, y, tangents[i], floor) < floor);
  const noteBlocker = (i: number): void => {
    space.bodyClearance(...line[i], tangents[i]);
    blockers = [...new Set([...blockers, ...(space.nearest ? [space.nearest] : [])])];
    isComplete = false;
  };
  // The body stops short of an end at which it cannot stand.
  if (isTight[line.length - 1] && !(isComplete && fitsAt(space, end, ends.finalFacing, floor))) {
    noteBlocker(line.length - 1);
    line.length = isTight.length = Math.max(1, isTight.lastIndexOf(false) + 1);
    if (line.length === 1) return forwards(line);
  }
  if (!isComplete) ends = { ...ends, finalFacing: undefined };
  if (!isShort && !isTight.includes(true) && canTurnAlong(space, agility, line, ends, floor)) return forwards(line);
  if (isRepair) return undefined;
  for (const turningRadius of new Set([agility.turningRadius, agility.turningRadius / FULL_LOCK])) {
    const search = new PoseSearch(space, { ...agility, turningRadius }, line, ends.finalFacing);
    const track = search.run(ends.facing, ends.speed < 0 ? -1 : 1);
    if (track) return { ...track, isComplete, blockers, isManoeuvre: true };
  }
  // The planner may yet find what the search did not, and it is safe either way.
  noteBlocker(Math.max(0, isTight.indexOf(true)));
  return forwards(line);
}
