import { type Candidate, isSafe } from '../problem/candidate.js';
import type { Path } from '../request/layout.js';
import type { SequentialConvexification } from '../subproblem/convexification.js';
import { BranchAndBound, type SearchProblem, type SearchRules } from './branch-and-bound.js';
import type { Roots } from './roots.js';
import type { SearchTrigger } from './search-trigger.js';
import type { Sides } from './sides.js';
import type { Start } from './warm-start.js';
import { CLEAR_GAIN, COLD_WORK, LINGERING, LOOP_WORK, NEAR_TIE, TROUBLE_WORK } from './tuning.js';

const FROM_SCRATCH: SearchRules = { work: COLD_WORK, gain: NEAR_TIE, lingering: 0, isThorough: true };

/** Looks for better passing sides than a local optimum's, as widely as the occasion deserves. */
export class SideSearch {
  private readonly tree: BranchAndBound;

  constructor(
    private readonly problem: SearchProblem,
    convexification: SequentialConvexification,
    sides: Sides,
    private readonly roots: Roots,
  ) {
    this.tree = new BranchAndBound(problem, convexification, sides);
  }

  /** Over every obstacle, for a first plan. */
  fromScratch(plan: Candidate | undefined, roots: readonly Path[], trigger: SearchTrigger): Candidate | undefined {
    this.tree.overAll(plan, roots, FROM_SCRATCH);
    const best = this.tree.refine();
    trigger.restart(best);
    return best;
  }

  /** In a loop, over the obstacles that have begun to press on the plan, or over all if the start `wasLost`. */
  reconsider(
    plan: Candidate | undefined,
    start: Start,
    trigger: SearchTrigger,
    wasLost: boolean,
  ): Candidate | undefined {
    const { tree, problem } = this;
    if (start.isGuess) trigger.restart(undefined);
    const suspect = wasLost && isSafe(plan) ? 'all' : trigger.suspect(plan, start.hasAdvanced, CLEAR_GAIN);
    if (suspect === undefined) return plan;
    const isWhole = suspect === 'all' || start.isGuess || !plan;
    const work = isWhole ? TROUBLE_WORK : LOOP_WORK;
    const rules = start.isGuess
      ? { ...FROM_SCRATCH, gain: CLEAR_GAIN }
      : { work, gain: CLEAR_GAIN, lingering: LINGERING * problem.layout.horizon, isThorough: isWhole };
    const best = isWhole ? tree.overAll(plan, this.roots.find(), rules) : tree.overOne(plan, suspect, rules);
    trigger.searched(best, isWhole || best !== plan ? 'all' : suspect, isWhole && tree.isCutShort);
    return best;
  }
}
