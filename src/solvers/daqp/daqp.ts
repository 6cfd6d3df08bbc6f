import { type Form, type Layout, cutoffOf, formOf, readSolution, writeBounds, writeCost, writeRows } from './layout.js';
import type { Engine, Outcome, Task } from '../engine.js';
import { NativeEngine } from '../runtime/native-engine.js';
import { type NativeExports, addressesOf, compileModule } from '../runtime/native-module.js';
import { PrefixCopier } from './prefix-copier.js';
import type { Problem, SolveResult, WasmSource } from '../problem.js';

/** See wasm/daqp_binding.c. */
interface DaqpExports extends NativeExports {
  setup(...sizesAddressesAndSettings: number[]): void;
  spread_rows(
    variables: number,
    bounds: number,
    rows: number,
    spans: number,
    columns: number,
    values: number,
    scale: number,
    centre: number,
    gains: number,
  ): number;
  solve(
    variables: number,
    bounds: number,
    rows: number,
    isNewHessian: boolean,
    isTimed: boolean,
    cutoff: number,
  ): number;
}

/** Iterations for each variable and row. An active-set method seldom needs more than one or two. */
const PATIENCE = 3;
/** DAQP does not notice when an allocation fails, so its matrices must stay well within 2 GiB. */
const MOST_DENSE_ENTRIES = 1.5e8;

const OUTCOMES = new Map<number, Outcome>([
  [1, ['solved', 'optimal']],
  [4, ['inaccurate', 'optimal, inexact']],
  [-1, ['infeasible', 'infeasible']],
  [-2, ['error', 'cycling']],
  [-3, ['unbounded', 'unbounded']],
  [-4, ['limit', 'iteration or time limit']],
  [-5, ['error', 'not convex']],
  [-6, ['infeasible', 'inconsistent equalities']],
]);

const TOO_LARGE: Outcome = ['error', 'too large for a dense solver', 'final'];
const BAD_ROW: Outcome = ['error', 'the length of a row is not finite', 'final'];

/** What the module is set up for. Any rows fit that have no more than `rowRoom` and `entryRoom`. */
interface Workspace {
  form: Form;
  variableCount: number;
  hasBounds: boolean;
  rowRoom: number;
  entryRoom: number;
  tolerance: number;
  maxIterations: number | undefined;
  at: Layout;
}

const hasBounds = ({ problem }: Task): boolean => problem.lower !== undefined || problem.upper !== undefined;
const entryCount = ({ problem }: Task): number => (problem.rowCount === 0 ? 0 : problem.rows.starts[problem.rowCount]);

function fits(workspace: Workspace | undefined, form: Form, task: Task): boolean {
  if (workspace === undefined || workspace.form !== form || workspace.hasBounds !== hasBounds(task)) return false;
  if (workspace.rowRoom < task.keptCount || workspace.entryRoom < entryCount(task)) return false;
  if (workspace.tolerance !== task.tolerance || workspace.maxIterations !== task.maxIterations) return false;
  // With no factor to keep, a problem of least distance also fits where there is room for more variables.
  const spare = workspace.variableCount - task.problem.variableCount;
  return form === 'distance' ? spare >= 0 : spare === 0;
}

class DaqpEngine extends NativeEngine<DaqpExports, Workspace> {
  readonly checksEntries = true;
  readonly outlivesInfeasibility = true;
  private readonly columns = new PrefixCopier();
  private readonly values = new PrefixCopier();

  solve(task: Task, result: SolveResult): Outcome {
    const { problem, keptCount: rows, deadline } = task;
    const form = formOf(problem);
    const isNew = !fits(this.workspace, form, task);
    if (isNew) this.workspace = this.setUp(form, task);
    if (this.workspace === undefined) return TOO_LARGE;

    const { at } = this.workspace;
    const { instance } = this;
    const { floats, ints, exports } = instance;
    const n = problem.variableCount;
    const bounds = this.workspace.hasBounds ? n : 0;
    const isNewHessian = writeCost(floats, at, problem, form) || isNew;
    if (bounds > 0) writeBounds(floats, ints, at, problem, result);
    if (form !== 'distance') floats.set(result.x, at.x);
    if (rows > 0) {
      writeRows(floats, ints, at, task, bounds, result.rowDuals);
      this.columns.copy(problem.rows.columns, entryCount(task), ints, 2 * at.columns);
      this.values.copy(problem.rows.values, entryCount(task), floats, at.values);
      const { spans, columns, values, scale, centre, gain } = at;
      if (!exports.spread_rows(n, bounds, rows, 8 * spans, 8 * columns, 8 * values, 8 * scale, 8 * centre, 8 * gain)) {
        return BAD_ROW;
      }
    }

    instance.deadline = deadline;
    const flag = exports.solve(n, bounds, rows, isNewHessian, deadline < Infinity, cutoffOf(floats, at, task));
    result.iterations += exports.iterations();
    readSolution(instance.floats, at, task, bounds, result);
    return OUTCOMES.get(flag) ?? ['error', `exit flag ${flag}`];
  }

  /** In whole thousands, since a new limit means a new set-up. */
  patience({ variableCount, rowCount }: Problem): number {
    return 1000 * Math.ceil(1 + (PATIENCE * (variableCount + rowCount)) / 1000);
  }

  private setUp(form: Form, task: Task): Workspace | undefined {
    const n = task.problem.variableCount;
    const rowRoom = Math.ceil(1.5 * task.keptCount) + 16;
    const entryRoom = Math.max(rowRoom * n, entryCount(task));
    const constraints = rowRoom + (hasBounds(task) ? n : 0);
    const hessian = form === 'quadratic' ? n * n : 0;
    if (3.5 * entryRoom + 1.5 * hessian + Math.min(n, constraints) ** 2 / 2 > MOST_DENSE_ENTRIES) return undefined;

    const { exports } = this.instance;
    exports.release();
    const entries = PrefixCopier.roomFor(entryRoom);
    const at = this.instance.reserve({
      ...{ hessian, linear: n, scale: n, centre: n, x: n },
      ...{ spans: rowRoom, columns: entries / 2, values: entries, rows: rowRoom * n, gain: rowRoom },
      ...{ lower: constraints, upper: constraints, sense: constraints, duals: constraints },
    });
    const cost = [form === 'quadratic' ? at.hessian : 0, form === 'distance' ? 0 : at.linear];
    const addresses = addressesOf([...cost, at.rows, at.lower, at.upper, at.sense, at.x, at.duals]);
    const { tolerance, maxIterations } = task;
    exports.setup(n, constraints, rowRoom, ...addresses, tolerance, maxIterations ?? this.defaultIterations());
    return { form, variableCount: n, hasBounds: hasBounds(task), rowRoom, entryRoom, tolerance, maxIterations, at };
  }
}

export async function createEngine(wasm?: WasmSource): Promise<Engine> {
  return new DaqpEngine(await compileModule('daqp', wasm, () => import('#wasm/daqp')));
}
