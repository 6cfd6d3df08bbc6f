import { MapShape } from '../geometry/map/map-shape.js';
import type { Barrier, FreeSpace } from './free-space.js';
import { type Box, Lattice, type Point } from './lattice.js';
import { GOAL_TOLERANCE, LATTICE_NODES, LEAST_WINDOW, MOST_FINENESS } from './tuning.js';

/** A line for the disc that is as wide as the robot. */
export interface Way {
  readonly points: readonly Point[];
  /** Whether it ends at the goal. If not, it ends as near as it can, and `blockers` stand between. */
  readonly isComplete: boolean;
  readonly blockers: readonly Barrier[];
}

/** How often the window may grow fourfold when a barrier has no known end. */
const MOST_WIDENINGS = 3;
const MOST_STEPS = 60;

export const gapBetween = (one: Point, other: Point): number => Math.hypot(one[0] - other[0], one[1] - other[1]);

export const lengthAlong = (points: readonly Point[]): number =>
  points.reduce((sum, point, i) => sum + gapBetween(points[i - 1] ?? point, point), 0);

function boxRound(points: readonly Point[], border: number): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [least, most] = [Math.min, Math.max].map((pick) => [xs, ys].map((list) => list.reduce((a, b) => pick(a, b))));
  return [least[0] - border, least[1] - border, most[0] + border, most[1] + border];
}

/** A box beyond which no shortest way leads. */
function boundsOf(space: FreeSpace, ends: readonly Point[]): Box {
  const corners = space.barriers.flatMap(({ shape, margin }, i): Point[] => {
    if (shape instanceof MapShape) {
      const { left, bottom, right, top } = shape.grid.known;
      const corners = [left, right].flatMap((column) => [bottom, top].map((row) => shape.grid.toWorld(column, row)));
      return corners.flatMap(([x, y]) => [-margin, margin].map((out): Point => [x + out, y + out]));
    }
    const [x, y, radius] = space.discs.subarray(3 * i, 3 * i + 3);
    return [-radius - margin, radius + margin].map((out) => [x + out, y + out]);
  });
  return boxRound([...ends, ...corners], 4 * (space.size + space.overhang));
}

function latticeIn(space: FreeSpace, box: Box, fineness: number = 1): Lattice {
  const [width, height] = [box[2] - box[0], box[3] - box[1]];
  const spacing =
    Math.max(space.size, Math.sqrt((width * height) / LATTICE_NODES), (4 * (width + height)) / LATTICE_NODES) /
    fineness;
  // The outermost nodes must have room, however coarse the lattice is.
  return new Lattice(space, [box[0] - spacing, box[1] - spacing, box[2] + spacing, box[3] + spacing], spacing);
}

/** A lattice round a way, with room for a robot to turn. */
export function latticeRound(space: FreeSpace, points: readonly Point[], turningRadius: number): Lattice {
  return latticeIn(space, boxRound(points, Math.max(4 * turningRadius, LEAST_WINDOW * space.size)));
}

/** Searches in a wider window while the way may lie outside it, and then on finer lattices. */
function searchLattices(space: FreeSpace, start: Point, goal: Point): { way: Point[]; isComplete: boolean } {
  const bounds = boundsOf(space, [start, goal]);
  let border = Math.max(gapBetween(start, goal), LEAST_WINDOW * space.size);
  for (let fineness = 1, widenings = 0; ;) {
    const window = boxRound([start, goal], border);
    const [left, bottom, right, top] = window.map((side, i) => (i < 2 ? Math.max : Math.min)(side, bounds[i]));
    const lattice = latticeIn(space, [left, bottom, right, top], fineness);
    const result = lattice.search(start, goal);
    const isCut = [left, bottom, right, top].some((side, i) => side !== bounds[i]);
    if (result.isComplete) return result;
    if (lattice.hasMetEdge && isCut && (bounds.every(Number.isFinite) || widenings++ < MOST_WIDENINGS)) border *= 4;
    else if (fineness < MOST_FINENESS && (lattice.spacing > space.size || lattice.hasNearMiss)) fineness *= 2;
    else return result;
  }
}

