import type { Problem, SolveResult, SolveStatus } from './problem.js';

/** A problem that has passed every check, with the rows that constrain anything. Only those reach a solver. */
export interface Task {
  problem: Problem;
  /** The first `keptCount` entries are row numbers, rising. */
  kept: Int32Array;
  keptCount: number;
  /** On the clock of `performance.now()`; infinite without a time limit. */
  deadline: number;
  /** Infinite if there is none. */
  objectiveLimit: number;
  tolerance: number;
  /** Of this call. Without it, the engine's default. */
  maxIterations: number | undefined;
  /** An engine may leave out a certificate that is not needed. */
  needsCertificate: boolean;
}

/** An error is `final` if no other units or tolerance could mend it. */
export type Outcome = readonly [status: SolveStatus, detail: string, final?: 'final'];

/** What a backend implements. Checks, warm starts and the handling of failure are the same for all: see solver.ts. */
export interface Engine {
  /** It checks the entries of the kept rows as it copies them, and answers `error` to a malformed one. */
  readonly checksEntries?: boolean;
  /** An infeasible problem leaves nothing in its workspace that could harm the next solve. */
  readonly outlivesInfeasibility?: boolean;
  /**
   * Starts from the vectors in `result`, overwrites them, and adds to the iteration count. With `infeasible` the duals
   * hold the certificate, and with `unbounded` `x` does.
   */
  solve(task: Task, result: SolveResult): Outcome;
  defaultIterations(problem: Problem): number;
  /** The iterations after which the engine is more likely to be cycling than to finish. */
  patience?(problem: Problem): number;
  /** Frees the workspace. The next solve sets up anew. */
  release(): void;
  /** The last call, after `release`. */
  dispose?(): void;
  /** Leaves behind a WebAssembly instance that has trapped, and the workspace in it. */
  recover(): void;
}

/** True if the outcome comes with an iterate. */
export function hasIterate(status: SolveStatus): boolean {
  return status === 'solved' || status === 'inaccurate' || status === 'limit';
}
