import { readBounds } from '../../math/read.js';
import { dot, norm } from '../../math/vector.js';
import { liftPositions } from '../../model/lift/lift.js';
import type { Slab } from '../request/limit-sets.js';
import type { Settings } from '../request/settings.js';
import type { Vehicle } from './vehicle.js';

/** A steady motion, or one that gains speed. Each rate is that at the middle of the trial. */
export interface Motion {
  readonly speed?: number;
  readonly acceleration?: number;
  readonly curvature?: number;
  readonly spin?: number;
  readonly spinAcceleration?: number;
}

/** The trial's stages. It judges the middle one, whose differences are central. */
export const TRIAL_STAGES = 4;
const MIDDLE = TRIAL_STAGES / 2;
const ROUNDING = 1e-9;
/** The share of a turn on the spot that the model must really make. */
const SPIN_AGREEMENT = 0.8;

function isWithin(slabs: readonly Slab[], point: Float64Array): boolean {
  return slabs.every(({ coefficients, lower, upper }) => {
    const value = dot(coefficients, point);
    return value >= lower - ROUNDING && value <= upper + ROUNDING;
  });
}

/** Tells whether a model can make a motion within its limits, from the states and inputs that it takes. */
export class MotionTrial {
  private readonly largestChange: Float64Array;
  private readonly positions: Float64Array;
  private readonly facings = new Float64Array(TRIAL_STAGES + 1);
  private readonly states: Float64Array;
  private readonly inputs: Float64Array;

  constructor(
    private readonly settings: Settings,
    private readonly vehicle: Vehicle,
  ) {
    const { stateCount, inputCount, dimension } = settings.layout;
    const { inputLimits = {}, dt } = settings.options;
    const rates = readBounds(inputLimits.rate, 'planner.inputLimits.rate', inputCount, Infinity);
    this.largestChange = rates.map((rate) => rate * dt);
    this.positions = new Float64Array((TRIAL_STAGES + 1) * dimension);
    this.states = new Float64Array((TRIAL_STAGES + 1) * stateCount);
    this.inputs = new Float64Array(TRIAL_STAGES * inputCount);
  }

  /** The motion starts near `state`, and runs along an axis in the direction `sign`. */
  allows(motion: Motion, state: Float64Array, axis: number, sign: number): boolean {
    const { dynamics, options } = this.settings;
    const { stateCount: n, inputCount: m } = dynamics;
    this.trace(motion, state, axis, sign);
    liftPositions(dynamics, this.positions, state, this.states, this.inputs, this.facings);
    const middle = this.states.subarray(MIDDLE * n, (MIDDLE + 1) * n);
    const [before, input] = [MIDDLE - 1, MIDDLE].map((stage) => this.inputs.subarray(stage * m, (stage + 1) * m));
    return (
      isWithin(this.vehicle.stateSlabs, middle) &&
      isWithin(this.vehicle.inputSet.slabs, input) &&
      norm(input) <= (options.inputLimits?.norm ?? Infinity) + ROUNDING &&
      input.every((entry, i) => Math.abs(entry - before[i]) <= this.largestChange[i] + ROUNDING) &&
      (!motion.spin || this.spins(middle, input, motion.spin))
    );
  }

  private trace(motion: Motion, state: Float64Array, axis: number, sign: number): void {
    const { speed = 0, acceleration = 0, curvature = 0, spin = 0, spinAcceleration = 0 } = motion;
    const { dimension, position, dt } = this.settings.dynamics;
    const n = state.length;
    for (let stage = 0; stage <= TRIAL_STAGES; stage++) {
      const time = (stage - MIDDLE) * dt;
      const length = speed * time + (acceleration * time ** 2) / 2;
      const place = this.positions.subarray(stage * dimension, (stage + 1) * dimension);
      place.forEach((_, i) => (place[i] = dot(position.data.subarray(i * n, (i + 1) * n), state)));
      place[axis] += sign * (curvature === 0 ? length : Math.sin(curvature * length) / curvature);
      if (curvature !== 0) place[(axis + 1) % dimension] += (2 * Math.sin((curvature * length) / 2) ** 2) / curvature;
      this.facings[stage] = curvature * length + spin * time + (spinAcceleration * time ** 2) / 2;
    }
  }

  /** A car at rest breaks no limit, but does not turn either. */
  private spins(state: Float64Array, input: Float64Array, spin: number): boolean {
    const { heading } = this.vehicle;
    const rates = new Float64Array(state.length);
    this.settings.dynamics.rates(0, state, input, rates);
    return heading !== undefined && (heading.sign * rates[heading.index]) / spin >= SPIN_AGREEMENT;
  }
}
