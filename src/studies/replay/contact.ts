import { type Track, distanceBetween, isPresent, positionAt } from './recording.js';
import type { ReplaySettings } from './result.js';

/** m/s^2, on each axis. */
export const ACCELERATION = 2;
/** Seconds between checks for a contact. */
const CHECK_PERIOD = 0.02;

/** The robot's position and velocity, at a time of the recording. */
interface Moment {
  state: readonly number[];
  time: number;
}

/** Follows the robot through one crossing, and judges each walker that it touches. */
export class ContactLog {
  /** Per walker that was touched, whether no planner could have avoided it. */
  private readonly touched = new Map<Track, boolean>();
  /** When the planner first had each walker in view. */
  private readonly firstSeen = new Map<Track, Moment>();
  private readonly reach: number;

  constructor(
    private readonly tracks: readonly Track[],
    private readonly settings: ReplaySettings,
  ) {
    this.reach = settings.robotRadius + settings.walkerRadius;
  }

  /** There was a contact, and none that could have been avoided. */
  get isUnavoidable(): boolean {
    return this.touched.size > 0 && [...this.touched.values()].every(Boolean);
  }

  /** Returns the least distance from edge to edge while the robot holds `input` for one period. */
  fly(start: Moment, input: readonly number[]): number {
    const { state, time } = start;
    const { dt } = this.settings;
    const checks = Math.ceil(dt / CHECK_PERIOD);
    let least = Infinity;
    for (const track of this.tracks) {
      if (isPresent(track, time) && !this.firstSeen.has(track)) this.firstSeen.set(track, start);
      for (let check = 0; check <= checks; check++) {
        const t = (dt * check) / checks;
        if (!isPresent(track, time + t)) continue;
        const robot = [0, 1].map((axis) => state[axis] + t * state[2 + axis] + (t * t * input[axis]) / 2);
        const clearance = distanceBetween(robot, positionAt(track, time + t)) - this.reach;
        if (clearance < 0 && !this.touched.has(track)) this.touched.set(track, this.wasTrapped(track));
        least = Math.min(least, clearance);
      }
    }
    return least;
  }

  /**
   * The walker appeared on the robot, or so near it that at some instant it covers every place that the robot could
   * reach from the first plan that saw it. Those places form a square about the robot's coasting path.
   */
  private wasTrapped(track: Track): boolean {
    const seen = this.firstSeen.get(track);
    if (!seen) return true;
    const { state, time } = seen;
    for (let t = 0, room = 0; room < this.reach && isPresent(track, time + t); t += CHECK_PERIOD) {
      room = (ACCELERATION * t * t) / 2;
      const walker = positionAt(track, time + t);
      const farthest = [0, 1].map((axis) => Math.abs(state[axis] + t * state[2 + axis] - walker[axis]) + room);
      if (Math.hypot(...farthest) < this.reach) return true;
    }
    return false;
  }
}
