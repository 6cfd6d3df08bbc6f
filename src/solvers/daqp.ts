import { type Form, type Layout, formOf, readSolution, writeBounds, writeCost, writeRows } from './daqp-layout.js';
import type { Engine, EngineSettings, Outcome, Task } from './engine.js';
import { type NativeExports, NativeInstance, addressesOf, compileModule } from './native-module.js';
import type { SolveResult } from './problem.js';

/** See wasm/daqp_binding.c. */
interface DaqpExports extends NativeExports {
  setup(...sizesAddressesAndSettings: number[]): void;
  solve(variables: number, bounds: number, rows: number, isNewHessian: boolean, isTimed: boolean): number;
}

const DEFAULT_MAX_ITERATIONS = 10_000;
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

/** What the module is set up for. Any number of rows up to `rowRoom` fits. */
interface Workspace {
  form: Form;
  variableCount: number;
  hasBounds: boolean;
  rowRoom: number;
  at: Layout;
}

class DaqpEngine implements Engine {
  private instance: NativeInstance<DaqpExports>;
  private workspace: Workspace | undefined;

  constructor(
    module: WebAssembly.Module,
    private readonly settings: EngineSettings,
  ) {
    this.instance = new NativeInstance(module);
  }

  solve(task: Task, result: SolveResult): Outcome {
    const { problem, keptCount, deadline } = task;
    const { variableCount } = problem;
    const form = formOf(problem);
    const hasBounds = problem.lower !== undefined || problem.upper !== undefined;
    const fits = this.fits(form, variableCount, hasBounds, keptCount);
    if (!fits) this.workspace = this.setUp(form, variableCount, hasBounds, keptCount);
    if (this.workspace === undefined) return ['error', 'too large for a dense solver'];

    const { at } = this.workspace;
    const { instance } = this;
    const { floats, ints, exports } = instance;
    const boundCount = hasBounds ? variableCount : 0;
    const isNewHessian = writeCost(floats, at, problem, form) || !fits;
    if (hasBounds) writeBounds(floats, ints, at, problem, result);
    writeRows(floats, ints, at, task, boundCount, result.rowDuals);
    if (form !== 'distance') floats.set(result.x, at.x);

    instance.deadline = deadline;
    const flag = exports.solve(variableCount, boundCount, keptCount, isNewHessian, deadline < Infinity);
    result.iterations = exports.iterations();
    readSolution(instance.floats, at, task, boundCount, result);
    return OUTCOMES.get(flag) ?? ['error', `exit flag ${flag}`];
  }

  release(): void {
    this.instance.exports.release();
    this.workspace = undefined;
  }

  recover(): void {
    this.instance = new NativeInstance(this.instance.module);
  }

  private fits(form: Form, variableCount: number, hasBounds: boolean, rowCount: number): boolean {
    const { workspace } = this;
    if (workspace === undefined || workspace.form !== form || workspace.rowRoom < rowCount) return false;
    if (workspace.hasBounds !== hasBounds) return false;
    // With no factor to keep, a problem of least distance also fits where there is room for more variables.
    return form === 'distance' ? workspace.variableCount >= variableCount : workspace.variableCount === variableCount;
  }

  private setUp(form: Form, n: number, hasBounds: boolean, rowCount: number): Workspace | undefined {
    const rowRoom = Math.ceil(1.5 * rowCount) + 16;
    const constraints = rowRoom + (hasBounds ? n : 0);
    const hessian = form === 'quadratic' ? n * n : 0;
    if (2 * rowRoom * n + 1.5 * hessian + Math.min(n, constraints) ** 2 / 2 > MOST_DENSE_ENTRIES) return undefined;

    const { exports } = this.instance;
    exports.release();
    const perVariable = { linear: n, x: n, scale: n, centre: n };
    const perConstraint = { lower: constraints, upper: constraints, sense: constraints, duals: constraints };
    const at = this.instance.reserve({ hessian, rows: rowRoom * n, gain: rowRoom, ...perVariable, ...perConstraint });
    const cost = [form === 'quadratic' ? at.hessian : 0, form === 'distance' ? 0 : at.linear];
    const addresses = addressesOf([...cost, at.rows, at.lower, at.upper, at.sense, at.x, at.duals]);
    const { tolerance, maxIterations = DEFAULT_MAX_ITERATIONS } = this.settings;
    exports.setup(n, constraints, rowRoom, ...addresses, tolerance, maxIterations);
    return { form, variableCount: n, hasBounds, rowRoom, at };
  }
}

export async function createEngine(settings: EngineSettings): Promise<Engine> {
  return new DaqpEngine(await compileModule('daqp', settings.wasm, () => import('#wasm/daqp')), settings);
}
