import { Condenser } from './condenser.js';
import type { Encoder } from './contact.js';
import { type Anchors, Contacts } from './contacts.js';
import { HeldLimits } from './held-limits.js';
import { Grade, type Ignored } from './inspection.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';
import { Program } from './program.js';

/** Far more than generating rows ever takes. It only rules out a hang. */
const MOST_SOLVES = 300;
/** When a solution misses rows that the solver was given, they are tightened by this much more, a few times. */
const ESCALATION = 8;
const MOST_ESCALATIONS = 3;
/** Input limits may leave no room, not even for rounding. Verification moves the inputs back within them. */
const LOOSENING = 1e-6;
/** A penalty that is too stiff for the solver gives way this many times farther. */
const LAST_GIVE = 100;

/** What goes into a subproblem, and how finely. */
export interface Scope {
  readonly encoder: Encoder;
  readonly ignored: Ignored;
  /** The share of the cost that may be left ungained. */
  readonly tolerance: number;
}

/** The convex problem around a set of anchors. It holds only the constraints that have turned out to matter. */
export class Subproblem {
  /** The last solution. The model's inspection describes it. */
  readonly path: Path;
  readonly program: Program;
  readonly contacts: Contacts;
  readonly limits: HeldLimits;
  readonly condenser: Condenser;
  /** What the solver said of the constraints as they stand, when they last had to be softened. */
  complaint?: string;
  private ignored: Ignored;

  constructor(private readonly model: Model) {
    const { layout, solver, penalty } = model;
    this.path = layout.newPath();
    this.program = new Program(layout.size);
    this.contacts = new Contacts(model.scene, model.clearances, penalty);
    this.limits = new HeldLimits(model.limits, penalty, solver.backend === 'scs');
    this.condenser = new Condenser(layout, model.response, solver, model.budget, model.objective.isQuadratic);
  }

  convexify(anchors: Anchors, { ignored, encoder, tolerance }: Scope): void {
    this.ignored = ignored;
    this.contacts.open(anchors, ignored, encoder);
    this.limits.open(anchors.base, this.model.budget.stats.rounds > 1, tolerance);
  }

  /** False if there is no solution that meets the true constraints. */
  solve(longestDetour: number): boolean {
    this.condenser.longestDetour = longestDetour;
    let { tightening } = this.model.tuning;
    for (let attempt = 0; attempt <= MOST_ESCALATIONS; attempt++, tightening *= ESCALATION) {
      const outcome = this.generateRows(0, tightening);
      const { grade, shortfall } = this.model.inspection;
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
      this.generateRows(1, this.model.tuning.tightening) === 'solved' ||
      this.generateRows(1, -LOOSENING) === 'solved' ||
      this.generateRows(LAST_GIVE, -LOOSENING) === 'solved'
    );
  }

  /**
   * Solves, adds the rows that the solution violates, and repeats until there are none.
   * `give` scales how far the soft constraints give way, and is 0 to make them hard.
   */
  private generateRows(give: number, tightening: number): 'solved' | 'error' | 'hopeless' {
    const { program, contacts, limits, path } = this;
    const { budget, objective, inspection } = this.model;
    for (let solves = 0; solves < MOST_SOLVES && budget.canSolve; solves++) {
      program.clear();
      objective.write(program);
      limits.write(program, give, tightening > 0);
      contacts.write(program, give);
      const status = this.condenser.solve(program, objective.free, tightening, path);
      if (status === 'error') return status;
      if (status === 'infeasible' || status === 'unbounded' || status === 'crashed') break;
      limits.readDuals(program);
      inspection.inspect(path, this.ignored);
      const hasNewLimits = limits.extend(path, inspection.brokenLimits);
      const hasNewCuts = contacts.extend(path, inspection, program);
      if (hasNewLimits || hasNewCuts) continue;
      // A solver that gave up will do no better on tighter rows.
      return status === 'limit' && give === 0 && inspection.shortfall > 0 ? 'hopeless' : 'solved';
    }
    return 'hopeless';
  }
}
