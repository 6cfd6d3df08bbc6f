import * as highsPackage from 'highs';
import type { Basis, Highs, Model } from 'highs';
import { areSame } from '../columns.js';
import { type Engine, type Outcome, type Task, hasIterate } from '../engine.js';
import { HighsForm, REGULARIZATION, type Scaling } from './form.js';
import { PackagedRuntime, type RuntimeFactory } from '../runtime/packaged-runtime.js';
import type { Problem, SolveResult, WasmSource } from '../problem.js';
import { copyVectors } from '../result-vector.js';
import { forEachHessianEntry } from '../sparse.js';
import { Residuals } from '../verify/residuals.js';

const LEAST_TOLERANCE = 1e-10;
const SMALLEST_ENTRY = 1e-12;
const BASIC = 1;
/** Well above the error that the regularization leaves, and far below that of a wrong answer. */
const USABLE_ERROR = 1e-4;

const UNSCALED: Scaling = { zoom: 1, stretch: 1 };
/**
 * HiGHS's QP solver fails on one or two problems in a hundred, and seldom on the same one in other units. It mostly
 * errs by losing numbers below 1e-4, so the first try magnifies the problem.
 */
const QP_SCALINGS: Scaling[] = [
  { zoom: 1024, stretch: 1 },
  { zoom: 16, stretch: 8 },
  UNSCALED,
  { zoom: 256, stretch: 1 / 4 },
];

/** The QP solver can cycle for ever, so the limit is a small multiple of what an active-set method needs. */
const ITERATIONS_PER_SIZE = 10;
/** The share of those after which a run moves to other units, from where it stands. */
const PATIENCE = 0.15;
const MOST_RUNS = 16;

const OUTCOMES = new Map<number, Outcome>([
  [4, ['error', 'solve error']],
  [7, ['solved', 'optimal']],
  [8, ['infeasible', 'infeasible']],
  [10, ['unbounded', 'unbounded']],
  [13, ['limit', 'time limit']],
  [14, ['limit', 'iteration limit']],
]);

function isLinear(problem: Problem): boolean {
  let hasCurvature = false;
  forEachHessianEntry(problem, (_row, _column, value) => (hasCurvature ||= value !== 0));
  return !hasCurvature;
}

class HighsEngine implements Engine {
  private model: Model | undefined;
  private loaded: HighsForm | undefined;
  /** Of the last run, from which the next one starts: a linear program's always, a QP's within one solve. */
  private basis: Basis | undefined;
  private readonly residuals = new Residuals();

  constructor(private readonly runtime: PackagedRuntime<Highs>) {}

  solve(task: Task, result: SolveResult): Outcome {
    const maxIterations = task.maxIterations ?? this.defaultIterations(task.problem);
    if (isLinear(task.problem)) return this.attempt(task, new HighsForm(task, UNSCALED), maxIterations, result);
    this.basis = undefined;
    const outcome = this.solveQuadratic(task, result.iterations + maxIterations, result);
    this.basis = undefined;
    return outcome;
  }

  defaultIterations({ variableCount, rowCount }: Problem): number {
    return 1_000 + ITERATIONS_PER_SIZE * (variableCount + rowCount);
  }

  release(): void {
    this.model?.dispose();
    this.model = this.loaded = this.basis = undefined;
  }

  recover(): void {
    this.model = this.loaded = this.basis = undefined;
    this.runtime.replace();
  }

  /**
   * The proximal-point method: HiGHS's regularization pulls towards the last answer, until it no longer shows in the
   * residuals. A run that fails or stalls is followed by one in the next units.
   */
  private solveQuadratic(task: Task, lastIteration: number, result: SolveResult): Outcome {
    const { problem, tolerance, deadline } = task;
    const patience = Math.ceil(PATIENCE * this.defaultIterations(problem));
    let outcome: Outcome;
    let best: { error: number; result: SolveResult } | undefined;
    let centre: Float64Array | undefined;
    let [runs, changes] = [0, 0];
    do {
      const form = new HighsForm(task, QP_SCALINGS[changes % QP_SCALINGS.length], centre);
      outcome = this.attempt(task, form, Math.min(patience, lastIteration - result.iterations), result);
      if (outcome[0] === 'infeasible') return outcome;
      const error = outcome[0] === 'solved' ? this.residuals.measure(problem, result).error : Infinity;
      if (error <= tolerance) return outcome;
      if (hasIterate(outcome[0])) centre = result.x.slice();
      if (error < (best?.error ?? Infinity)) best = { error, result: structuredClone(result) };
      else if (++changes >= QP_SCALINGS.length && centre === undefined) break;
    } while (++runs < MOST_RUNS && result.iterations + 1 < lastIteration && performance.now() < deadline);

    if (best === undefined) return outcome;
    copyVectors(best.result, result);
    if (best.error <= USABLE_ERROR) return ['solved', 'optimal'];
    return [runs < MOST_RUNS ? 'limit' : 'inaccurate', 'called optimal, but not stationary'];
  }

