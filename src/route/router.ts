import { MapShape } from '../geometry/map/map-shape.js';
import { wrapAngle } from '../math/angle.js';
import { norm, runDistance } from '../math/vector.js';
import type { Agility } from './agility.js';
import { type Way, findWay, gapBetween, lengthAlong } from './find-way.js';
import type { FreeSpace } from './free-space.js';
import { Itinerary } from './itinerary.js';
import type { Point } from './lattice.js';
import type { Route } from './route.js';
import { type Ends, type Section, sectionAlong } from './section.js';
import {
  CLEARLY_SHORTER,
  DISTRUST,
  GOAL_TOLERANCE,
  LOOK_PERIOD,
  LOST,
  LOST_AT_END,
  PATIENCE,
  SHARP_TURN,
} from './tuning.js';

/** Where the robot is and where it should go. */
export interface Errand {
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  /** The direction that a robot which steers faces, in radians. */
  readonly facing: number;
  /** The waypoints and then the goal. */
  readonly goals: readonly (readonly number[])[];
  readonly finalFacing: number | undefined;
  readonly speed: number;
  readonly agility: Agility;
  /** Absent unless the position is in the plane. Then the route is straight. */
  readonly space: FreeSpace | undefined;
}

const isSame = (one: readonly number[], other: readonly number[]): boolean => one.every((x, i) => x === other[i]);

function countChanges({ barriers }: FreeSpace, kind: 'version' | 'openings'): number {
  let sum = 0;
  for (const { shape } of barriers) if (shape instanceof MapShape) sum += shape[kind];
  return sum;
}

/** Keeps a route from call to call, until it is blocked or a clearly shorter one opens. Calls are `dt` apart. */
export class Router {
  itinerary!: Itinerary;
  private goals: Errand['goals'] = [];
  private finalFacing?: number;
  /** How many of the goals had been passed when the itinerary was made. */
  private passed = 0;
  private space?: FreeSpace;
  private version = 0;
  private openings = 0;
  /** Whether the world has changed, since the last search, in a way that may open a route. */
  private mayHaveOpened = false;
  private sinceSearch = 0;
  /** Whether the route was taken for being shorter, and how many such have shut on the way to this goal. */
  private isShortCut = false;
  private falseHopes = 0;
  /** The last route whose end was reached. */
  private ended?: Route;
  /** Seconds since the robot was last seen to get on, where it was then, and how long it is given. */
  private idle = 0;
  private mark = { length: 0, facing: 0 };
  private patience = PATIENCE;

  constructor(private readonly dt: number) {}

  /** The sections that are not yet behind the robot. */
  get sections(): readonly Section[] {
    return this.itinerary.sections.slice(this.itinerary.section);
  }

  get isComplete(): boolean {
    return this.sections.every(({ isComplete }) => isComplete);
  }

  /** It may, though it misses a waypoint. */
  get endsAtGoal(): boolean {
    return this.itinerary.sections[this.itinerary.sections.length - 1].isComplete;
  }

  update(errand: Errand): void {
    const { space, position, agility } = errand;
    const size = space?.size ?? errand.speed * this.dt;
    this.itinerary?.follow(position, Math.max((GOAL_TOLERANCE / 2) * size, agility.braking * this.dt ** 2), size);
    this.sinceSearch += this.dt;
    const hasChanged = space !== undefined && this.noteChanges(space);
    if (this.takeGoals(errand) || this.isLost(errand, size)) {
      [this.isShortCut, this.falseHopes] = [false, 0];
      this.patience = PATIENCE;
      this.adopt(this.build(errand, false), errand);
    } else if (hasChanged && this.itinerary.isSpoilt(space)) {
      this.mend(errand, size);
    } else if (this.isStuck(errand, size)) {
      this.patience *= 2;
      this.adopt(this.build(errand, false), errand);
    }
    this.noteEnd(size);
    if (!space || !this.mayHaveOpened) return;
    if (this.sinceSearch >= LOOK_PERIOD * (this.isComplete ? DISTRUST ** this.falseHopes : 1))
      this.lookForShorter(errand, space);
  }

  /** A way that opens when the robot leaves and shuts when it comes back is tried ever more seldom. */
  private mend(errand: Errand, size: number): void {
    const left = this.itinerary.route.length - this.itinerary.length;
    this.adopt(this.build(errand, true), errand);
    if (!this.isShortCut || left >= CLEARLY_SHORTER * this.itinerary.route.length - size) return;
    this.isShortCut = false;
    this.falseHopes++;
  }

  private noteChanges(space: FreeSpace): boolean {
    const [version, openings] = [countChanges(space, 'version'), countChanges(space, 'openings')];
    const hasChanged = space !== this.space || version !== this.version;
    this.mayHaveOpened ||= space !== this.space || openings !== this.openings;
    [this.space, this.version, this.openings] = [space, version, openings];
    return hasChanged;
  }

  /** A search over poses that gave up may get on from where it ended. */
  private noteEnd(size: number): void {
    const { route, length } = this.itinerary;
    if (route.length - length > size || this.ended === route) return;
    this.ended = route;
    this.mayHaveOpened ||= this.sections.some(({ isManoeuvre, isComplete }) => isManoeuvre && !isComplete);
  }

  /** True if they are new. Waypoints that were passed stay so for as long as the list of them is the same. */
  private takeGoals({ goals, finalFacing }: Errand): boolean {
    const last = goals.length - 1;
    const isSameWay =
      goals.length === this.goals.length && goals.every((goal, i) => i === last || isSame(goal, this.goals[i]));
    if (isSameWay && isSame(goals[last], this.goals[last]) && finalFacing === this.finalFacing) return false;
    if (!isSameWay) this.passed = -(this.itinerary?.section ?? 0);
    this.goals = goals.map((goal) => [...goal]);
    this.finalFacing = finalFacing;
    return true;
  }

