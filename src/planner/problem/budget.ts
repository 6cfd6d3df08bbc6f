import type { Problem, SolveOptions, SolveResult, Solver } from '../../solvers/problem.js';
import type { PlannerOptions } from '../request/options.js';
import type { PlanStats, PlanTimes } from '../request/plan.js';

type Phase = Exclude<keyof PlanTimes, 'solve' | 'total'>;

function emptyStats(): PlanStats {
  const time = { read: 0, descend: 0, search: 0, solve: 0, verify: 0, total: 0 };
  return { rounds: 0, solves: 0, iterations: 0, candidates: 0, time };
}

/** What one call may spend, and what it has spent. */
export class Budget {
  stats = emptyStats();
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
  }

  /** Books the time since the last phase ended. */
  endPhase(phase: Phase): void {
    const now = performance.now();
    const { time } = this.stats;
    time[phase] += now - this.phaseStarted;
    time.total = now - this.started;
    this.phaseStarted = now;
  }

  get canSolve(): boolean {
    return !this.hasCrashed && (this.timeLimitMs === Infinity || performance.now() - this.started < this.timeLimitMs);
  }

  get canStartRound(): boolean {
    return this.stats.rounds < this.maxRounds && this.canSolve;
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
    stats.iterations += result.iterations;
    if (result.status === 'crashed') this.hasCrashed = true;
    return result;
  }
}
