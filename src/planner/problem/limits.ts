import { pseudoInverse, rowSpace } from '../../math/decompose.js';
import { fromNested, identity, largestEntry, multiply, rowOf, subtract, toNested, zeros } from '../../math/matrix.js';
import { norm, runDistance } from '../../math/vector.js';
import type { Solver } from '../../solvers/problem.js';
import { LinearForm } from '../request/linear-form.js';
import { InputSet } from './input-set.js';
import type { Layout, Path } from '../request/layout.js';
import { type Limit, LinearLimit, NormLimit } from '../request/limit.js';
import type { Prediction } from './prediction.js';
import { type Slab, readLimitSet, readNormLimit, smallestPoint } from '../request/limit-sets.js';
import type { Settings } from '../request/settings.js';
import type { Scene } from '../request/scene.js';
import type { Dynamics } from '../../model/dynamics.js';
import { INEQUALITY_TOLERANCE, NONLINEAR_EQUALITY_TOLERANCE, NONLINEAR_REST } from './tuning.js';

/** The share of a limit's terms that rounding can add up to along a path. */
const ROUNDING = 1e-14;

function slabLimits(slabs: readonly Slab[], first: number, stage: number, isSoft: boolean): Limit[] {
  return slabs.map(({ coefficients, lower, upper, field, lowerField }) => {
    return new LinearLimit(new LinearForm().add(first, coefficients), lower, upper, {
      field,
      lowerField,
      stage,
      isSoft,
    });
  });
}

/** Combinations of a linear model's rates that no input moves, and that vanish on the states which some input holds. */
function restRows(dynamics: Dynamics, stage: number): number[][] {
  const { stateCount: n, inputCount: m } = dynamics;
  const [A, B] = [zeros(n, n), zeros(n, m)];
  dynamics.rates(stage, new Float64Array(n), new Float64Array(m), new Float64Array(n), A.data, B.data);
  const unmatched = subtract(identity(n), multiply(B, pseudoInverse(B)));
  const drift = multiply(unmatched, A);
  if (largestEntry(drift) <= 1e-12 * largestEntry(A)) return [];
  const rows = toNested(multiply(fromNested(rowSpace(drift)), pseudoInverse(drift), unmatched));
  return rows.map((row) => row.map((entry) => (Math.abs(entry) > ROUNDING * norm(row) ? entry : 0)));
}

function positionReachOf(layout: Layout, prediction: Prediction): number {
  const reaches = Array.from({ length: layout.dimension }, (_, i) => prediction.reach(layout.position(0) + i));
  return norm(reaches) / Math.sqrt(layout.dimension) || 1;
}

/** Every limit on the path but the obstacles: the planner's own, and those of the present request. */
export class Limits {
  readonly inputs: InputSet;
  all: readonly Limit[];
  /** How far a unit of correction can move the position. */
  readonly positionReach: number;
  /** The input before stage 0, if it is known. */
  appliedInput?: Float64Array;
  /** The same within its limits, if the rate is limited. */
  previousInput?: Float64Array;
  /** Per norm limit, its last multiplier: where all constraints were hard, and then where some gave way. */
  readonly normMultipliers: Float64Array;
  private readonly own: Limit[] = [];
  private readonly firstRates = new Map<number, LinearLimit>();
  private readonly layout: Layout;

  constructor(
    private readonly scene: Scene,
    private readonly prediction: Prediction,
    solver: Solver,
    /** How closely the solver meets an equality, as a share of the plan's whole correction. */
    private readonly equalityTolerance: number,
  ) {
    const { settings } = scene;
    this.layout = settings.layout;
    this.positionReach = positionReachOf(this.layout, prediction);
    this.inputs = new InputSet(settings, solver);
    for (let stage = 0; stage < this.layout.horizon; stage++) this.limitInput(stage);
    this.limitStates(settings, solver);
    this.all = this.own;
    this.normMultipliers = new Float64Array(4 * this.layout.horizon);
  }

