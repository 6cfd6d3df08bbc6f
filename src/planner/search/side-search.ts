import type { Candidate } from '../problem/candidate.js';
import type { SequentialConvexification } from '../subproblem/convexification.js';
import { BranchAndBound, type SearchProblem, type SearchRules } from './branch-and-bound.js';
import type { SearchTrigger } from './search-trigger.js';
import type { Sides } from './sides.js';
import type { Start } from './warm-start.js';
import { CLEAR_GAIN, COLD_EFFORT, LINGERING, LOOP_EFFORT, TIE, TROUBLE_EFFORT } from './tuning.js';

const FROM_SCRATCH: SearchRules = { effort: COLD_EFFORT, gain: TIE, lingering: 0, isThorough: true };

/** Looks for better passing sides than a local optimum's, as widely as the occasion deserves. */
export class SideSearch {
  private readonly tree: BranchAndBound;

  constructor(
    private readonly problem: SearchProblem,
    convexification: SequentialConvexification,
    sides: Sides,
  ) {
    this.tree = new BranchAndBound(problem, convexification, sides);
  }

  /** Over every obstacle, for a first plan. */
  fromScratch(plan: Candidate | undefined, trigger: SearchTrigger): Candidate | undefined {
    this.tree.overAll(plan, FROM_SCRATCH);
    const best = this.tree.refine();
    trigger.restart(best);
    return best;
  }

  /** In a loop, over the obstacles that have begun to press on the plan. */
  reconsider(plan: Candidate | undefined, start: Start, trigger: SearchTrigger): Candidate | undefined {
    const { tree, problem } = this;
    if (start.isGuess) trigger.restart(undefined);
    const suspect = trigger.suspect(plan, start.hasAdvanced, CLEAR_GAIN);
    if (suspect === undefined) return plan;
    const isWhole = suspect === 'all' || start.isGuess || !plan;
    const effort = isWhole ? TROUBLE_EFFORT : LOOP_EFFORT;
    const rules = start.isGuess
      ? { ...FROM_SCRATCH, gain: CLEAR_GAIN }
      : { effort, gain: CLEAR_GAIN, lingering: LINGERING * problem.layout.horizon, isThorough: isWhole };
    const best = isWhole ? tree.overAll(plan, rules) : tree.overOne(plan, suspect, rules);
    trigger.searched(best, isWhole || best !== plan ? 'all' : suspect);
    return best;
  }
}
