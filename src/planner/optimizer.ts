import { type Candidate, candidateOf, isBetter, isSafe } from './candidate.js';
import type { Encoder } from './contact.js';
import type { Anchors } from './contacts.js';
import { cuts } from './cuts.js';
import { Descent, type DescentGoal } from './descent.js';
import { Grade } from './inspection.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';
import { type SearchRules, SideSearch } from './search.js';
import { Sides } from './sides.js';
import type { Watch } from './watch.js';

/** The share of the cost that is left ungained: in a loop, whose next step goes on from here, and in a single plan. */
const LOOP_TOLERANCE = 3e-4;
const SINGLE_TOLERANCE = 1e-8;
const FROM_SCRATCH: SearchRules = { effort: 400, gain: 1e-4, lingering: 0, isThorough: true };
/** In a loop, a plan changes sides only for this share of its cost. */
const CLEAR_GAIN = 0.03;
/** The share of a horizon that a blocked plan is taken to stay blocked. Without it, a detour is put off too long. */
const LINGERING = 0.3;
const LOOP_EFFORT = 20;
const TROUBLE_EFFORT = 80;

/** Where a call starts from: the previous plan or a guess. */
export interface Start {
  readonly path: Path;
  /** Whether it is a later step of a loop, rather than the same step again. */
  readonly hasAdvanced: boolean;
  readonly isGuess: boolean;
}

/** Finds the best path that it can for the model's present request. */
export class Optimizer {
  readonly descent: Descent;
  private readonly sides: Sides;
  private readonly search: SideSearch;
  private readonly searches: boolean;

  constructor(
    private readonly model: Model,
    private readonly encoder: Encoder,
  ) {
    this.descent = new Descent(model);
    this.sides = new Sides(model);
    this.search = new SideSearch(model, this.descent, this.sides);
    this.searches = model.settings.options.search ?? true;
  }

  optimize(start: Start | undefined, watch: Watch): Candidate | undefined {
    const { model, encoder } = this;
    const { objective, budget } = model;
    const tolerance = start && !start.isGuess ? LOOP_TOLERANCE : SINGLE_TOLERANCE;
    this.descent.subproblem.complaint = undefined;

    // If nothing is in the way, the unconstrained optimum is the answer.
    if (!objective.needsSolver && model.inspection.isClear(objective.free)) {
      const plan = candidateOf(model, objective.free);
      plan.isConverged = true;
      watch.restart(plan);
      budget.endPhase('descend');
      return plan;
    }

    // Descend from the start, on the nearest side of whatever it runs through.
    const isFromScratch = !start && this.searches && model.scene.clouds.length > 0;
    const anchors = this.sides.nearest(start?.path ?? objective.free);
    const local = isFromScratch
      ? this.descend(anchors, cuts, LOOP_TOLERANCE)
      : this.descend(anchors, encoder, tolerance);
    budget.endPhase('descend');

    // Look for a better side: of every obstacle at first, and in a loop of those that have begun to press.
    let best = local;
    if (isFromScratch) {
      this.search.overAll(local, FROM_SCRATCH);
      best = this.search.refine();
      watch.restart(best);
    } else if (start && this.searches && model.scene.clouds.length > 0) {
      best = this.reconsider(local, start, watch);
    }
    if (budget.stats.candidates > 0) budget.endPhase('search');

    // Candidates are ranked roughly, and with cuts. Finish the winner.
    if (best && (best !== local || isFromScratch)) best = this.polish(best, tolerance);
    if (!isSafe(best) && model.clearances.hasBackoff) best = this.withoutBackoff(best, tolerance);
    if (best !== local) budget.endPhase('descend');
    return best;
  }

  /** Descends again from a plan, and keeps it if that gives nothing as safe. */
  polish(plan: Candidate, tolerance: number): Candidate {
    const polished = this.descend({ base: plan.path }, this.encoder, tolerance);
    if (polished && (polished.grade === Grade.clear || isBetter(polished, plan))) return polished;
    return polished ? plan : { ...plan, isConverged: plan.isConverged && this.model.budget.canStartRound };
  }

  private reconsider(plan: Candidate | undefined, start: Start, watch: Watch): Candidate | undefined {
    const { search, model } = this;
    if (start.isGuess) watch.restart(undefined);
    const suspect = watch.suspect(plan, start.hasAdvanced, CLEAR_GAIN);
    if (suspect === undefined) return plan;
    const isWhole = suspect === 'all' || start.isGuess || !plan;
    const effort = isWhole ? TROUBLE_EFFORT : LOOP_EFFORT;
    const rules = start.isGuess
      ? { ...FROM_SCRATCH, gain: CLEAR_GAIN }
      : { effort, gain: CLEAR_GAIN, lingering: LINGERING * model.layout.horizon, isThorough: isWhole };
    const best = isWhole ? search.overAll(plan, rules) : search.overOne(plan, suspect, rules);
    watch.searched(best, isWhole || best !== plan ? 'all' : suspect);
    return best;
  }

  /** The back-off is a wish. It must not be why the real constraint is broken. */
  private withoutBackoff(plan: Candidate | undefined, tolerance: number): Candidate | undefined {
    const { clearances, objective } = this.model;
    clearances.dropBackoff();
    const bare = this.descend(plan ? { base: plan.path } : this.sides.nearest(objective.free), this.encoder, tolerance);
    if (!bare || !plan) return bare ?? plan;
    return isSafe(bare) || bare.violation < (1 - CLEAR_GAIN) * plan.violation ? bare : plan;
  }

  private descend(anchors: Anchors, encoder: Encoder, tolerance: number): Candidate | undefined {
    const goal: DescentGoal = {
      encoder,
      tolerance,
      ignored: undefined,
      mayRelax: true,
      cutoff: Infinity,
      longestDetour: Infinity,
    };
    const plan = this.descent.run(anchors, goal);
    // Cuts describe the same set, and a solver that an epigraph defeats can often take them.
    return plan ?? (encoder === cuts ? undefined : this.descent.run(anchors, { ...goal, encoder: cuts }));
  }
}
