import { Condenser } from './condensing.js';
import type { Encoder } from './encoder.js';
import { type Anchors, RiskWorkingSet } from './risk-working-set.js';
import { LimitWorkingSet } from './limit-working-set.js';
import { Grade, type Ignored } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { Program } from '../problem/program.js';
import { ESCALATION, LAST_GIVE, LOOSENING, MOST_ESCALATIONS, MOST_SOLVES } from './tuning.js';

/** What goes into a subproblem, and how finely. */
export interface Scope {
  readonly encoder: Encoder;
  readonly ignored: Ignored;
  /** The share of the cost that may be left ungained. */
  readonly tolerance: number;
}

/** The convex problem around a set of anchors. It holds only the constraints that have turned out to matter. */
export class Subproblem {
  /** The last solution. The problem's feasibility check describes it. */
  readonly path: Path;
  readonly program: Program;
  readonly risks: RiskWorkingSet;
  readonly limits: LimitWorkingSet;
  readonly condenser: Condenser;
  /** What the solver said of the constraints as they stand, when they last had to be softened. */
  complaint?: string;
  private ignored: Ignored;

  constructor(private readonly problem: PlanningProblem) {
    const { layout, solver, penalty } = problem;
    this.path = layout.newPath();
    this.program = new Program(layout.size);
    this.risks = new RiskWorkingSet(problem.scene, problem.clearances, penalty);
    this.limits = new LimitWorkingSet(problem.limits, penalty, solver.backend === 'scs');
    this.condenser = new Condenser(layout, problem.prediction, solver, problem.budget, problem.objective.isQuadratic);
  }

  convexify(anchors: Anchors, { ignored, encoder, tolerance }: Scope): void {
    this.ignored = ignored;
    this.risks.open(anchors, ignored, encoder);
    this.limits.open(anchors.base, this.problem.budget.stats.rounds > 1, tolerance);
  }

  /** False if there is no solution that meets the true constraints. */
  solve(longestDetour: number): boolean {
    this.condenser.longestDetour = longestDetour;
    let { tightening } = this.problem.tuning;
    for (let attempt = 0; attempt <= MOST_ESCALATIONS; attempt++, tightening *= ESCALATION) {
      const outcome = this.generateRows(0, tightening);
      const { grade, shortfall } = this.problem.feasibility;
      if (outcome === 'solved' && grade !== Grade.violating && shortfall === 0) return true;
      if (outcome === 'hopeless' || (outcome === 'error' && attempt > 0)) break;
    }
    this.complaint = this.condenser.report;
    return false;
  }

  /** Lets the obstacles and the state limits give way, at a price. False if the solver gives nothing even so. */
  solveSoftly(): boolean {
    this.condenser.longestDetour = Infinity;
    return (
      this.generateRows(1, this.problem.tuning.tightening) === 'solved' ||
      this.generateRows(1, -LOOSENING) === 'solved' ||
      this.generateRows(LAST_GIVE, -LOOSENING) === 'solved'
    );
  }

  /**
   * Solves, adds the rows that the solution violates, and repeats until there are none.
   * `give` scales how far the soft constraints give way, and is 0 to make them hard.
   */
  private generateRows(give: number, tightening: number): 'solved' | 'error' | 'hopeless' {
    const { program, risks, limits, path } = this;
    const { budget, objective, feasibility } = this.problem;
    for (let solves = 0; solves < MOST_SOLVES && budget.canSolve; solves++) {
      program.clear();
      objective.write(program);
      limits.write(program, give, tightening > 0);
      risks.write(program, give);
      const status = this.condenser.solve(program, objective.free, tightening, path);
      if (status === 'error') return status;
      if (status === 'infeasible' || status === 'unbounded' || status === 'crashed') break;
      limits.readDuals(program);
      feasibility.check(path, this.ignored);
      const hasNewLimits = limits.extend(path, feasibility.brokenLimits);
      const hasNewCuts = risks.extend(path, feasibility, program);
      if (hasNewLimits || hasNewCuts) continue;
      // A solver that gave up will do no better on tighter rows.
      return status === 'limit' && give === 0 && feasibility.shortfall > 0 ? 'hopeless' : 'solved';
    }
    return 'hopeless';
  }
}
