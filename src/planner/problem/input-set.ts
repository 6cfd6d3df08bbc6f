import { InputError } from '../../input/errors.js';
import { readBounds } from '../../math/read.js';
import { addScaled, dot, norm } from '../../math/vector.js';
import type { Solver } from '../../solvers/problem.js';
import { type LimitSet, readLimitSet, readNormLimit, smallestPoint } from '../request/limit-sets.js';
import type { Settings } from '../request/settings.js';
import { BISECTIONS, PROJECTION_SWEEPS } from './tuning.js';

const FIELD = 'planner.inputLimits';
/** A slanted face or a sphere can be met only to rounding. */
const ROUNDING = 1e-14;

/** The inputs that may be applied, and the means to bring any input among them without the solver. */
export class InputSet {
  readonly set: LimitSet;
  readonly largestNorm: number;
  /** The largest change of each input from one stage to the next. */
  readonly largestChange: Float64Array;
  /** The input nearest to zero. */
  readonly smallest: Float64Array;

  constructor({ options, layout }: Settings, solver: Solver) {
    const limits = options.inputLimits ?? {};
    this.set = readLimitSet(limits, FIELD, layout.inputCount);
    this.largestNorm = readNormLimit(limits.norm, `${FIELD}.norm`);
    const rates = readBounds(limits.rate, `${FIELD}.rate`, layout.inputCount, Infinity);
    const negative = rates.findIndex((rate) => rate < 0);
    if (negative >= 0) throw new InputError(`${FIELD}.rate[${negative}]`, String(rates[negative]), 'at least 0');
    this.largestChange = rates.map((rate) => rate * options.dt);
    this.smallest = smallestPoint(this.set, solver);
    if (norm(this.smallest) > this.largestNorm) {
      const expected = `at least ${norm(this.smallest)}, the smallest input within the other limits`;
      throw new InputError(`${FIELD}.norm`, String(this.largestNorm), expected);
    }
    this.projectByTurns(this.smallest);
  }

  /** Moves an input into the set, and to within the rate limit of `previous`, which is in the set. */
  admit(input: Float64Array, previous?: Float64Array): void {
    const safe = previous ?? this.smallest;
    if (!(norm(input) < Infinity)) input.set(safe);
    if (this.projectByTurns(input, previous)) return;
    // Projection is slow in a sharp corner: give up just enough of the way from an input that is known to be good.
    const change = input.map((entry, i) => entry - safe[i]);
    const moveTo = (share: number): void => input.set(safe.map((entry, i) => entry + share * change[i]));
    let good = 0;
    for (let step = 0.5, turn = 0; turn < BISECTIONS; turn++, step /= 2) {
      moveTo(good + step);
      if (this.meetsRowsAndNorm(input)) good += step;
    }
    moveTo(good);
    this.clamp(input, previous);
  }

  private projectByTurns(input: Float64Array, previous?: Float64Array): boolean {
    for (let sweep = 0; sweep < PROJECTION_SWEEPS; sweep++) {
      this.clamp(input, previous);
      if (this.meetsRowsAndNorm(input)) return true;
      for (const { coefficients, lower, upper } of this.set.rows) {
        const value = dot(coefficients, input);
        const shortfall = Math.min(Math.max(value, lower), upper) - value;
        addScaled(input, shortfall / dot(coefficients, coefficients), coefficients);
      }
      addScaled(input, Math.min(0, (this.largestNorm * (1 - ROUNDING)) / norm(input) - 1), input);
    }
    this.clamp(input, previous);
    return false;
  }

  private clamp(input: Float64Array, previous?: Float64Array): void {
    const { set, largestChange } = this;
    for (let i = 0; i < input.length; i++) {
      let entry = input[i];
      if (previous) entry = Math.min(Math.max(entry, previous[i] - largestChange[i]), previous[i] + largestChange[i]);
      input[i] = Math.min(Math.max(entry, set.min[i]), set.max[i]);
    }
  }

  private meetsRowsAndNorm(input: Float64Array): boolean {
    if (this.set.rows.length === 0 && this.largestNorm === Infinity) return true;
    const size = norm(input);
    for (const { coefficients, lower, upper } of this.set.rows) {
      const value = dot(coefficients, input);
      const rounding = ROUNDING * size * norm(coefficients);
      if (!(value >= lower - rounding && value <= upper + rounding)) return false;
    }
    return size <= this.largestNorm;
  }
}