  update(rows: readonly Limit[], previousInput: Float64Array | undefined): void {
    this.all = rows.length === 0 ? this.own : [...this.own, ...rows];
    this.appliedInput = previousInput;
    if (this.firstRates.size === 0) return;
    const previous = previousInput?.slice();
    if (previous) this.inputs.admit(previous);
    this.previousInput = previous;
    for (const [i, limit] of this.firstRates) {
      limit.lower = previous ? previous[i] - this.inputs.largestChange[i] : -Infinity;
      limit.upper = previous ? previous[i] + this.inputs.largestChange[i] : Infinity;
    }
  }

  /** How far a unit of correction can move a limit's value. */
  reach({ form: { entries, factors } }: Limit): number {
    let reach = 0;
    for (let i = 0; i < entries.length; i++) reach += Math.abs(factors[i]) * this.prediction.reach(entries[i]);
    return reach;
  }

  /** The excess that still counts as meeting a limit, for a path that was corrected from `free`. */
  allowance(limit: Limit, path: Path, free: Path): number {
    const { layout, scene } = this;
    const { isLinear } = scene.settings.dynamics;
    // Next to no correction still leaves rounding, so it counts as one that would move the position by a threshold.
    let square = (scene.unitLength / this.positionReach) ** 2;
    for (let stage = 0; isLinear && stage < layout.horizon; stage++) {
      square += runDistance(path, layout.correction(stage), free, layout.correction(stage), layout.inputCount) ** 2;
    }
    const isEquality = limit instanceof LinearLimit && limit.lower === limit.upper;
    const ofEquality = Math.max(this.equalityTolerance, isLinear ? 0 : NONLINEAR_EQUALITY_TOLERANCE);
    const tolerance = isEquality ? ofEquality : INEQUALITY_TOLERANCE;
    // A norm has room inside, however far the goal is.
    const most = limit instanceof NormLimit ? INEQUALITY_TOLERANCE * limit.upper : Infinity;
    return Math.min(most, tolerance * this.reach(limit) * Math.sqrt(square)) + ROUNDING * limit.form.sizeAt(path);
  }

  private limitInput(stage: number): void {
    const { layout, own } = this;
    const { set, largestNorm, largestChange } = this.inputs;
    const first = layout.input(stage);
    own.push(...slabLimits(set.slabs, first, stage, false));
    if (largestNorm < Infinity) {
      const parts = Array.from(largestChange, (_, i) => new LinearForm().add(first + i, [1]));
      own.push(new NormLimit(parts, largestNorm, { field: `${set.field}.norm`, stage, isSoft: false }, stage));
    }
    largestChange.forEach((change, i) => {
      if (change === Infinity) return;
      const form = new LinearForm().add(first + i, [1]);
      if (stage > 0) form.add(layout.input(stage - 1) + i, [-1]);
      const limit = new LinearLimit(form, -change, change, { field: `${set.field}.rate[${i}]`, stage, isSoft: false });
      if (stage === 0) this.firstRates.set(i, limit);
      own.push(limit);
    });
  }

  private limitStates({ options, dynamics }: Settings, solver: Solver): void {
    const { layout, own } = this;
    const { horizon } = layout;
    const set = readLimitSet(options.stateLimits ?? {}, 'planner.stateLimits', layout.stateCount);
    smallestPoint(set, solver);
    const field = `${set.field}.speed`;
    const speed = readNormLimit(options.stateLimits?.speed, field);
    for (let stage = 1; stage <= horizon; stage++) {
      own.push(...slabLimits(set.slabs, layout.state(stage), stage, true));
      if (speed === Infinity) continue;
      const velocity = Array.from({ length: layout.dimension }, (_, i) =>
        new LinearForm().add(layout.rates(stage), rowOf(dynamics.position, i)),
      );
      own.push(new NormLimit(velocity, speed, { field, stage, isSoft: true }, horizon + stage - 1));
    }
    if (!options.endAtRest) return;
    // A nonlinear model's rates depend on each other in ways that change, so each gets a narrow band.
    for (const row of dynamics.isLinear ? restRows(dynamics, horizon - 1) : toNested(identity(layout.stateCount))) {
      const form = new LinearForm().add(layout.rates(horizon), row);
      const band = dynamics.isLinear ? 0 : NONLINEAR_REST * this.prediction.reach(form.entries[0]);
      own.push(new LinearLimit(form, 0 - band, band, { field: 'planner.endAtRest', stage: horizon, isSoft: true }));
    }
  }
}
