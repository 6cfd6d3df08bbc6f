import { Condenser } from './condensing.js';
import { cuts } from './cuts.js';
import type { Encoder } from './encoder.js';
import { Handover } from './handover.js';
import { type Anchors, RiskWorkingSet } from './risk-working-set.js';
import { LimitWorkingSet } from './limit-working-set.js';
import { PlaneWorkingSet } from './plane-working-set.js';
import type { Ignored } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { Program } from '../problem/program.js';
import { ESCALATION, GENTLE, LAST_GIVE, LOOSENING, MOST_ESCALATIONS, MOST_SOLVES } from './tuning.js';

/** What goes into a subproblem, and how finely. */
export interface Scope {
  readonly encoder: Encoder;
  readonly ignored: Ignored;
  /** The share of the cost that may be left ungained. */
  readonly tolerance: number;
  /** Whether a solution is only to be ranked, and so may be a little off. */
  readonly isRough: boolean;
}

/** How far each kind of constraint gives way: 0 is not at all, and 1 is at the steepest price. */
interface Give {
  readonly contact: number;
  readonly limits: number;
  readonly margin: number;
}

const HARD: Give = { contact: 0, limits: 0, margin: 0 };
/** In the order in which they are given up. */
const RELAXATIONS: readonly Give[] = [
  { contact: 0, limits: 0, margin: 1 },
  { contact: 0, limits: 1, margin: GENTLE },
  { contact: 1, limits: GENTLE, margin: GENTLE },
];

/** The convex problem around a set of anchors. It holds only the constraints that have turned out to matter. */
export class Subproblem {
  /** The last solution. The problem's feasibility check describes it. */
  readonly path: Path;
  readonly program: Program;
  readonly risks: RiskWorkingSet;
  readonly planes: PlaneWorkingSet;
  readonly limits: LimitWorkingSet;
  readonly condenser: Condenser;
  /** The program's first row that is not the objective's. */
  firstConstraint = 0;
  /** What the solver said of the constraints as they stand, when they last had to be softened. */
  complaint?: string;
  private readonly handover: Handover;
  private ignored: Ignored;
  private isRough = false;

  constructor(private readonly problem: PlanningProblem) {
    const { layout, solver } = problem;
    this.path = layout.newPath();
    this.program = new Program(layout.size);
    this.risks = new RiskWorkingSet(problem);
    this.planes = new PlaneWorkingSet(problem);
    this.limits = new LimitWorkingSet(problem);
    this.condenser = new Condenser(layout, problem.prediction, solver, problem.budget, problem.objective.isQuadratic);
    this.handover = new Handover(problem);
  }

  convexify(anchors: Anchors, { ignored, encoder, tolerance, isRough }: Scope): void {
    this.ignored = ignored;
    this.isRough = isRough;
    this.risks.open(anchors, ignored, encoder, tolerance);
    this.planes.open(anchors);
    this.limits.open(anchors.base, tolerance);
  }

  /** False if there is no solution that meets the true constraints, or on a nonlinear model, their linearization. */
  solve(longestDetour: number): boolean {
    const { tuning, feasibility, isLinear } = this.problem;
    this.condenser.longestDetour = longestDetour;
    for (let attempt = 0, { tightening } = tuning; attempt <= MOST_ESCALATIONS; attempt++, tightening *= ESCALATION) {
      const outcome = this.generateRows(HARD, 1, tightening);
      if (outcome === 'solved' && (feasibility.isMet || !isLinear)) return true;
      if (outcome === 'hopeless' || (outcome === 'error' && attempt > 0)) break;
    }
    this.complaint = this.condenser.report;
    return false;
  }

  /** Gives up as little as it can, in the order of importance. False if the solver gives nothing even so. */
  solveSoftly(): boolean {
    this.condenser.longestDetour = Infinity;
    return (
      this.relax(1, this.problem.tuning.tightening) || this.relax(1, -LOOSENING) || this.relax(LAST_GIVE, -LOOSENING)
    );
  }

