import { wrapAngle } from '../math/angle.js';
import { type Agility, speedInBend } from './agility.js';
import type { Route } from './route.js';
import { ASTRAY } from './tuning.js';

/** The share of a stage's travel at full speed within which a halt is reached. */
const THERE = 1e-4;
/** Radians. */
const ROUNDING = 1e-9;

/** A robot on its route. It is moved on by `Timing.advance`. */
export class Traveller {
  /** Metres along the route, and metres a second. */
  length = 0.5;
  speed = 0.5;
  /** For a robot that steers: the direction that it faces, and that direction's rate. */
  facing = 0.5;
  spin = 0.5;
  /** Whether it turns to face along the route before it goes on. */
  isTurning = false;
}

/** The fastest way along a route that a robot's agility allows, with a halt at each sharp corner and at the end. */
export class Timing {
  /** Per segment: its own speed limit, the speed at its end from which the robot can slow for all that follows, and the next halt. */
  private readonly limits: Float64Array;
  private readonly exits: Float64Array;
  private readonly halts: Float64Array;

  constructor(
    readonly route: Route,
    readonly agility: Agility,
    readonly speed: number,
    private readonly finalFacing: number | undefined,
  ) {
    const { count, lengths, isHalt, curvatures, isReverse } = route;
    [this.limits, this.exits, this.halts] = [count, count, count].map((size) => new Float64Array(size));
    for (let i = count - 2, entry = 0; i >= 0; i--) {
      const [before, after] = [Math.max(0, i - 1), Math.min(count - 1, i + 2)];
      const bend = Math.abs(curvatures[i] + curvatures[i + 1]) / 2;
      const tightening = Math.abs(curvatures[after] - curvatures[before]) / (lengths[after] - lengths[before]);
      this.limits[i] = Math.min(
        speed,
        isReverse[i] ? agility.reverseSpeed : agility.speed,
        speedInBend(agility, bend),
        agility.steers ? Math.sqrt(agility.spinAcceleration / tightening) : Infinity,
      );
      this.exits[i] = isHalt[i + 1] ? 0 : entry;
      this.halts[i] = isHalt[i + 1] ? lengths[i + 1] : this.halts[i + 1];
      entry = this.limitIn(i, lengths[i]);
    }
  }

  limitAt(length: number): number {
    return length < this.route.length ? this.limitIn(this.route.segmentAt(length), length) : 0;
  }

  /** Radians that a robot which steers has yet to turn. At the end it turns only if the goal has a heading. */
  private misalignment({ length, facing }: Traveller): number {
    const wanted = length < this.route.length ? this.route.facingAt(length) : (this.finalFacing ?? facing);
    return wrapAngle(wanted - facing);
  }

  /** Moves a traveller on by a time that is short against that of braking from full speed. It can then stop within `left` seconds. */
  advance(traveller: Traveller, time: number, left: number): void {
    const { route, agility } = this;
    const { length, speed } = traveller;
    const halt = route.count > 1 ? this.halts[route.segmentAt(length)] : 0;
    // Of the speeds at the end of this step, the one from which braking just reaches the halt.
    const slowing = agility.braking * time;
    const toHalt =
      Math.sqrt(Math.max(0, slowing ** 2 / 4 + 2 * agility.braking * (halt - length) - slowing * speed)) - slowing / 2;
    const ahead = length + speed * time;
    const allowed = traveller.isTurning
      ? speed - slowing
      : Math.min(
          toHalt,
          ahead < halt ? this.limitAt(ahead) : Infinity,
          this.limitAt(length) + slowing,
          this.speed,
          agility.speed,
        );
    traveller.speed = Math.max(0, Math.min(speed + agility.acceleration * time, allowed, agility.braking * left));
    traveller.length += ((speed + traveller.speed) * time) / 2;
    const isThere = traveller.length >= halt - THERE * this.speed * time || (!traveller.isTurning && allowed <= 0);
    if (isThere) [traveller.length, traveller.speed] = [halt, 0];
    if (traveller.isTurning) this.turn(traveller, time);
    else this.orient(traveller);
  }

  /** Makes a traveller that steers face along the route, or if it is too far off for that, turn on the spot. */
  orient(traveller: Traveller): void {
    const { agility, route } = this;
    if (!agility.steers) return;
    const turn = this.misalignment(traveller);
    const share = traveller.speed / Math.min(this.speed, agility.speed);
    const astray = traveller.length < route.length ? ASTRAY[0] + share * (ASTRAY[1] - ASTRAY[0]) : ROUNDING;
    traveller.isTurning = agility.spin > 0 && Math.abs(turn) > astray;
    if (traveller.isTurning) return;
    traveller.facing += turn;
    traveller.spin = 0;
  }

  private turn(traveller: Traveller, time: number): void {
    const { spin, spinAcceleration } = this.agility;
    const left = this.misalignment(traveller);
    const sign = left < 0 ? -1 : 1;
    const now = Math.max(-spin, Math.min(spin, sign * traveller.spin));
    const toHalt = Math.sqrt(2 * spinAcceleration * Math.max(0, sign * left - (now * time) / 2));
    const next = Math.min(spin, now + spinAcceleration * time, toHalt);
    const step = ((now + next) * time) / 2;
    traveller.isTurning = step < sign * left;
    traveller.facing += traveller.isTurning ? sign * step : left;
    traveller.spin = traveller.isTurning ? sign * next : 0;
  }

  private limitIn(segment: number, length: number): number {
    const left = this.route.lengths[segment + 1] - length;
    return Math.min(this.limits[segment], Math.sqrt(this.exits[segment] ** 2 + 2 * this.agility.braking * left));
  }
}
