import { type Columns, areSame, byColumns, haveSamePattern, upperHessian } from '../columns.js';
import { type Constraint, dualsOf, forEachCoefficient, listConstraints } from '../constraints.js';
import type { Engine, Outcome, Task } from '../engine.js';
import { NativeEngine } from '../runtime/native-engine.js';
import { type NativeExports, addressesOf, compileModule, finiteLimit } from '../runtime/native-module.js';
import type { SolveResult, WasmSource } from '../problem.js';
import { curvaturesOf, dualBound } from './dual-bound.js';

/** See wasm/osqp_binding.c. */
interface OsqpExports extends NativeExports {
  setup(...sizesAddressesAndSettings: number[]): number;
  update(...addresses: number[]): number;
  solve(x: number, y: number, maxIterations: number, isTimed: boolean): number;
}

/** For a certificate. Under a tolerance of a tenth of this, it shrinks with the tolerance. */
const INFEASIBILITY_TOLERANCE = 1e-5;
/** Iterations between tests for convergence. */
const CHECK_INTERVAL = 10;
/** Iterations between changes of the step size. OSQP's default goes by the clock, which no one could repeat. */
const RHO_INTERVAL = 30;
/** The first step size, and the factor by which a new one must differ. Both suit rows and unknowns of unit size. */
const FIRST_RHO = 2;
const RHO_CHANGE = 2;
/** Passes that balance the matrices. More take longer than they save. */
const SCALINGS = 4;
/** Iterations before the first look at an objective limit. Most solves have ended by then. */
const FIRST_BURST = 90;

const OUTCOMES = new Map<number, Outcome>([
  [1, ['solved', 'solved']],
  [2, ['inaccurate', 'solved inaccurate']],
  [-2, ['limit', 'iteration or time limit']],
  [-3, ['infeasible', 'primal infeasible']],
  [3, ['limit', 'iteration or time limit, possibly infeasible']],
  [-4, ['unbounded', 'dual infeasible']],
  [4, ['limit', 'iteration or time limit, possibly unbounded']],
  [-7, ['error', 'not convex']],
]);

const PAST_LIMIT: Outcome = ['infeasible', 'above the objective limit'];

/** These statuses are guesses at a limit. They come with no iterate, and leave the starting point as the last one. */
const GUESSES = [3, 4];

type Part = `${'hessian' | 'matrix'}${'Starts' | 'Rows' | 'Values'}` | 'linear' | 'lower' | 'upper' | 'x' | 'y';

interface Matrices {
  hessian: Columns;
  matrix: Columns;
}

/** What OSQP has factorized, and where the problem lies in the module's memory. */
interface Workspace extends Matrices {
  at: Record<Part, number>;
  tolerance: number;
}

class OsqpEngine extends NativeEngine<OsqpExports, Workspace> {
  solve(task: Task, result: SolveResult): Outcome {
    const { problem, deadline, tolerance, objectiveLimit, maxIterations = this.defaultIterations() } = task;
    const { instance, workspace: loaded } = this;
    const constraints = listConstraints(task);
    const n = problem.variableCount;
    const hessian = upperHessian(problem);
    const matrix = byColumns(n, (visit) => forEachCoefficient(problem, constraints, visit));
    const fits =
      loaded?.tolerance === tolerance &&
      haveSamePattern(loaded.hessian, hessian) &&
      haveSamePattern(loaded.matrix, matrix);
    const at = fits ? loaded.at : this.layOut({ hessian, matrix }, n, constraints.length);
    this.workspace = { hessian, matrix, at, tolerance };

    const { floats } = instance;
    floats.set(hessian.values, at.hessianValues);
    floats.set(matrix.values, at.matrixValues);
    floats.set(result.x, at.x);
    for (let j = 0; j < n; j++) floats[at.linear + j] = problem.linear?.[j] ?? 0;
    constraints.forEach((constraint, i) => {
      floats[at.lower + i] = finiteLimit(constraint.lower);
      floats[at.upper + i] = finiteLimit(constraint.upper);
      floats[at.y + i] = dualsOf(constraint, result)[constraint.index];
    });
    const error = fits
      ? this.update(at, areSame(loaded.hessian, hessian) && areSame(loaded.matrix, matrix))
      : this.setUp(at, n, constraints.length, tolerance);
    if (error !== 0) return ['error', `set-up failed with code ${error}`];

    instance.deadline = deadline;
    const curvatures = objectiveLimit < Infinity ? curvaturesOf(problem) : undefined;
    // Far from the cost's minimum ADMM takes thousands of iterations, but its duals soon show that it is far.
    for (let left = maxIterations, burst = curvatures ? FIRST_BURST : left; ; burst *= 2) {
      const outcome = this.iterate(at, constraints, Math.min(burst, left), result);
      left -= burst;
      const isUnfinished = outcome[0] === 'limit' || outcome[0] === 'inaccurate';
      if (!curvatures || !isUnfinished || left <= 0) return outcome;
      if (deadline < Infinity && performance.now() >= deadline) return outcome;
      if (dualBound(problem, curvatures, constraints, result) > objectiveLimit) return PAST_LIMIT;
    }
  }

