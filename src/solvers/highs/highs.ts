import * as highsPackage from 'highs';
import type { Basis, Highs, Model } from 'highs';
import { areSame } from '../columns.js';
import { type Engine, type EngineSettings, type Outcome, type Task, hasIterate } from '../engine.js';
import { HighsForm, type Scaling } from './form.js';
import { PackagedRuntime, type RuntimeFactory } from '../runtime/packaged-runtime.js';
import type { Problem, SolveResult } from '../problem.js';
import { forEachHessianEntry, stationarityError } from '../sparse.js';

const LEAST_TOLERANCE = 1e-10;
const SMALLEST_ENTRY = 1e-12;
/** Added to the Hessian's diagonal by HiGHS, whose own 1e-7 shows in the solution. */
const REGULARIZATION = 1e-9;
const BASIC = 1;
/** Well above the error that the regularization leaves, and far below that of a wrong answer. */
const STATIONARITY_TOLERANCE = 1e-4;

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
const defaultMaxIterations = ({ variableCount, rowCount }: Problem): number => 1_000 + 10 * (variableCount + rowCount);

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
  /** Of the last linear program, from which the simplex method starts again. */
  private basis: Basis | undefined;

  constructor(
    private readonly runtime: PackagedRuntime<Highs>,
    private readonly settings: EngineSettings,
  ) {}

  solve(task: Task, result: SolveResult): Outcome {
    if (isLinear(task.problem)) return this.attempt(task, UNSCALED, result);
    const failures: Outcome[] = [];
    for (const scaling of QP_SCALINGS) {
      let outcome = this.attempt(task, scaling, result);
      if (outcome[0] === 'solved' && stationarityError(task.problem, result) > STATIONARITY_TOLERANCE) {
        outcome = ['error', 'called optimal, but not stationary'];
      }
      const isSpent =
        result.iterations >= (this.settings.maxIterations ?? Infinity) || performance.now() >= task.deadline;
      if (outcome[0] === 'solved' || outcome[0] === 'infeasible' || isSpent) return outcome;
      failures.push(outcome);
    }
    // A status is believed only if every try gave it.
    const isUnanimous = failures.every(([status]) => status === failures[0][0]);
    return isUnanimous ? failures[0] : ['error', failures.map(([, detail]) => detail).join('; ')];
  }

  release(): void {
    this.model?.dispose();
    this.model = this.loaded = this.basis = undefined;
  }

  recover(): void {
    this.model = this.loaded = this.basis = undefined;
    this.runtime.replace();
  }

  private attempt(task: Task, scaling: Scaling, result: SolveResult): Outcome {
    const { current: highs } = this.runtime;
    try {
      return this.run((this.model ??= highs.createModel()), new HighsForm(task, scaling), task, result);
    } catch (error) {
      if (!(error instanceof highs.errors.HighsError)) throw error;
      this.release();
      return ['error', error.message];
    }
  }

  private run(model: Model, form: HighsForm, { problem, deadline }: Task, result: SolveResult): Outcome {
    const method = form.data.hessian === undefined ? 'simplex' : 'qp';
    const { maxIterations } = this.settings;
    const tolerance = Math.max(this.settings.tolerance * form.scaling.zoom, LEAST_TOLERANCE);
    // The time limit counts from the start of the model's clock.
    model.zeroAllClocks();
    model.options.set({
      output_flag: false,
      small_matrix_value: SMALLEST_ENTRY,
      qp_regularization_value: REGULARIZATION,
      primal_feasibility_tolerance: tolerance,
      dual_feasibility_tolerance: tolerance,
      time_limit: Math.min(Math.max((deadline - performance.now()) / 1000, 0), Number.MAX_VALUE),
      [`${method}_iteration_limit`]: maxIterations ? maxIterations - result.iterations : defaultMaxIterations(problem),
    });
    this.load(model, form);

    model.raw.run();
    const status = model.getModelStatus();
    const outcome = OUTCOMES.get(status) ?? ['error', `model status ${status}`];
    result.iterations += Math.max(Number(model.raw.getInfoValue(`${method}_iteration_count`).value ?? 0), 0);
    if (hasIterate(outcome[0])) form.writeResult(model.getSolution(), result);
    this.basis = method === 'simplex' && outcome[0] === 'solved' ? model.getBasis() : undefined;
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

export async function createEngine(settings: EngineSettings): Promise<Engine> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const factory = highsPackage.default as unknown as RuntimeFactory<Highs>;
  return new HighsEngine(await PackagedRuntime.load('highs', factory, settings.wasm), settings);
}
