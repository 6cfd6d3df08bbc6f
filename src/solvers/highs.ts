import * as highsPackage from 'highs';
import type { Basis, Highs, Model, ModelData } from 'highs';
import { type Columns, areSame, byColumns } from './columns.js';
import { type Constraint, forEachCoefficient, listRows } from './constraints.js';
import { type Engine, type EngineSettings, type Outcome, type Task, hasIterate } from './engine.js';
import { PackagedRuntime, type RuntimeFactory } from './packaged-runtime.js';
import type { Problem, SolveResult } from './problem.js';
import { forEachHessianEntry } from './sparse.js';

const LEAST_TOLERANCE = 1e-10;
const SMALLEST_ENTRY = 1e-12;
const BASIC = 1;

/** The QP solver can cycle for ever, so the limit is a small multiple of what an active-set method needs. */
const defaultMaxIterations = ({ variableCount, rowCount }: Problem): number => 1_000 + 10 * (variableCount + rowCount);

const OUTCOMES = new Map<number, Outcome>([
  [7, ['solved', 'optimal']],
  [8, ['infeasible', 'infeasible']],
  [10, ['unbounded', 'unbounded']],
  [13, ['limit', 'time limit']],
  [14, ['limit', 'iteration limit']],
]);

function filled(length: number, list: ArrayLike<number> | undefined, otherwise: number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = list?.[i] ?? otherwise;
  return result;
}

type Vectors = Pick<ModelData, 'colCost' | 'colLower' | 'colUpper' | 'rowLower' | 'rowUpper'>;

function vectorsOf({ variableCount, linear, lower, upper }: Problem, rows: readonly Constraint[]): Vectors {
  return {
    colCost: filled(variableCount, linear, 0),
    colLower: filled(variableCount, lower, -Infinity),
    colUpper: filled(variableCount, upper, Infinity),
    rowLower: rows.map((row) => row.lower),
    rowUpper: rows.map((row) => row.upper),
  };
}

function lowerHessian(problem: Problem): Columns {
  return byColumns(problem.variableCount, (visit) =>
    forEachHessianEntry(problem, (row, column, value) => value !== 0 && visit(column, row, value)),
  );
}

class HighsEngine implements Engine {
  private model: Model | undefined;
  private loaded: { hessian: Columns; matrix: Columns } | undefined;
  /** Of the last linear program, from which the simplex method starts again. */
  private basis: Basis | undefined;

  constructor(
    private readonly runtime: PackagedRuntime<Highs>,
    private readonly settings: EngineSettings,
  ) {}

  solve(task: Task, result: SolveResult): Outcome {
    try {
      return this.run((this.model ??= this.createModel()), task, result);
    } catch (error) {
      if (error instanceof this.runtime.current.errors.HighsError) return ['error', error.message];
      throw error;
    }
  }

  release(): void {
    this.model?.dispose();
    this.model = this.loaded = this.basis = undefined;
  }

  recover(): void {
    this.model = undefined;
    this.runtime.replace();
  }

  private createModel(): Model {
    const tolerance = Math.max(this.settings.tolerance, LEAST_TOLERANCE);
    const model = this.runtime.current.createModel();
    model.options.set({
      output_flag: false,
      primal_feasibility_tolerance: tolerance,
      dual_feasibility_tolerance: tolerance,
      small_matrix_value: SMALLEST_ENTRY,
    });
    return model;
  }

  private run(model: Model, task: Task, result: SolveResult): Outcome {
    const rows = listRows(task);
    const isLinear = this.load(model, task.problem, rows);
    const { maxIterations = defaultMaxIterations(task.problem) } = this.settings;
    const limit = isLinear ? 'simplex_iteration_limit' : 'qp_iteration_limit';
    // The time limit counts from the start of the model's clock.
    model.zeroAllClocks();
    const seconds = task.deadline === Infinity ? Number.MAX_VALUE : (task.deadline - performance.now()) / 1000;
    model.options.set({ [limit]: maxIterations, time_limit: Math.max(seconds, 0) });

    const { modelStatus } = model.run();
    const outcome = OUTCOMES.get(modelStatus) ?? ['error', `model status ${modelStatus}`];
    const iterations = model.raw.getInfoValue(isLinear ? 'simplex_iteration_count' : 'qp_iteration_count');
    result.iterations = Math.max(Number(iterations.value ?? 0), 0);
    if (!hasIterate(outcome[0])) return outcome;

    // HiGHS counts a dual as positive at a lower limit.
    const { colValue, colDual, rowDual } = model.getSolution();
    result.x.set(colValue);
    colDual.forEach((dual, j) => (result.boundDuals[j] = 0 - dual));
    rows.forEach(({ index }, i) => (result.rowDuals[index] = 0 - rowDual[i]));
    this.basis = isLinear && outcome[0] === 'solved' ? model.getBasis() : undefined;
    return outcome;
  }

  /** Hands the problem over, or only its vectors if the matrices are unchanged. Returns true for a linear program. */
  private load(model: Model, problem: Problem, rows: readonly Constraint[]): boolean {
    const { loaded, basis } = this;
    const [numCols, numRows] = [problem.variableCount, rows.length];
    const vectors = vectorsOf(problem, rows);
    const hessian = lowerHessian(problem);
    const matrix = byColumns(numCols, (visit) => forEachCoefficient(problem, rows, visit));
    const isLinear = hessian.values.length === 0;
    this.loaded = { hessian, matrix };

    if (loaded && areSame(loaded.hessian, hessian) && areSame(loaded.matrix, matrix)) {
      const columns = { kind: 'range', from: 0, to: numCols - 1 } as const;
      model.changeColsCost(columns, vectors.colCost);
      model.changeColsBounds(columns, vectors.colLower, vectors.colUpper);
      if (numRows > 0) model.changeRowsBounds({ ...columns, to: numRows - 1 }, vectors.rowLower, vectors.rowUpper);
      return isLinear;
    }
    model.passModel({
      ...{ numCols, numRows, ...vectors },
      matrix: { format: 'csc', numCols, numRows, ...matrix, indices: matrix.rows },
      hessian: isLinear ? undefined : { format: 'triangular', dimension: numCols, ...hessian, indices: hessian.rows },
    });
    if (isLinear && basis?.colStatus.length === numCols && basis.rowStatus.length <= numRows) {
      const rowStatus = new Int32Array(numRows).fill(BASIC);
      rowStatus.set(basis.rowStatus);
      model.setBasis({ colStatus: basis.colStatus, rowStatus });
    }
    return isLinear;
  }
}

export async function createEngine(settings: EngineSettings): Promise<Engine> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const factory = highsPackage.default as unknown as RuntimeFactory<Highs>;
  return new HighsEngine(await PackagedRuntime.load('highs', factory, settings.wasm), settings);
}
