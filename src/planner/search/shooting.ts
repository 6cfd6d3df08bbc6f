import { pseudoInverse } from '../../math/decompose.js';
import type { Matrix } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { SHOT_DIRECTIONS, SHOT_LENGTHS, SHOT_WIDTHS, SHOT_WINDOWS, SHOT_WORK } from './tuning.js';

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
      'layout' | 'scene' | 'prediction' | 'rollout' | 'objective' | 'limits' | 'penalty' | 'budget'
    >,
  ) {
    this.stateOfPosition = pseudoInverse(problem.scene.settings.dynamics.position);
    this.pull = new Float64Array(problem.layout.dimension);
    this.shift = new Float64Array(problem.layout.stateCount);
  }

  /** The best shot. Each window's shots start from the best so far, and after the first, the `rival` may be that. */
  from(root: Path, rival?: Path): Path {
    const { layout, scene, rollout, budget } = this.problem;
    let best = rollout.run(root.slice(), true);
    let score = this.score(best, Infinity);
    let spare = layout.newPath();
    const offerSpare = (): void => {
      const next = this.score(rollout.run(spare, true), score);
      if (next < score) [best, spare, score] = [spare, best, next];
    };
    const ahead = Array.from(this.pull, (_, i) => best[layout.position(layout.horizon) + i] - scene.pose[i]);
    const length = Math.hypot(...ahead) + scene.unitLength;
    const course = Math.atan2(ahead[1] ?? 0, ahead[0]);
    SHOT_WINDOWS.forEach(([from, to], window) => {
      if (!budget.canSolve) return;
      const guide = best.slice();
      for (let shot = 0; shot < SHOT_DIRECTIONS * SHOT_LENGTHS.length; shot++) {
        const angle = course - (2 * Math.PI * shot) / SHOT_DIRECTIONS;
        this.aim(angle, length * SHOT_LENGTHS[Math.floor(shot / SHOT_DIRECTIONS)]);
        spare.set(guide);
        this.pullAside(spare, Math.round(from * layout.horizon), Math.round(to * layout.horizon));
        offerSpare();
        budget.work += SHOT_WORK;
      }
      if (window > 0 || !rival) return;
      spare.set(rival);
      offerSpare();
    });
    return best;
  }

  /** The merit at the stages, with each cloud taken as its mean and its width. It is given up once it passes `bar`. */
  private score(path: Path, bar: number): number {
    const { layout, scene, objective, limits, penalty } = this.problem;
    let score = objective.cost(path);
    for (let obstacle = 0; obstacle < scene.clouds.length && score < bar; obstacle++) {
      const cloud = scene.clouds[obstacle];
      for (let stage = 1; stage <= layout.horizon; stage++) {
        const needed = cloud.thresholds[stage] + SHOT_WIDTHS * cloud.width(stage);
        const missing = needed - cloud.meanDistance(stage, path, layout.position(stage));
        if (missing > 0) score += (missing / penalty.obstacleUnit(stage)) ** 2;
      }
    }
    for (let i = 0; i < limits.all.length && score < bar; i++) {
      const limit = limits.all[i];
      if (limit.label.isSoft) score += (Math.max(0, limit.excess(path)) / penalty.limitUnit(limit)) ** 2;
    }
    return score;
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
