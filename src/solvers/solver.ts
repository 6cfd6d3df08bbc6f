import { InputError } from '../input/errors.js';
import { checkOptions, checkOutline, checkRowEntries, coneRowCount } from './check.js';
import { type Engine, type Outcome, type Task, hasIterate } from './engine.js';
import { messageOf } from './errors.js';
import { withInfiniteLimits } from './no-limit.js';
import type { Backend, Problem, SolveOptions, SolveResult, Solver } from './problem.js';
import { ResultVector, clearVectors } from './result-vector.js';
import { screenRows } from './screen.js';
import { objectiveAt } from './sparse.js';

const NONE = new Float64Array(0);

function isFiniteVector(vector: Float64Array): boolean {
  let zero = 0;
  for (let i = 0; i < vector.length; i++) zero += 0 * vector[i];
  return zero === 0;
}

function isFiniteResult({ x, rowDuals, boundDuals, coneDuals, objective }: SolveResult): boolean {
  const hasFiniteDuals = isFiniteVector(rowDuals) && isFiniteVector(boundDuals) && isFiniteVector(coneDuals);
  return hasFiniteDuals && isFiniteVector(x) && Number.isFinite(objective);
}

/** True if a copy of the kept rows holds every entry, and unchanged: copying would turn a column of 1.5 into 1. */
function canCheckInCopy({ problem: { rows, rowCount }, keptCount }: Task): boolean {
  return keptCount === rowCount && rows.columns instanceof Int32Array && rows.values instanceof Float64Array;
}

/** A solve that has damaged the module's heap may trap only when its memory is freed. */
function release(engine: Engine): void {
  try {
    engine.release();
  } catch {
    engine.recover();
  }
}

interface GuardSettings {
  tolerance: number;
  maxIterations?: number;
  /** The caller builds its problems itself, so their sizes, limits and costs are not checked. */
  trustsProblems?: boolean;
}

/** Gives every backend the same checks, warm starts and behaviour after a failure. */
export class GuardedSolver implements Solver {
  private readonly x = new ResultVector();
  private readonly rowDuals = new ResultVector();
  private readonly boundDuals = new ResultVector();
  private readonly coneDuals = new ResultVector();
  private readonly result: SolveResult = {
    status: 'error',
    detail: '',
    x: NONE,
    rowDuals: NONE,
    boundDuals: NONE,
    coneDuals: NONE,
    objective: NaN,
    iterations: 0,
  };
  private task: Task | undefined;
  private hasSolution = false;

  constructor(
    readonly backend: Backend,
    private engine: Engine | undefined,
    private readonly settings: GuardSettings,
  ) {}

  solve(problem: Problem, options?: SolveOptions): SolveResult {
    const { engine, result } = this;
    if (engine === undefined) throw new InputError('solver', 'one that was disposed', 'one in use');
    const { trustsProblems } = this.settings;
    if (!trustsProblems) this.check(problem, options);
    const task = (this.task ??= this.createTask(problem));
    task.problem = trustsProblems ? problem : withInfiniteLimits(problem);
    task.deadline = options?.timeLimitMs === undefined ? Infinity : performance.now() + options.timeLimitMs;
    task.objectiveLimit = options?.objectiveLimit ?? Infinity;
    const screened = screenRows(task);
    const isCheckLeft = screened === undefined && engine.checksEntries && canCheckInCopy(task);
    if (!isCheckLeft) checkRowEntries(problem);

    this.loadStart(problem, options?.warmStart);
    const outcome = screened ?? this.run(engine, task);
    result.status = outcome[0];
    result.detail = outcome[1];
    this.hasSolution = hasIterate(result.status);
    if (!this.hasSolution) this.clearUp(engine);
    if (isCheckLeft && result.status === 'error') checkRowEntries(problem);
    return result;
  }

  reset(): void {
    this.hasSolution = false;
    if (this.engine !== undefined) release(this.engine);
  }

  dispose(): void {
    this.reset();
    this.engine?.dispose?.();
    this.engine = this.task = undefined;
  }

  private createTask(problem: Problem): Task {
    const { tolerance, maxIterations } = this.settings;
    const rows = { kept: new Int32Array(0), keptCount: 0 };
    return { problem, ...rows, deadline: 0, objectiveLimit: 0, tolerance, maxIterations, needsCertificate: false };
  }

  private check(problem: Problem, options: SolveOptions | undefined): void {
    checkOutline(problem);
    if (options !== undefined) checkOptions(options, problem);
    if (this.backend !== 'scs' && coneRowCount(problem.cones) > 0) {
      throw new InputError('problem.cones', `cones on the ${this.backend} backend`, 'none, or the scs backend');
    }
  }

  /** Puts the starting point into the result, where the engine looks for it. */
  private loadStart({ variableCount, rowCount, cones }: Problem, start: SolveOptions['warmStart']): void {
    const { result } = this;
    const mayKeep = this.hasSolution && variableCount === result.x.length;
    result.x = this.x.startFrom(variableCount, start?.x, mayKeep);
    result.rowDuals = this.rowDuals.startFrom(rowCount, start?.rowDuals, mayKeep);
    result.boundDuals = this.boundDuals.startFrom(variableCount, undefined, mayKeep);
    result.coneDuals = this.coneDuals.startFrom(coneRowCount(cones), undefined, mayKeep);
    result.iterations = 0;
  }

  private clearUp(engine: Engine): void {
    const { result } = this;
    clearVectors(result);
    result.objective = 0;
    if (result.status !== 'infeasible' || !engine.outlivesInfeasibility) release(engine);
  }

  private run(engine: Engine, task: Task): Outcome {
    const { result } = this;
    const { problem, kept, keptCount } = task;
    for (let i = 0, k = 0; keptCount < problem.rowCount && i < problem.rowCount; i++) {
      if (k < keptCount && kept[k] === i) k++;
      else result.rowDuals[i] = 0;
    }
    let outcome: Outcome;
    try {
      outcome = engine.solve(task, result);
    } catch (error) {
      engine.recover();
      return ['crashed', messageOf(error)];
    }
    if (!hasIterate(outcome[0])) return outcome;
    result.objective = objectiveAt(problem, result.x);
    return isFiniteResult(result) ? outcome : ['error', `${outcome[1]}, with numbers that are not finite`];
  }
}
