import type { Problem, SolveOptions, SolveResult, Solver } from '../../solvers/problem.js';
import type { PlannerOptions } from '../request/options.js';
import type { PlanStats, PlanTimes } from '../request/plan.js';
import { ITERATIONS_PER_WORK, ROWS_PER_WORK, TUNINGS } from './tuning.js';

type Phase = Exclude<keyof PlanTimes, 'solve' | 'total'>;

function emptyStats(): PlanStats {
  const time = { read: 0, descend: 0, search: 0, solve: 0, verify: 0, total: 0 };
  return { rounds: 0, solves: 0, iterations: 0, candidates: 0, time };
}

/** What one call may spend, and what it has spent. */
export class Budget {
  stats = emptyStats();
  /** The work so far, counted so that it repeats: a solve is 1, and more with many rows or iterations. */
  work = 0;
  /** The work after which the call settles for any safe plan. */
  allowance = Infinity;
  /** The solver's module trapped during this call. */
  hasCrashed = false;
  private readonly maxRounds: number;
  private readonly timeLimitMs: number;
  private readonly solveOptions: SolveOptions = {
    warmStart: undefined,
    timeLimitMs: undefined,
    objectiveLimit: undefined,
  };
  private started = 0;
  /** When the present phase began, put forward by the time that it spent in the solver. */
  private phaseStarted = 0;

  constructor({ maxRounds = Infinity, timeLimitMs = Infinity }: PlannerOptions) {
    this.maxRounds = maxRounds;
    this.timeLimitMs = timeLimitMs;
  }

  start(): void {
    this.started = this.phaseStarted = performance.now();
    this.stats = emptyStats();
    this.hasCrashed = false;
    this.work = 0;
    this.allowance = Infinity;
  }

  get isSpent(): boolean {
    return this.work > this.allowance;
  }

  /** The share of the user's limits that one more round would take the call to. */
  get shareUsed(): number {
    const time = this.timeLimitMs < Infinity ? (performance.now() - this.started) / this.timeLimitMs : 0;
    return Math.max(time, (this.stats.rounds + 1) / this.maxRounds);
  }

  /** Books the time since the last phase ended. */
  endPhase(phase: Phase): void {
    const now = performance.now();
    const { time } = this.stats;
    time[phase] += now - this.phaseStarted;
    time.total = now - this.started;
    this.phaseStarted = now;
  }

  /** Ask only when there is something to solve: a no is recorded as what stopped the call. */
  get canSolve(): boolean {
    if (this.timeLimitMs === Infinity || performance.now() - this.started < this.timeLimitMs) return !this.hasCrashed;
    this.stats.stoppedBy = 'timeLimitMs';
    return false;
  }

  get canStartRound(): boolean {
    if (this.stats.rounds < this.maxRounds) return this.canSolve;
    this.stats.stoppedBy ??= 'maxRounds';
    return false;
  }

  solve(solver: Solver, problem: Problem, warmStart: SolveOptions['warmStart'], objectiveLimit: number): SolveResult {
    const { stats, solveOptions, timeLimitMs } = this;
    const before = performance.now();
    solveOptions.warmStart = warmStart;
    solveOptions.objectiveLimit = objectiveLimit < Infinity ? objectiveLimit : undefined;
    if (timeLimitMs < Infinity) solveOptions.timeLimitMs = this.started + timeLimitMs - before;
    const result = solver.solve(problem, solveOptions);
    const spent = performance.now() - before;
    stats.time.solve += spent;
    this.phaseStarted += spent;
    stats.solves++;
    this.work += 1 + problem.rowCount / ROWS_PER_WORK + Math.floor(result.iterations / ITERATIONS_PER_WORK);
    stats.iterations += result.iterations;
    this.allowance -= result.iterations * TUNINGS[solver.backend].workPerIteration;
    if (result.status === 'crashed') this.hasCrashed = true;
    return result;
  }
}
