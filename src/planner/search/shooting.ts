import { pseudoInverse } from '../../math/decompose.js';
import type { Matrix } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { type Candidate, candidateOf, isBetter, isSafe } from '../problem/candidate.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { SHOT_DIRECTIONS, SHOT_LENGTHS, SHOT_WINDOWS, SHOT_WORK } from './tuning.js';

/**
 * Looks for a way through without the solver. Each shot pulls a path aside for a part of the horizon, through the LQ
 * feedback and within the input limits. So unlike a side's anchors it can always be flown, which is what counts in a crowd.
 */
export class Shooting {
  private readonly stateOfPosition: Matrix;
  private readonly pull: Float64Array;
  private readonly shift: Float64Array;

  constructor(
    private readonly problem: Pick<
      PlanningProblem,
      'layout' | 'scene' | 'prediction' | 'rollout' | 'objective' | 'feasibility' | 'budget'
    >,
  ) {
    this.stateOfPosition = pseudoInverse(problem.scene.settings.dynamics.position);
    this.pull = new Float64Array(problem.layout.dimension);
    this.shift = new Float64Array(problem.layout.stateCount);
  }

  /** The best shot, where each window's start from the best of the window before. */
  from(root: Path): Candidate {
    const { layout, scene, rollout, objective, feasibility, budget } = this.problem;
    const rank = (path: Path): Candidate => {
      feasibility.check(path, undefined, true);
      return candidateOf(this.problem, path);
    };
    let best = rank(rollout.run(root.slice(), true));
    let spare: Path = layout.newPath();
    const ahead = Array.from(this.pull, (_, i) => best.path[layout.position(layout.horizon) + i] - scene.pose[i]);
    const length = Math.hypot(...ahead) + scene.unitLength;
    const course = Math.atan2(ahead[1] ?? 0, ahead[0]);
    for (const [from, to] of SHOT_WINDOWS) {
      const guide = best.path.slice();
      for (let shot = 0; shot < SHOT_DIRECTIONS * SHOT_LENGTHS.length && budget.canSolve; shot++) {
        const angle = course - (2 * Math.PI * shot) / SHOT_DIRECTIONS;
        this.aim(angle, length * SHOT_LENGTHS[Math.floor(shot / SHOT_DIRECTIONS)]);
        spare.set(guide);
        this.pullAside(spare, Math.round(from * layout.horizon), Math.round(to * layout.horizon));
        rollout.run(spare, true);
        if (isSafe(best) && objective.cost(spare) >= best.merit) continue;
        budget.work += SHOT_WORK;
        const next = rank(spare);
        if (isBetter(next, best)) [best, spare] = [next, best.path];
      }
    }
    return best;
  }

  private aim(angle: number, length: number): void {
    const { pull } = this;
    pull[0] = length * Math.cos(angle);
    if (pull.length > 1) pull[1] = length * Math.sin(angle);
    applyInto(this.stateOfPosition, pull, this.shift);
  }

  private pullAside(path: Path, first: number, end: number): void {
    const { shift } = this;
    const { layout, prediction } = this.problem;
    for (let stage = first, gain = first * layout.inputCount * shift.length; stage < end; stage++) {
      for (let i = 0, at = layout.input(stage); i < layout.inputCount; i++, at++) {
        for (let j = 0; j < shift.length; j++) path[at] -= prediction.gains[gain++] * shift[j];
      }
    }
  }
}
