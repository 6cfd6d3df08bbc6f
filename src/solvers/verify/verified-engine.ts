import { type Engine, type Outcome, type Task, hasIterate } from '../engine.js';
import type { Problem, SolveResult } from '../problem.js';
import { clearVectors, copyVectors } from '../result-vector.js';
import { screenRows } from '../screen.js';
import { leastViolation, steepestRay } from './auxiliary.js';
import { Equilibration } from './equilibration.js';
import { provesInfeasible, provesUnbounded } from './rays.js';
import { Residuals } from './residuals.js';
import {
  AUXILIARY_TOLERANCE,
  INACCURATE_SLACK,
  LEAST_TOLERANCE,
  OBJECTIVE_SHARE,
  RESIDUAL_SLACK,
  TRIES,
} from './tuning.js';

type Budgeted = Task & { maxIterations: number };

const SOLVED: Outcome = ['solved', 'optimal'];
const UNBOUNDED: Outcome = ['unbounded', 'unbounded'];

/**
 * Believes no verdict of an engine. An optimum must meet the conditions of optimality, and any other verdict needs a
 * certificate. What fails is tried again more finely or in other units, on one budget of iterations and time.
 */
export class VerifiedEngine implements Engine {
  readonly checksEntries: boolean | undefined;
  readonly outlivesInfeasibility: boolean | undefined;
  private readonly residuals = new Residuals();

  constructor(private readonly engine: Engine) {
    this.checksEntries = engine.checksEntries;
    this.outlivesInfeasibility = engine.outlivesInfeasibility;
  }

  solve(given: Task, result: SolveResult): Outcome {
    const { engine, residuals } = this;
    const { problem, tolerance, deadline, maxIterations: budget = engine.defaultIterations(problem) } = given;
    const task: Budgeted = { ...given, maxIterations: budget, needsCertificate: true };
    const enough = RESIDUAL_SLACK * tolerance;
    let best: { error: number; result: SolveResult } | undefined;
    let [detail, isSpent, wasStopped] = ['', false, false];

    for (let i = 0; i < TRIES.length && !isSpent; i++) {
      const patience = i === TRIES.length - 1 ? Infinity : (engine.patience?.(problem) ?? Infinity);
      const outcome = this.attempt(task, TRIES[i], Math.min(budget - result.iterations, patience), result);
      if (outcome[0] === 'error' && outcome[2] === 'final') return outcome;
      [detail, wasStopped] = [outcome[1], outcome[0] === 'limit'];

      if (hasIterate(outcome[0])) {
        const { error, gap, objective, unit } = residuals.measure(problem, result);
        const isSharp = error <= enough && gap <= enough * Math.max(unit, OBJECTIVE_SHARE * Math.abs(objective));
        if (isSharp) return outcome[0] === 'solved' ? outcome : SOLVED;
        if (error < (best?.error ?? Infinity)) best = { error, result: structuredClone(result) };
        if (outcome[0] === 'solved') detail += ', but not within the tolerance';
      } else if (outcome[0] === 'infeasible' && this.isOutOfReach(task, result)) {
        return outcome;
      } else if (outcome[0] === 'unbounded' && this.hasRay(task, result)) {
        return this.confirmFeasible(task, result);
      } else {
        if (outcome[0] !== 'error') detail += ', but without a certificate';
        engine.release();
      }
      if (best === undefined) clearVectors(result);
      else copyVectors(best.result, result);
      isSpent = result.iterations >= budget || (deadline < Infinity && performance.now() >= deadline);
    }

    const error = best?.error ?? Infinity;
    if (error <= enough) return SOLVED;
    if (isSpent || wasStopped) return ['limit', detail];
    // A solver that regularizes the cost ends far out along a ray, and calls that optimal.
    if (this.hasRay(task, result)) return this.confirmFeasible(task, result);
    if (best !== undefined) copyVectors(best.result, result);
    return [error <= INACCURATE_SLACK * tolerance ? 'inaccurate' : 'error', detail];
  }

  defaultIterations(problem: Problem): number {
    return this.engine.defaultIterations(problem);
  }

  release(): void {
    this.engine.release();
  }

  dispose(): void {
    this.engine.dispose?.();
  }

  recover(): void {
    this.engine.recover();
  }

  private attempt(task: Task, units: (typeof TRIES)[number], maxIterations: number, result: SolveResult): Outcome {
    const tolerance = Math.max(units.share * task.tolerance, Math.min(LEAST_TOLERANCE, task.tolerance));
    const posed: Task = { ...task, tolerance, maxIterations };
    if (!units.isEquilibrated) return this.engine.solve(posed, result);
    const equilibration = new Equilibration(task.problem);
    equilibration.convert(result, -1);
    const outcome = this.engine.solve({ ...posed, problem: equilibration.problem, objectiveLimit: Infinity }, result);
    equilibration.convert(result, 1);
    return outcome;
  }

  /** True if the result proves that no point is feasible, or none within the objective limit. */
  private isOutOfReach(task: Budgeted, result: SolveResult): boolean {
    const { problem, objectiveLimit, tolerance } = task;
    if (provesInfeasible(problem, result)) return true;
    const { dual, dualObjective } = this.residuals.measure(problem, result);
    if (dual <= RESIDUAL_SLACK * tolerance && dualObjective > objectiveLimit) return true;
    return this.solveAuxiliary(leastViolation, task, result) && provesInfeasible(problem, result);
  }

  private hasRay(task: Budgeted, result: SolveResult): boolean {
    if (provesUnbounded(task.problem, result)) return true;
    return this.solveAuxiliary(steepestRay, task, result) && provesUnbounded(task.problem, result);
  }

  /** Leaves in `result` the part of an auxiliary problem's solution that the task's problem has too. */
  private solveAuxiliary(pose: (problem: Problem) => Problem, task: Budgeted, result: SolveResult): boolean {
    const maxIterations = Math.floor((task.maxIterations - result.iterations) / 2);
    if (maxIterations < 1) return false;
    const equilibration = new Equilibration(task.problem);
    const problem = pose(equilibration.problem);
    const settings = { maxIterations, tolerance: AUXILIARY_TOLERANCE, objectiveLimit: Infinity };
    const auxiliary: Task = { ...task, ...settings, problem, kept: new Int32Array(0) };
    const found: SolveResult = {
      ...result,
      x: new Float64Array(problem.variableCount),
      boundDuals: new Float64Array(problem.variableCount),
      rowDuals: new Float64Array(problem.rowCount),
      coneDuals: new Float64Array(result.coneDuals.length),
    };
    this.engine.release();
    const [status] = screenRows(auxiliary) ?? this.engine.solve(auxiliary, found);
    this.engine.release();
    copyVectors(found, result);
    equilibration.convert(result, 1);
    result.iterations = found.iterations;
    return hasIterate(status);
  }

  /** A ray shows only that there is no optimum. The problem is unbounded if it also has a feasible point. */
  private confirmFeasible(task: Budgeted, result: SolveResult): Outcome {
    if (result.iterations >= task.maxIterations) return ['limit', 'unbounded or infeasible'];
    const problem = { ...task.problem, quadratic: undefined, linear: undefined };
    this.engine.release();
    clearVectors(result);
    const outcome = this.solve({ ...task, problem, objectiveLimit: Infinity }, result);
    if (outcome[0] === 'solved') return UNBOUNDED;
    return outcome[0] === 'infeasible' ? outcome : ['error', 'unbounded or infeasible'];
  }
}
