import { copyRun } from '../../math/vector.js';
import { type Candidate, judge } from '../problem/candidate.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import type { ObstacleCloud } from '../request/obstacle-cloud.js';
import { BrakingLaw } from './braking-law.js';
import { AT_REST, ESCAPE_STAGES, FIRMNESSES, MOST_BRAKING_STAGES, ROOM_TO_STOP, TRACING_STEP } from './tuning.js';

/** The plan that needs no solver, and the check that a plan leaves room for it. */
export class Braking {
  /** A firm law saturates, and a model with lags then overshoots, so there are gentler ones too. */
  private readonly laws: BrakingLaw[] = [];
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly point: Float64Array;
  private readonly input: Float64Array;

  constructor(private readonly problem: PlanningProblem) {
    const { poseSize, inputCount } = problem.layout;
    [this.from, this.to, this.point, this.input] = [poseSize, poseSize, poseSize, inputCount].map(
      (size) => new Float64Array(size),
    );
  }

  /** Stops in the shortest way that any of the laws does. */
  plan(): Candidate {
    const { layout, rollout } = this.problem;
    let best = layout.newPath();
    let path = layout.newPath();
    for (let rung = 0, least = Infinity; rung < FIRMNESSES.length; rung++) {
      const law = this.start(rung, path, 0);
      let score = 0;
      for (let stage = 0; stage < layout.horizon; stage++) {
        // Late motion counts more, as it goes on past the horizon.
        score += law.step(stage) * (layout.horizon + stage);
        copyRun(path, layout.input(stage), law.input, 0, layout.inputCount);
      }
      if (!(score < least)) continue;
      least = score;
      [best, path] = [path, best];
    }
    return { ...judge(this.problem, rollout.run(best, false)), isBraking: true };
  }

  /**
   * Whether a path takes the robot to where it can no longer stop short of something fixed, while braking now still
   * would. That happens when stopping takes longer than the horizon.
   */
  isOverdue(path: Path): boolean {
    const { layout, scene } = this.problem;
    if (!scene.clouds.some((cloud) => cloud.isFixed)) return false;
    const fixed = scene.clouds.filter((cloud) => cloud.isFixed);
    let later = -Infinity;
    for (let rung = 0; rung < FIRMNESSES.length; rung++) {
      for (const share of ESCAPE_STAGES) {
        later = Math.max(later, this.roomToStop(rung, path, Math.max(1, Math.round(share * layout.horizon)), fixed));
        if (later >= 1) return false;
      }
    }
    return FIRMNESSES.some((_, rung) => this.roomToStop(rung, path, 0, fixed) > Math.max(later, 0));
  }

  private start(rung: number, path: Path, stage: number): BrakingLaw {
    const { input, problem } = this;
    const { layout, limits, scene } = problem;
    const law = (this.laws[rung] ??= new BrakingLaw(problem, FIRMNESSES[rung]));
    if (stage > 0) copyRun(input, 0, path, layout.input(stage - 1), input.length);
    else if (limits.previousInput) input.set(limits.previousInput);
    else copyRun(input, 0, scene.target, layout.input(layout.horizon - 1), input.length);
    if (stage > 0) law.start(path, layout.state(stage), input, true);
    else law.start(scene.state, 0, input, limits.previousInput !== undefined);
    return law;
  }

  /** The least clearance when braking from a stage, as a share of what is enough, and at most 1. */
  private roomToStop(rung: number, path: Path, first: number, fixed: readonly ObstacleCloud[]): number {
    const { from, to, point } = this;
    const { layout, rollout, clearances, scene } = this.problem;
    const law = this.start(rung, path, first);
    const shortest = TRACING_STEP * scene.unitLength;
    let least = 1;
    // How much farther the robot can go before it could come too near.
    let free = 0;
    rollout.writePose(law.state, to);
    for (let stage = first, slowest = Infinity, since = 0; stage < MOST_BRAKING_STAGES; stage++) {
      const moved = law.step(stage);
      copyRun(from, 0, to, 0, to.length);
      const length = clearances.sweep.travel(from, 0, rollout.writePose(law.state, to), 0);
      while (free < length) {
        for (let i = 0; i < point.length; i++) point[i] = from[i] + (free / length) * (to[i] - from[i]);
        let room = Infinity;
        for (const cloud of fixed) {
          const at = Math.min(stage + 1, layout.horizon);
          const enough = ROOM_TO_STOP * cloud.thresholds[at];
          const bound = cloud.meanDistance(at, point, 0) - cloud.spreads[at - 1];
          const clearance = bound > enough || cloud.count === 1 ? bound : cloud.clearance(at, point, 0);
          room = Math.min(room, clearance - enough);
          least = Math.min(least, clearance / enough);
        }
        if (!(least > 0)) return 0;
        free += Math.max(room, shortest, TRACING_STEP ** 2 * length);
      }
      free -= length;
      // Some cannot stop at all, such as a wheeled robot that slides sideways: its speed only tends to a floor.
      if (moved < (1 - ++since / MOST_BRAKING_STAGES) * slowest) [slowest, since] = [moved, 0];
      if ((length < AT_REST * scene.unitLength && stage > first) || since > layout.horizon) break;
    }
    return least;
  }
}