  /** Takes the last solve's multipliers, and returns about what another round would gain. */
  gap(): number {
    const { path, program } = this;
    return (
      (this.risks.gap(path, program) + this.planes.gap(program) + this.limits.gap(program)) /
      this.problem.objective.damping
    );
  }

  /**
   * Climbs the relaxations until one has a solution. What that had to give up becomes a lowered threshold, under which
   * the less important constraints get their turn again on the way down.
   */
  private relax(scale: number, tightening: number): boolean {
    const { limits, planes, program, path } = this;
    const { feasibility, objective, isLinear, rollout } = this.problem;
    const solves = (level: number): boolean => {
      const isMoot = (level === 1 && !limits.hasSoftMembers) || (level === 2 && planes.members.length === 0);
      return (
        !isMoot && this.generateRows(RELAXATIONS[level], scale / Math.sqrt(objective.damping), tightening) === 'solved'
      );
    };
    let level = RELAXATIONS.findIndex((_, each) => solves(each));
    if (level < 0) return false;
    const breaksSoftLimits = (): boolean => feasibility.brokenLimits.some(({ label }) => label.isSoft);
    while (level === 2 ? breaksSoftLimits() : level === 1 && feasibility.pairsLength > 0) {
      if (level === 2) planes.freeze(program);
      else limits.freeze(path);
      level = level === 2 && limits.hasSoftMembers ? 1 : 0;
      const kept = path.slice();
      if (solves(level)) continue;
      // The frozen constraints leave a single point, and rounding has lost it.
      path.set(kept);
      program.rows.duals.fill(0);
      program.solution = new Float64Array(program.variables.length);
      feasibility.check(path, this.ignored, this.isRough);
      break;
    }
    if (isLinear && feasibility.brokenLimits.some(({ label }) => !label.isSoft)) {
      feasibility.check(rollout.run(path, true), this.ignored, this.isRough);
    }
    return true;
  }

  /** Solves, adds the rows that the solution violates, and repeats until there are none. */
  private generateRows(give: Give, scale: number, tightening: number): 'solved' | 'error' | 'hopeless' {
    const { program, risks, planes, limits, path, handover } = this;
    const { budget, objective, feasibility, isLinear } = this.problem;
    const isRelaxed = give !== HARD;
    for (let solves = 0; solves < MOST_SOLVES && budget.canSolve; solves++) {
      program.clear();
      objective.write(program);
      this.firstConstraint = program.rows.count;
      limits.write(program, scale * give.limits, isRelaxed, tightening > 0);
      risks.write(program, scale * give.margin);
      planes.write(program, scale * give.contact, scale * give.margin);
      const status = handover.admits(risks.encoder, program)
        ? this.condenser.solve(program, objective.free, tightening, path)
        : 'limit';
      if (handover.givesUp(risks.encoder, status)) {
        risks.open(risks.anchors, this.ignored, cuts, risks.tolerance);
        continue;
      }
      if (status === 'error') return status;
      if (status === 'infeasible' || status === 'unbounded' || status === 'crashed') break;
      limits.readDuals(program, isRelaxed);
      feasibility.check(path, this.ignored, this.isRough, !isLinear);
      // A rough plan that gives way is judged by the true constraints, whichever rows it has seen.
      if (isRelaxed && this.isRough && budget.isSpent && solves > 0) return 'solved';
      // Short of a contact, a plan that gives way need not be exact.
      const isRough = isRelaxed && feasibility.violation > 0 && !planes.isPressed(program);
      const hasNewLimits = limits.extend(path, feasibility.brokenLimits, program, isRough);
      // Planes cut off more than the stages' rows do, so they wait until those have had their say.
      const hasNewRisks = risks.extend(path, program, isRough) || planes.extend();
      if (hasNewLimits || hasNewRisks) continue;
      // A solver that gave up will do no better on tighter rows.
      return status === 'limit' && !isRelaxed && !feasibility.isMet ? 'hopeless' : 'solved';
    }
    return 'hopeless';
  }
}
