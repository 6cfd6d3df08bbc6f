import { runDistance } from '../../math/vector.js';
import { type Candidate, isSafe } from '../problem/candidate.js';
import type { PlanningProblem } from '../problem/problem.js';
import { isStuck } from '../verify/blockers.js';
import type { ObstacleHistory } from './obstacle-history.js';
import { FADING, MOST_RETRIES, MULTIPLIER_GROWTH, PATIENCE, UNCHANGED } from './tuning.js';

const NO_LANDMARKS = new Float64Array(0);

/** One obstacle's index, or all of them. */
export type Suspect = number | 'all';

/** Decides, in a loop, which obstacles are worth a search. On most steps none is. */
export class SearchTrigger {
  /** Per obstacle: its multiplier when its side was last chosen, fading to any lower one since. */
  private calm: number[] = [];
  private steps = 0;
  /** Searches in a row past the obstacle that blocks the way that were cut short. */
  private retries = 0;
  /** Steps in a row without a safe plan. */
  private troubles = 0;
  /** A nonlinear model's cost at the last step on which it had not jumped. */
  private calmCost = 0;
  /** The positions of the robot, the reference's end and each obstacle at the last search. */
  private landmarks: Float64Array = NO_LANDMARKS;

  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'objective' | 'clearances' | 'isLinear'>,
    private readonly history: ObstacleHistory,
  ) {}

  /** After a search from scratch, which does not look past the horizon as those in a loop do. */
  restart(plan: Candidate | undefined): void {
    this.calm = plan ? plan.multipliers.slice() : [];
    this.calmCost = plan?.cost ?? 0;
    this.steps = PATIENCE;
    this.retries = 0;
    this.landmarks = NO_LANDMARKS;
  }

  /** How many times its usual work a search may take. A robot that is stalled has little else to do. */
  effort(plan: Candidate | undefined): number {
    const isStalled = plan && plan.blocker >= 0 && isStuck(this.problem, plan.blocker, plan.path);
    return isStalled ? 2 ** this.retries : 1;
  }

  /**
   * A search that was cut short goes on over the next steps: one of all obstacles with each that presses on the plan in
   * turn, and one of the obstacle that blocks the way with more work.
   */
  searched(plan: Candidate | undefined, suspect: Suspect, isCutShort: boolean): void {
    if (suspect === 'all') this.restart(plan);
    else this.calm[suspect] = plan?.multipliers[suspect] ?? 0;
    if (isCutShort && suspect === 'all') this.calm = [];
    if (suspect !== 'all' && suspect !== plan?.blocker) return;
    const goesOn = isCutShort && suspect !== 'all' && this.retries < MOST_RETRIES;
    this.retries = goesOn ? this.retries + 1 : 0;
    this.steps = 0;
    this.landmarks = goesOn ? NO_LANDMARKS : this.presentLandmarks();
  }

  /** Whose side should be chosen anew, if anyone's, given the plan that the warm start led to. One a step is enough. */
  suspect(plan: Candidate | undefined, hasAdvanced: boolean, gain: number): Suspect | undefined {
    const { calm } = this;
    if (!plan || this.isLost(plan)) return 'all';
    // The first step without a safe plan searches widely. Those that follow seldom find what it did not.
    this.troubles = isSafe(plan) ? 0 : this.troubles + 1;
    if (this.troubles % PATIENCE === 1 && this.hasMoved(UNCHANGED)) return 'all';
    if (plan.blocker < 0) this.steps = 0;
    else if (hasAdvanced) this.steps++;
    if (this.steps >= PATIENCE && this.hasMoved(1)) return plan.blocker;
    let suspect: number | undefined;
    for (let obstacle = 0, most = 0; obstacle < this.problem.scene.clouds.length; obstacle++) {
      const multiplier = plan.multipliers[obstacle] ?? 0;
      calm[obstacle] = Math.max(FADING * (calm[obstacle] ?? 0), Math.min(calm[obstacle] ?? 0, multiplier));
      if (multiplier <= MULTIPLIER_GROWTH * calm[obstacle] || multiplier <= most) continue;
      if (isSafe(plan) && this.history.isReactive(obstacle)) continue;
      suspect = obstacle;
      most = multiplier;
    }
    return suspect !== undefined && this.isCostly(plan, gain) ? suspect : undefined;
  }

  /** Whether a nonlinear model's task has changed, and the plan that the old one led to does not get there. */
  private isLost({ cost, path }: Candidate): boolean {
    const { layout, scene, isLinear } = this.problem;
    if (isLinear) return false;
    const hasGrown = cost > MULTIPLIER_GROWTH * this.calmCost;
    const miss = runDistance(path, layout.position(layout.horizon), scene.destination, 0, layout.dimension);
    this.calmCost = hasGrown ? this.calmCost : cost;
    return hasGrown && miss > scene.unitLength;
  }

  /** Whether even a path with no detour at all would be a clear gain. */
  private isCostly(plan: Candidate, gain: number): boolean {
    const { objective } = this.problem;
    return (
      objective.needsSolver || objective.damping < 1 || plan.cost - objective.freeCost > gain * Math.abs(plan.cost)
    );
  }

  /** By more than a share of the threshold, since the last search. */
  private hasMoved(share: number): boolean {
    const { landmarks } = this;
    const present = this.presentLandmarks();
    if (present.length !== landmarks.length) return true;
    return runDistance(present, 0, landmarks, 0, present.length) > share * this.problem.scene.unitLength;
  }

  private presentLandmarks(): Float64Array {
    const { layout, scene } = this.problem;
    const { dimension } = layout;
    const landmarks = new Float64Array((2 + scene.clouds.length) * dimension);
    landmarks.set(scene.pose.subarray(0, dimension));
    landmarks.set(scene.destination, dimension);
    scene.clouds.forEach(({ centres }, i) => landmarks.set(centres.subarray(-dimension), (2 + i) * dimension));
    return landmarks;
  }
}
