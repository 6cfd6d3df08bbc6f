import { type Candidate, isBetter } from '../problem/candidate.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { type SequentialConvexification, WHOLE_PROBLEM } from '../subproblem/convexification.js';
import { cuts } from '../subproblem/cuts.js';
import {
  MANOEUVRE,
  MOST_MANOEUVRES,
  MOST_RETREATS,
  RANKING_TOLERANCE,
  ROOTS_SHARE,
  SAME_ROOT,
  STRENGTHS,
} from './tuning.js';

/**
 * The best paths that ignore the obstacles, from which a search starts. A linear model has one. A nonlinear one may have
 * several, such as forwards and in reverse, and at rest its linearization may see none of them.
 */
export class Roots {
  constructor(
    private readonly problem: Pick<
      PlanningProblem,
      'layout' | 'scene' | 'objective' | 'limits' | 'prediction' | 'rollout' | 'budget' | 'isLinear'
    >,
    private readonly convexification: SequentialConvexification,
  ) {}

  /** The best first. */
  find(): Path[] {
    const { problem, convexification } = this;
    if (problem.isLinear) return [problem.objective.free];
    const optima: Candidate[] = [];
    const isLate = (): boolean => problem.budget.shareUsed > ROOTS_SHARE;
    const goal = {
      ...WHOLE_PROBLEM,
      encoder: cuts,
      tolerance: RANKING_TOLERANCE,
      ignored: new Set(problem.scene.clouds.keys()),
      isRough: true,
      mayRelax: true,
      isMoot: (latest: Candidate) =>
        isLate() || optima.some((known) => isBetter(known, latest) && this.isSame(latest, known)),
    };
    const guesses = this.guesses();
    for (const base of guesses) {
      const optimum = isLate() ? undefined : convexification.run({ base }, goal);
      if (optimum) optima.push(optimum);
    }
    optima.sort((first, second) => (isBetter(first, second) ? -1 : 1));
    const distinct = optima.filter((root, i) => !optima.slice(0, i).some((other) => this.isSame(root, other)));
    return distinct.length > 0 ? distinct.map(({ path }) => path) : guesses.slice(0, 1);
  }

  /** The reference's inputs, and the same after a manoeuvre in each direction of the inputs. */
  private guesses(): Path[] {
    const { layout, scene } = this.problem;
    const guesses: Path[] = [scene.target.slice()];
    for (const strength of STRENGTHS) {
      for (let pattern = 0; pattern < Math.min(2 ** layout.inputCount, MOST_MANOEUVRES); pattern++) {
        guesses.push(this.manoeuvre(pattern, strength));
      }
    }
    return guesses.map((guess) => this.withinDomain(guess));
  }

  /** Each input goes one way and then the other, so that one which is an acceleration leaves no spin behind. */
  private manoeuvre(pattern: number, strength: number): Path {
    const { layout, scene, limits, prediction } = this.problem;
    const { min, max } = limits.inputs.set;
    const half = MANOEUVRE * layout.horizon;
    const guess = scene.target.slice();
    for (let i = 0; i < layout.inputCount; i++) {
      const startsUp = (pattern >> (i % Math.log2(MOST_MANOEUVRES))) % 2 === 0;
      for (let stage = 0, at = layout.input(0) + i; stage < 2 * half; stage++, at += layout.stride) {
        const isUp = startsUp === stage < half;
        const limit = isUp ? max[i] : min[i];
        guess[at] += strength * (Number.isFinite(limit) ? limit - guess[at] : (isUp ? 2 : -2) * prediction.reach(at));
      }
    }
    return guess;
  }

  /** Rolls a guess out, with its inputs drawn towards the least ones for as long as it leaves the model's domain. */
  private withinDomain(guess: Path): Path {
    const { layout, limits, rollout } = this.problem;
    const { smallest } = limits.inputs;
    rollout.run(guess, false);
    for (let left = MOST_RETREATS; left > 0 && !rollout.isDefined; left--) {
      for (let stage = 0, at = layout.input(0); stage < layout.horizon; stage++, at += layout.stride) {
        for (let i = 0; i < smallest.length; i++) guess[at + i] = (guess[at + i] + smallest[i]) / 2;
      }
      rollout.run(guess, false);
    }
    return guess;
  }

  private isSame({ path: first }: Candidate, { path: second }: Candidate): boolean {
    const { layout, prediction } = this.problem;
    let apart = 0;
    let size = 0;
    for (let stage = 0, at = layout.input(0); stage < layout.horizon; stage++, at += layout.stride) {
      for (let i = at; i < at + layout.inputCount; i++) {
        apart += ((first[i] - second[i]) / prediction.reach(i)) ** 2;
        size += 1 + (first[i] / prediction.reach(i)) ** 2;
      }
    }
    return apart < SAME_ROOT ** 2 * size;
  }
}