  private attempt(task: Task, form: HighsForm, maxIterations: number, result: SolveResult): Outcome {
    const { current: highs } = this.runtime;
    try {
      return this.run((this.model ??= highs.createModel()), form, { ...task, maxIterations }, result);
    } catch (error) {
      if (!(error instanceof highs.errors.HighsError)) throw error;
      this.release();
      return ['error', error.message];
    }
  }

  private run(model: Model, form: HighsForm, task: Task & { maxIterations: number }, result: SolveResult): Outcome {
    const method = form.data.hessian === undefined ? 'simplex' : 'qp';
    const tolerance = Math.max(task.tolerance * form.scaling.zoom, LEAST_TOLERANCE);
    // The time limit counts from the start of the model's clock.
    model.zeroAllClocks();
    model.options.set({
      output_flag: false,
      small_matrix_value: SMALLEST_ENTRY,
      qp_regularization_value: REGULARIZATION,
      qp_allow_hot_start: true,
      primal_feasibility_tolerance: tolerance,
      dual_feasibility_tolerance: tolerance,
      time_limit: Math.min(Math.max((task.deadline - performance.now()) / 1000, 0), Number.MAX_VALUE),
      simplex_iteration_limit: task.maxIterations,
      // The QP solver may take one more than it is allowed.
      qp_iteration_limit: task.maxIterations - 1,
    });
    this.load(model, form);
    if (method === 'qp' && this.basis !== undefined) {
      model.setSolution({ colValue: form.valuesOf(result.x) });
      model.setBasis(this.basis);
    } else if (method === 'qp') model.clearSolver();

    model.raw.run();
    const status = model.getModelStatus();
    const outcome = OUTCOMES.get(status) ?? ['error', `model status ${status}`];
    result.iterations += Math.max(Number(model.raw.getInfoValue(`${method}_iteration_count`).value ?? 0), 0);
    if (hasIterate(outcome[0])) form.writeResult(model.getSolution(), result);
    this.basis = outcome[0] === 'solved' || (method === 'qp' && outcome[0] === 'limit') ? model.getBasis() : undefined;
    if (!task.needsCertificate) return outcome;
    if (outcome[0] === 'infeasible') form.writeDualRay(model.raw.getDualRay().value?.values, result);
    if (outcome[0] === 'unbounded') result.x.set(model.raw.getPrimalRay().value?.values ?? []);
    return outcome;
  }

  /** Hands the problem over, or only its vectors if the matrices are unchanged. */
  private load(model: Model, form: HighsForm): void {
    const { loaded, basis } = this;
    const { data } = form;
    this.loaded = form;
    if (loaded && areSame(loaded.hessian, form.hessian) && areSame(loaded.matrix, form.matrix)) {
      const columns = { kind: 'range', from: 0, to: data.numCols - 1 } as const;
      model.changeColsCost(columns, data.colCost);
      model.changeColsBounds(columns, data.colLower, data.colUpper);
      if (data.numRows > 0) model.changeRowsBounds({ ...columns, to: data.numRows - 1 }, data.rowLower, data.rowUpper);
      return;
    }
    model.passModel(data);
    if (!data.hessian && basis?.colStatus.length === data.numCols && basis.rowStatus.length <= data.numRows) {
      const rowStatus = new Int32Array(data.numRows).fill(BASIC);
      rowStatus.set(basis.rowStatus);
      model.setBasis({ colStatus: basis.colStatus, rowStatus });
    }
  }
}

export async function createEngine(wasm?: WasmSource): Promise<Engine> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const factory = highsPackage.default as unknown as RuntimeFactory<Highs>;
  return new HighsEngine(await PackagedRuntime.load('highs', factory, wasm));
}
