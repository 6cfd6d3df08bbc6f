import type { Agility } from '../../route/agility.js';
import type { Settings } from '../request/settings.js';
import { type Motion, MotionTrial, TRIAL_STAGES } from './motion-trial.js';
import {
  ACCELERATION_SHARE,
  BEND_SPEEDS,
  BISECTIONS,
  BRAKING_SHARE,
  MODEL_CHANGE,
  MOST_HALVINGS,
  MOST_TURN_PER_STAGE,
  RAMP_SHARE,
  RAMP_STAGES,
  TURNING_SHARE,
} from './tuning.js';
import type { Vehicle } from './vehicle.js';

/** The largest number up to `most` that is allowed, or 0 if none is found. */
function largest(most: number, isAllowed: (value: number) => boolean): number {
  let good = most;
  for (let halvings = 0; !isAllowed(good); good /= 2) if (++halvings > MOST_HALVINGS) return 0;
  if (good === most) return most;
  for (let turn = 0, step = good / 2; turn < BISECTIONS; turn++, step /= 2) if (isAllowed(good + step)) good += step;
  return good;
}

/** Measures how any model may move within its limits, by trying motions on it. */
export class Gauge {
  private readonly trial: MotionTrial;
  /** By the power of two that the speed asked for is rounded up to. */
  private readonly known = new Map<number, Agility>();
  /** The model's rates at one point, when it was measured and now. They show a change of its parameters. */
  private readonly former: Float64Array;
  private readonly rates: Float64Array;
  private readonly probeState: Float64Array;
  private readonly probeInput: Float64Array;
  private readonly disturbance: Float64Array;

  constructor(
    private readonly settings: Settings,
    private readonly vehicle: Vehicle,
  ) {
    const { stateCount: n, inputCount: m } = settings.layout;
    this.trial = new MotionTrial(settings, vehicle);
    [this.former, this.rates, this.disturbance] = [n, n, n].map((length) => new Float64Array(length));
    [this.probeState, this.probeInput] = [n, m].map((length) => new Float64Array(length).map((_, i) => 0.3 + 0.01 * i));
  }

  /** It is that of the model without its disturbance, which changes from call to call. */
  agilityFor(speed: number, state: Float64Array): Agility {
    const { dynamics } = this.settings;
    const { disturbance, rates, former } = this;
    const ceiling = 2 ** Math.ceil(Math.log2(speed));
    let agility = this.known.get(ceiling);
    if (agility && dynamics.isLinear) return agility;
    disturbance.set(dynamics.disturbance);
    dynamics.disturbance.fill(0);
    dynamics.rates(0, this.probeState, this.probeInput, rates);
    if (rates.some((rate, i) => Math.abs(rate - former[i]) > MODEL_CHANGE * Math.abs(former[i]))) {
      former.set(rates);
      this.known.clear();
      agility = undefined;
    }
    if (!agility) this.known.set(ceiling, (agility = this.measure(ceiling, state)));
    dynamics.disturbance.set(disturbance);
    return agility;
  }

  /** Where no motion of a kind is allowed, the trial does not suit the model, and the planner is left to keep the limits. */
  private measure(ceiling: number, state: Float64Array): Agility {
    const { dt, horizon, stateLimits } = this.settings.options;
    const steers = this.vehicle.heading !== undefined;
    const { dimension } = this.settings.layout;
    const most = (limit: number, motion: (value: number) => Motion): number => {
      for (let i = 0; i < (steers ? 1 : 2 * dimension) && limit > 0; i++) {
        limit = largest(limit, (value) => this.trial.allows(motion(value), state, i >> 1, i & 1 ? -1 : 1));
      }
      return limit;
    };
    const eitherWay = (limit: number, motion: (value: number) => Motion): number =>
      most(most(limit, motion), (value) => motion(-value));

    const fastest = Math.min(ceiling, stateLimits?.speed ?? Infinity);
    const speed = most(fastest, (value) => ({ speed: value })) || fastest;
    const ramp = speed / (dt * Math.max(RAMP_STAGES, RAMP_SHARE * horizon));
    // These trials start or end at rest.
    const half = (TRIAL_STAGES / 2) * dt;
    const gain = (share: number, sign: number): number =>
      share * most(ramp / share, (value) => ({ speed: value * half, acceleration: sign * value })) || ramp;
    const sharpest = MOST_TURN_PER_STAGE / dt / TURNING_SHARE;
    const spin = steers ? TURNING_SHARE * eitherWay(sharpest, (value) => ({ spin: value })) : 0;
    const spinRamp = spin / (dt * TURNING_SHARE);
    const spinAcceleration = eitherWay(spinRamp, (value) => ({ spin: (value * dt) / 4, spinAcceleration: value }));
    const curvatures: number[] = [];
    for (let i = 0, slow = speed; i < BEND_SPEEDS; i++, slow /= 2) {
      const turning = dimension > 1 ? eitherWay(sharpest / slow, (curvature) => ({ speed: slow, curvature })) : 0;
      // Every entry must be above the one before, and the first above 0.
      curvatures.push(
        Math.max(TURNING_SHARE * turning, 1.001 * (curvatures[i - 1] ?? 0), 1e-2 / (speed * dt * horizon)),
      );
    }
    return {
      speed,
      reverseSpeed: steers ? most(speed, (value) => ({ speed: -value })) : 0,
      acceleration: gain(ACCELERATION_SHARE, 1),
      braking: gain(BRAKING_SHARE, -1),
      steers,
      spin,
      spinAcceleration: TURNING_SHARE * spinAcceleration || Infinity,
      turningRadius: steers && spin === 0 ? 1 / curvatures[BEND_SPEEDS - 1] : 0,
      curvatures,
    };
  }
}
