import { runDistance } from '../../math/vector.js';
import { type Candidate, isSafe } from '../problem/candidate.js';
import { Grade } from '../problem/feasibility.js';
import type { PlanningProblem } from '../problem/problem.js';
import { FADING, MULTIPLIER_GROWTH, PATIENCE, UNCHANGED } from './tuning.js';

const NO_LANDMARKS = new Float64Array(0);

/** One obstacle's index, or all of them. */
export type Suspect = number | 'all';

/** Decides, in a loop, which obstacles are worth a search. On most steps none is. */
export class SearchTrigger {
  /** Per obstacle: its multiplier when its side was last chosen, fading to any lower one since. */
  private calm: number[] = [];
  private steps = 0;
  /** The positions of the robot, the reference's end and each obstacle at the last search. */
  private landmarks: Float64Array = NO_LANDMARKS;

  constructor(private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'objective'>) {}

  /** After a search from scratch, which does not look past the horizon as those in a loop do. */
  restart(plan: Candidate | undefined): void {
    this.calm = plan ? plan.multipliers.slice() : [];
    this.steps = 0;
    this.landmarks = NO_LANDMARKS;
  }

  searched(plan: Candidate | undefined, suspect: Suspect): void {
    if (suspect === 'all') this.restart(plan);
    else this.calm[suspect] = plan?.multipliers[suspect] ?? 0;
    if (suspect !== 'all' && suspect !== plan?.blocker) return;
    this.steps = 0;
    this.landmarks = this.presentLandmarks();
  }

  /** Whose side should be chosen anew, if anyone's, given the plan that the warm start led to. One a step is enough. */
  suspect(plan: Candidate | undefined, hasAdvanced: boolean, gain: number): Suspect | undefined {
    const { calm } = this;
    // No plan is called relaxed without a search.
    if (!plan || !isSafe(plan)) return !plan || this.hasMoved(UNCHANGED) ? 'all' : undefined;
    const isStuck = plan.blocker >= 0 || plan.grade === Grade.jumping;
    if (!isStuck) this.steps = 0;
    else if (hasAdvanced) this.steps++;
    if (this.steps >= PATIENCE && this.hasMoved(1)) return plan.grade === Grade.jumping ? 'all' : plan.blocker;
    let suspect: number | undefined;
    for (let obstacle = 0, most = 0; obstacle < this.problem.scene.clouds.length; obstacle++) {
      const multiplier = plan.multipliers[obstacle] ?? 0;
      calm[obstacle] = Math.max(FADING * (calm[obstacle] ?? 0), Math.min(calm[obstacle] ?? 0, multiplier));
      if (multiplier <= MULTIPLIER_GROWTH * calm[obstacle] || multiplier <= most) continue;
      suspect = obstacle;
      most = multiplier;
    }
    return suspect !== undefined && this.isCostly(plan, gain) ? suspect : undefined;
  }

  /** Whether even a path with no detour at all would be a clear gain. */
  private isCostly(plan: Candidate, gain: number): boolean {
    const { objective } = this.problem;
    return objective.needsSolver || plan.cost - objective.freeCost > gain * Math.abs(plan.cost);
  }

  /** By more than a share of the threshold, since the last search. */
  private hasMoved(share: number): boolean {
    const { landmarks } = this;
    const present = this.presentLandmarks();
    if (present.length !== landmarks.length) return true;
    return runDistance(present, 0, landmarks, 0, present.length) > share * this.problem.scene.threshold(1);
  }

  private presentLandmarks(): Float64Array {
    const { layout, objective, scene } = this.problem;
    const { dimension, horizon } = layout;
    const landmarks = new Float64Array((2 + scene.clouds.length) * dimension);
    [0, horizon].forEach((stage, i) => {
      landmarks.set(objective.free.subarray(layout.position(stage), layout.correction(stage)), i * dimension);
    });
    scene.clouds.forEach(({ centres }, i) => landmarks.set(centres.subarray(-dimension), (2 + i) * dimension));
    return landmarks;
  }
}
