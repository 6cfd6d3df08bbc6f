import type { SolveStatus } from '../../solvers/problem.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Program } from '../problem/program.js';
import type { PlanStats } from '../request/plan.js';
import { cuts } from './cuts.js';
import type { Encoder } from './encoder.js';
import { MOST_DENSE_SOLVES, MOST_DENSE_VARIABLES } from './tuning.js';

/** Says when a call leaves an epigraph for cuts. They describe the same set, and go to the same solver. */
export class Handover {
  /** The call that `solvesLeft` belongs to. */
  private call: PlanStats | undefined;
  private solvesLeft = 0;

  constructor(private readonly problem: Pick<PlanningProblem, 'solver' | 'budget'>) {}

  /** Counts a solve, unless the program should be written as cuts. */
  admits(encoder: Encoder, program: Program): boolean {
    if (encoder === cuts) return true;
    const { budget, solver } = this.problem;
    const isDense = solver.backend === 'daqp';
    if (this.call !== budget.stats) this.solvesLeft = isDense ? MOST_DENSE_SOLVES : Infinity;
    this.call = budget.stats;
    if (isDense && program.variables.length > MOST_DENSE_VARIABLES) this.solvesLeft = 0;
    return this.solvesLeft-- > 0;
  }

  /** Whether a solve that ended like this is to be repeated with cuts. */
  givesUp(encoder: Encoder, status: SolveStatus): boolean {
    if (encoder === cuts || (status !== 'limit' && status !== 'error')) return false;
    this.solvesLeft = 0;
    return true;
  }
}
