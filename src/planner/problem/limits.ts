import { pseudoInverse, rowSpace } from '../../math/decompose.js';
import { type Matrix, identity, largestEntry, multiply, rowOf, subtract } from '../../math/matrix.js';
import { runDistance } from '../../math/vector.js';
import type { Solver } from '../../solvers/problem.js';
import { LinearForm } from '../request/linear-form.js';
import { InputSet } from './input-set.js';
import type { Layout, Path } from '../request/layout.js';
import { type Limit, LinearLimit, NormLimit } from '../request/limit.js';
import type { Prediction } from './prediction.js';
import { type Slab, readLimitSet, readNormLimit, smallestPoint } from '../request/limit-sets.js';
import type { Settings } from '../request/settings.js';
import { INEQUALITY_TOLERANCE } from './tuning.js';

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

/** Rows that vanish on the states which some constant input holds. */
function restRows({ A, B }: { A: Matrix; B: Matrix }): number[][] {
  const drift = multiply(subtract(identity(A.shape[0]), multiply(B, pseudoInverse(B))), A);
  return largestEntry(drift) <= 1e-12 * largestEntry(A) ? [] : rowSpace(drift);
}

/** Every limit on the path but the obstacles: the planner's own, and those of the present request. */
export class Limits {
  readonly inputs: InputSet;
  all: readonly Limit[];
  /** The input before stage 0, if it is known and the rate is limited. */
  previousInput?: Float64Array;
  private readonly own: Limit[] = [];
  private readonly firstRates = new Map<number, LinearLimit>();
  private readonly layout: Layout;

  constructor(
    settings: Settings,
    private readonly prediction: Prediction,
    solver: Solver,
    /** How closely the solver meets an equality, as a share of the plan's whole correction. */
    private readonly equalityTolerance: number,
  ) {
    this.layout = settings.layout;
    this.inputs = new InputSet(settings, solver);
    for (let stage = 0; stage < this.layout.horizon; stage++) this.limitInput(stage);
    this.limitStates(settings, solver);
    this.all = this.own;
  }

  update(rows: readonly Limit[], previousInput: Float64Array | undefined): void {
    this.all = rows.length === 0 ? this.own : [...this.own, ...rows];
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
    const { layout } = this;
    let square = 0;
    for (let stage = 0; stage < layout.horizon; stage++) {
      square += runDistance(path, layout.correction(stage), free, layout.correction(stage), layout.inputCount) ** 2;
    }
    const isEquality = limit instanceof LinearLimit && limit.lower === limit.upper;
    const tolerance = isEquality ? this.equalityTolerance : INEQUALITY_TOLERANCE;
    return tolerance * this.reach(limit) * Math.sqrt(square) + ROUNDING * limit.form.sizeAt(path);
  }

  private limitInput(stage: number): void {
    const { layout, own } = this;
    const { set, largestNorm, largestChange } = this.inputs;
    const first = layout.input(stage);
    own.push(...slabLimits(set.slabs, first, stage, false));
    if (largestNorm < Infinity) {
      const parts = Array.from(largestChange, (_, i) => new LinearForm().add(first + i, [1]));
      own.push(new NormLimit(parts, largestNorm, { field: `${set.field}.norm`, stage, isSoft: false }));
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

  private limitStates({ options, system }: Settings, solver: Solver): void {
    const { layout, own } = this;
    const { horizon } = layout;
    const set = readLimitSet(options.stateLimits ?? {}, 'planner.stateLimits', layout.stateCount);
    smallestPoint(set, solver);
    const field = `${set.field}.speed`;
    const speed = readNormLimit(options.stateLimits?.speed, field);
    const [byState, byInput] = [system.A, system.B].map((matrix) => multiply(system.position, matrix));
    for (let stage = 1; stage <= horizon; stage++) {
      own.push(...slabLimits(set.slabs, layout.state(stage), stage, true));
      if (speed === Infinity) continue;
      const velocity = Array.from({ length: layout.dimension }, (_, i) =>
        new LinearForm().add(layout.state(stage), rowOf(byState, i)).add(layout.input(stage - 1), rowOf(byInput, i)),
      );
      own.push(new NormLimit(velocity, speed, { field, stage, isSoft: true }));
    }
    if (!options.endAtRest) return;
    for (const row of restRows(system)) {
      const form = new LinearForm().add(layout.state(horizon), row);
      own.push(new LinearLimit(form, 0, 0, { field: 'planner.endAtRest', stage: horizon, isSoft: true }));
    }
  }
}