  /** Whether the robot is far from its route, or has something between. */
  private isLost({ space, position }: Errand, size: number): boolean {
    const { foot, length, route } = this.itinerary;
    const gap = runDistance(position, 0, foot, 0, foot.length);
    if (gap > (length < route.length ? LOST : LOST_AT_END) * size) return true;
    if (!space || gap < size) return false;
    const floor = Math.min(-size / 2, space.room(position[0], position[1], size), space.room(foot[0], foot[1], size));
    return !space.sees(position[0], position[1], foot[0], foot[1], floor);
  }

  private isStuck({ position, facing, agility }: Errand, size: number): boolean {
    const { length, route, foot } = this.itinerary;
    const tolerance = this.isComplete ? GOAL_TOLERANCE * size * (agility.turningRadius > 0 ? 2 : 1) : size;
    const isThere = route.length - length <= tolerance && runDistance(position, 0, foot, 0, foot.length) <= tolerance;
    if (
      isThere ||
      length > this.mark.length + size / 2 ||
      Math.abs(wrapAngle(facing - this.mark.facing)) > SHARP_TURN
    ) {
      this.mark = { length: Math.max(length, this.mark.length), facing };
      this.idle = 0;
      if (length > 4 * size) this.patience = PATIENCE;
    }
    return (this.idle += this.dt) > this.patience;
  }

  private lookForShorter(errand: Errand, space: FreeSpace): void {
    const { itinerary } = this;
    const ways: Way[] = [];
    for (const goal of this.goalsLeft()) {
      const start = ways.at(-1)?.points.at(-1) ?? [errand.position[0], errand.position[1]];
      ways.push(findWay(space, start, [goal[0], goal[1]]));
    }
    [this.mayHaveOpened, this.sinceSearch] = [false, 0];
    const shortfall = (lines: readonly Way[] | readonly Section[]): number =>
      this.goalsLeft().reduce(
        (sum, goal, i) => sum + gapBetween(lines[i].points.at(-1) as Point, [goal[0], goal[1]]),
        0,
      );
    const left = itinerary.route.length - itinerary.length;
    const old = this.sections;
    const isBetter = (lines: readonly Way[] | readonly Section[]): boolean => {
      const gain = shortfall(old) - shortfall(lines);
      if (Math.abs(gain) > space.size / 2 + space.overhang) return gain > 0;
      if (lines.every((line) => line.isComplete) && !old.every((line) => line.isComplete)) return true;
      const length = lines.reduce((sum, { points }) => sum + lengthAlong(points), 0);
      return length < CLEARLY_SHORTER * left - space.size;
    };
    if (!isBetter(ways)) return;
    const sections = this.build(errand, false);
    // A gap that is only just wide enough would shut and open by turns, with each scan or estimate of the noise.
    const needed = this.isComplete ? Math.min(itinerary.leastRoom, GOAL_TOLERANCE * space.size) : -Infinity;
    if (isBetter(sections) && new Itinerary(sections, space).leastRoom >= needed) {
      this.adopt(sections, errand);
      this.isShortCut = true;
    } else {
      // A way that the robot cannot use is dear to try, and will mostly be there at the next look too.
      this.sinceSearch = -4 * LOOK_PERIOD;
    }
  }

  private goalsLeft(): Errand['goals'] {
    return this.goals.slice(this.passed + (this.itinerary?.section ?? 0));
  }

  /** The sections from where the robot is. With `mayRepair`, each keeps to the old one if that can be made to fit. */
  private build(errand: Errand, mayRepair: boolean): Section[] {
    const { space, agility, position, velocity, speed } = errand;
    const goals = this.goalsLeft();
    const facing = agility.steers ? errand.facing : Math.atan2(velocity[1], velocity[0]);
    const ahead = agility.steers ? velocity[0] * Math.cos(facing) + velocity[1] * Math.sin(facing) : norm(velocity);
    let start = Array.from(position) as unknown as Point;
    let ends: Ends = { facing, speed: ahead };
    return goals.map((given, i) => {
      const goal = given as Point;
      if (i === goals.length - 1) ends = { ...ends, finalFacing: errand.finalFacing };
      let section: Section | undefined;
      if (!space)
        section = { points: [start, goal], isReverse: [false], isComplete: true, blockers: [], isManoeuvre: false };
      else {
        const old = mayRepair ? this.itinerary.restOf(i, start) : undefined;
        section = old && sectionAlong(space, agility, speed, old, ends, true);
        if (!section) [this.mayHaveOpened, this.sinceSearch] = [this.mayHaveOpened && mayRepair && goals.length > 1, 0];
        section ??= sectionAlong(space, agility, speed, findWay(space, start, goal), ends, false) as Section;
      }
      const { points, isReverse } = section;
      start = points[points.length - 1];
      if (points.length > 1) {
        const [before, gear] = [points[points.length - 2], isReverse[points.length - 2] ? -1 : 1];
        ends = {
          facing: Math.atan2(gear * (start[1] - before[1]), gear * (start[0] - before[0])),
          speed: gear * speed,
        };
      }
      return section;
    });
  }

  private adopt(sections: Section[], { space, facing }: Errand): void {
    this.passed += this.itinerary?.section ?? 0;
    this.itinerary = new Itinerary(sections, space);
    this.mark = { length: 0, facing };
    this.idle = 0;
  }
}
