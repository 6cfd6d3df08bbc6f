import { wrapAngle } from '../../math/angle.js';
import { rowOf } from '../../math/matrix.js';
import { copyRun, runDistance } from '../../math/vector.js';
import { Guidance } from '../guidance/guidance.js';
import type { Path } from '../request/layout.js';
import type { Plan } from '../request/plan.js';
import type { Steer } from '../request/target.js';
import type { PlanningProblem } from '../problem/problem.js';
import { Convention } from './convention.js';
import { ObstacleHistory } from './obstacle-history.js';
import { SearchTrigger } from './search-trigger.js';
import { SAME_STEP } from './tuning.js';

/** Where a call starts from: the previous plan or a guess. */
export interface Start {
  readonly path: Path;
  /** Whether it is a later step of a loop, rather than the same step again. */
  readonly hasAdvanced: boolean;
  readonly isGuess: boolean;
}

/** What a planner carries from one call to the next. */
export class WarmStart {
  readonly trigger: SearchTrigger;
  readonly history: ObstacleHistory;
  readonly convention: Convention;
  /** Calls that gave a plan. */
  calls = 0;
  private readonly path: Path;
  private readonly lastInput: Float64Array;
  private readonly shifted: Path;
  private readonly normMultipliers: Float64Array;
  private hasAdvanced = false;
  private guidance?: Guidance;

  constructor(
    private readonly problem: Pick<
      PlanningProblem,
      'layout' | 'scene' | 'objective' | 'rollout' | 'limits' | 'isLinear' | 'clearances'
    >,
  ) {
    const { layout, limits } = problem;
    this.history = new ObstacleHistory(problem);
    this.convention = new Convention(problem, this.history);
    this.trigger = new SearchTrigger(problem, this.history);
    this.path = layout.newPath();
    this.lastInput = this.path.subarray(layout.input(0), layout.state(1));
    this.shifted = layout.newPath();
    this.normMultipliers = new Float64Array(limits.normMultipliers.length);
  }

  get last(): Path | undefined {
    return this.calls > 0 ? this.path : undefined;
  }

  /** The input that the last plan began with. */
  get appliedInput(): Float64Array | undefined {
    return this.calls > 0 ? this.lastInput : undefined;
  }

  readonly steer: Steer = (reference) => {
    const { scene } = this.problem;
    this.guidance ??= new Guidance(scene.settings);
    this.guidance.steer(reference, scene, scene.previousInput ?? this.appliedInput);
  };

  /** Gives a plan the route that it followed, if it did. */
  withRoute(plan: Plan): Plan {
    this.guidance?.report(plan, this.problem.scene);
    return plan;
  }

  remember(path: Path): void {
    this.path.set(path);
    this.normMultipliers.set(this.problem.limits.normMultipliers);
    this.calls++;
  }

  /** The request's guess, or else the last plan, moved on by a stage. */
  start(): Start | undefined {
    const { path, shifted, problem } = this;
    const { layout, scene, limits, rollout } = problem;
    const { horizon, dimension, inputCount, stride } = layout;
    this.history.watch();
    limits.normMultipliers.set(this.normMultipliers);
    const at = layout.position(0);
    const fromStart = runDistance(scene.pose, 0, path, at, dimension);
    const hasAdvanced = fromStart >= SAME_STEP * runDistance(scene.pose, 0, path, at + stride, dimension);
    this.hasAdvanced = hasAdvanced;
    if (scene.guess) return { path: this.guessed(), hasAdvanced: false, isGuess: true };
    if (this.calls === 0) return undefined;
    shifted.set(path);
    if (hasAdvanced) {
      shifted.copyWithin(0, stride);
      copyRun(shifted, layout.input(horizon - 1), path, layout.input(horizon - 1), inputCount);
      rollout.extend(shifted, horizon - 1);
      for (const first of [0, 2 * horizon]) limits.normMultipliers.copyWithin(first, first + 2, first + 2 * horizon);
    }
    this.followTurns(shifted);
    return { path: scene.begin(shifted), hasAdvanced, isGuess: false };
  }

  /** What there is to go on with, without a solver: the guess, and the last plan's inputs from where they have got to. */
  fallbacks(): Path[] {
    const { layout, scene, rollout } = this.problem;
    const { horizon, inputCount } = layout;
    const paths = scene.guess ? [this.guessed()] : [];
    if (this.calls === 0) return paths;
    const path = this.path.slice();
    for (let stage = 0; this.hasAdvanced && stage < horizon - 1; stage++) {
      copyRun(path, layout.input(stage), path, layout.input(stage + 1), inputCount);
    }
    return [rollout.run(path, false), ...paths];
  }

  /** The measured angles may have wrapped since the last plan. */
  private followTurns(path: Path): void {
    const { layout, scene } = this.problem;
    const { dynamics, pose } = scene.settings;
    for (const angle of dynamics.angles) {
      const apart = scene.state[angle] - path[angle];
      if (Math.abs(apart) <= Math.PI) continue;
      const turns = apart - wrapAngle(apart);
      for (let at = 0; at < path.length; at += layout.stride) {
        path[at + angle] += turns;
        for (let i = 0; i < layout.poseSize; i++) path[at + layout.stateCount + i] += turns * pose.get(i, angle);
      }
    }
  }

  private guessed(): Path {
    const { layout, scene, rollout } = this.problem;
    const path = layout.newPath();
    for (let stage = 0; scene.guess && stage < layout.horizon; stage++)
      path.set(rowOf(scene.guess, stage), layout.input(stage));
    return rollout.run(path, false);
  }
}