/** A free point near one that is not, if the way out of the barriers leads to one. */
function freePointNear(space: FreeSpace, [x, y]: Point): Point | undefined {
  for (let step = 0; step < MOST_STEPS; step++) {
    const clearance = space.clearance(x, y);
    if (clearance >= 0) return [x, y];
    const length = (GOAL_TOLERANCE / 4) * space.size - clearance;
    [x, y] = [x + length * space.gradient[0], y + length * space.gradient[1]];
  }
  return undefined;
}

/** Goes towards the goal for as long as there is room, sliding along what is in the way. */
function approach(space: FreeSpace, [x, y]: Point, goal: Point): Point[] {
  const points: Point[] = [];
  for (let step = 0; step < MOST_STEPS; step++) {
    const gap = gapBetween([x, y], goal);
    const share = Math.min(1, Math.max(space.clearance(x, y), space.size / 2) / gap);
    const next = freePointNear(space, [x + share * (goal[0] - x), y + share * (goal[1] - y)]);
    if (!next || !(gapBetween(next, goal) < gap - (GOAL_TOLERANCE / 16) * space.size)) break;
    if (!space.sees(x, y, ...next, -GOAL_TOLERANCE * space.size)) break;
    points.push(next);
    [x, y] = next;
  }
  return points;
}

/** The barriers that the robot would come up against just beyond the end of its way. */
function blockersAt(space: FreeSpace, end: Point, goal: Point): Barrier[] {
  const towards = Math.atan2(goal[1] - end[1], goal[0] - end[0]);
  const step = Math.min(gapBetween(end, goal), space.size / 2);
  const blockers = [0, -1, 1].flatMap((turn) => {
    const clearance = space.clearance(
      end[0] + step * Math.cos(towards + turn),
      end[1] + step * Math.sin(towards + turn),
    );
    return (clearance < 0 || turn === 0) && space.nearest ? [space.nearest] : [];
  });
  return [...new Set(blockers)];
}

/** Drops each point that a straight line can skip with no less room than the way had there. */
function pullTaut(space: FreeSpace, points: readonly Point[]): Point[] {
  const rooms = points.map(([x, y]) => space.room(x, y, space.comfort));
  const taut = [points[0]];
  for (let from = 0; from < points.length - 1;) {
    const canSkipTo = (to: number): boolean => {
      const least = Math.min(...rooms.slice(from, to + 1));
      return space.sees(...points[from], ...points[to], least - Math.abs(least) / 4);
    };
    let to = from + 1;
    for (let stride = 1, isGrowing = true; stride >= 1; stride = isGrowing ? 2 * stride : stride / 2) {
      if (to + stride < points.length && canSkipTo(to + stride)) to += stride;
      else isGrowing = false;
    }
    taut.push(points[(from = to)]);
  }
  return taut;
}

/** The shortest way that does not squeeze without need, or the way to the nearest point if there is none. */
export function findWay(space: FreeSpace, start: Point, goal: Point): Way {
  const [atStart, atGoal] = [start, goal].map(([x, y]) => space.room(x, y, space.comfort));
  const isOpen = atGoal >= -GOAL_TOLERANCE * space.size;
  if (isOpen && space.sees(...start, ...goal, Math.min(atStart, atGoal) - space.comfort / 64)) {
    return { points: [start, goal], isComplete: true, blockers: [] };
  }
  const { way, isComplete } = searchLattices(space, start, isOpen ? goal : (freePointNear(space, goal) ?? goal));
  if (isComplete && isOpen) return { points: pullTaut(space, way), isComplete, blockers: [] };
  const points = pullTaut(space, [...way, ...approach(space, way[way.length - 1], goal)]);
  return { points, isComplete: false, blockers: blockersAt(space, points[points.length - 1], goal) };
}