  /** Goes on from the iterate in the module's memory, and leaves the new one there and in `result`. */
  private iterate(at: Record<Part, number>, constraints: Constraint[], most: number, result: SolveResult): Outcome {
    const { instance } = this;
    const start = instance.floats.slice(at.x, at.y + constraints.length);
    const status = instance.exports.solve(8 * at.x, 8 * at.y, most, instance.deadline < Infinity);
    const { floats } = instance;
    result.iterations += instance.exports.iterations();
    if (GUESSES.includes(status)) floats.set(start, at.x);
    result.x.set(floats.subarray(at.x, at.x + result.x.length));
    result.boundDuals.fill(0);
    constraints.forEach((constraint, i) => (dualsOf(constraint, result)[constraint.index] = floats[at.y + i]));
    return OUTCOMES.get(status) ?? ['error', `status ${status}`];
  }

  /** Makes room for the problem, and writes its sparsity pattern. */
  private layOut({ hessian, matrix }: Matrices, n: number, m: number): Record<Part, number> {
    const at = this.instance.reserve({
      ...{ hessianStarts: n + 1, hessianRows: hessian.rows.length, hessianValues: hessian.rows.length },
      ...{ matrixStarts: n + 1, matrixRows: matrix.rows.length, matrixValues: matrix.rows.length },
      ...{ linear: n, lower: m, upper: m, x: n, y: m },
    });
    const { ints } = this.instance;
    ints.set(hessian.starts, 2 * at.hessianStarts);
    ints.set(hessian.rows, 2 * at.hessianRows);
    ints.set(matrix.starts, 2 * at.matrixStarts);
    ints.set(matrix.rows, 2 * at.matrixRows);
    return at;
  }

  private setUp(at: Record<Part, number>, n: number, m: number, tolerance: number): number {
    const hessian = [at.hessianStarts, at.hessianRows, at.hessianValues];
    const matrix = [at.matrixStarts, at.matrixRows, at.matrixValues];
    const addresses = addressesOf([...hessian, ...matrix, at.linear, at.lower, at.upper]);
    const settings = [tolerance, Math.min(INFEASIBILITY_TOLERANCE, 10 * tolerance), CHECK_INTERVAL, SCALINGS];
    return this.instance.exports.setup(n, m, ...addresses, ...settings, FIRST_RHO, RHO_INTERVAL, RHO_CHANGE);
  }

  private update(at: Record<Part, number>, keepsFactor: boolean): number {
    const matrices = keepsFactor ? [0, 0] : [at.hessianValues, at.matrixValues];
    return this.instance.exports.update(...addressesOf([...matrices, at.linear, at.lower, at.upper]));
  }
}

export async function createEngine(wasm?: WasmSource): Promise<Engine> {
  return new OsqpEngine(await compileModule('osqp', wasm, () => import('#wasm/osqp')));
}
