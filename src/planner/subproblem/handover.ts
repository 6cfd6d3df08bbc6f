import type { Solver } from '../../solvers/problem.js';
import type { Solving } from '../problem/budget.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Program } from '../problem/program.js';
import type { PlanStats } from '../request/plan.js';
import { cuts } from './cuts.js';
import type { Encoder } from './encoder.js';
import { MOST_DENSE_VARIABLES, MOST_EPIGRAPH_SOLVES } from './tuning.js';

interface PairedSolver extends Solver {
  readonly forCuts?: Solving;
}

/** Takes over both solvers. The second gets an epigraph planner's cuts, unless they come with cones. */
export function pairSolvers(solver: Solver, activeSet: Solver): PairedSolver {
  const both = [solver, activeSet];
  return {
    backend: solver.backend,
    solve: (problem, options) => solver.solve(problem, options),
    reset: () => both.forEach((each) => each.reset()),
    dispose: () => both.forEach((each) => each.dispose()),
    forCuts: { solve: (problem, options) => (problem.cones ? solver : activeSet).solve(problem, options) },
  };
}

/** Bounds a call's work on an epigraph. Cuts describe the same set, so the rest of the call goes on with those. */
export class Handover {
  private readonly forCuts: Solving | undefined;
  /** The call that `solvesLeft` belongs to. */
  private call: PlanStats | undefined;
  private solvesLeft = 0;

  constructor(private readonly problem: Pick<PlanningProblem, 'solver' | 'budget'>) {
    const solver: PairedSolver = problem.solver;
    this.forCuts = solver.backend === 'daqp' ? solver : solver.forCuts;
  }

  solverOf(encoder: Encoder): Solving {
    return (encoder === cuts && this.forCuts) || this.problem.solver;
  }

  /** Counts a solve, unless the program should be written as cuts. */
  admits(encoder: Encoder, program: Program): boolean {
    if (encoder === cuts || !this.forCuts) return true;
    const { budget, solver } = this.problem;
    const isDense = solver.backend === 'daqp';
    if (this.call !== budget.stats) this.solvesLeft = encoder.takesAll && !isDense ? Infinity : MOST_EPIGRAPH_SOLVES;
    this.call = budget.stats;
    if (isDense && program.variables.length > MOST_DENSE_VARIABLES) this.solvesLeft = 0;
    return this.solvesLeft-- > 0;
  }

  /** After a solve without a solution. False if there is nothing to hand over to. */
  givesUp(encoder: Encoder): boolean {
    if (encoder === cuts || !this.forCuts) return false;
    this.solvesLeft = 0;
    return true;
  }
}
