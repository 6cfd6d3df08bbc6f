import { type Matrix, rowOf } from '../../math/matrix.js';
import { copyRun, runDistance } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { admitInputs } from '../problem/rollout.js';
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
  /** Calls that gave a plan. */
  calls = 0;
  readonly last: Path;
  private readonly lastInput: Float64Array;
  private readonly shifted: Path;

  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'objective' | 'prediction' | 'limits'>,
  ) {
    const { layout } = problem;
    this.trigger = new SearchTrigger(problem);
    this.last = layout.newPath();
    this.lastInput = this.last.subarray(layout.input(0), layout.state(1));
    this.shifted = layout.newPath();
  }

  /** The input that the last plan began with. */
  get appliedInput(): Float64Array | undefined {
    return this.calls > 0 ? this.lastInput : undefined;
  }

  remember(path: Path): void {
    this.last.set(path);
    this.calls++;
  }

  /** The request's guess, or else the last plan, moved on by a stage. */
  start(): Start | undefined {
    const { last, shifted, problem } = this;
    const { layout, scene, objective } = problem;
    if (scene.guess) return { path: this.pathOf(scene.guess), hasAdvanced: false, isGuess: true };
    if (this.calls === 0) return undefined;
    const { horizon, dimension, inputCount, stride } = layout;
    const at = layout.position(0);
    const fromStart = runDistance(objective.free, at, last, at, dimension);
    const hasAdvanced = fromStart >= SAME_STEP * runDistance(objective.free, at, last, at + stride, dimension);
    if (!hasAdvanced) return { path: last, hasAdvanced, isGuess: false };
    shifted.set(last);
    shifted.copyWithin(0, stride);
    copyRun(shifted, layout.input(horizon - 1), last, layout.input(horizon - 1), inputCount);
    problem.prediction.rollOut(shifted, layout.state(horizon), layout.correction(horizon));
    copyRun(shifted, 0, objective.free, 0, layout.correction(0));
    return { path: shifted, hasAdvanced, isGuess: false };
  }

  /** What to do without a solver: go on with the last plan. Before the first, the guess or the unconstrained optimum. */
  fallback(): Path {
    const { last, problem } = this;
    const { layout, scene, objective } = problem;
    if (this.calls === 0)
      return scene.guess ? this.pathOf(scene.guess) : admitInputs(problem, objective.free.slice(), true);
    const path = objective.free.slice();
    for (let stage = 0; stage < layout.horizon; stage++) {
      copyRun(
        path,
        layout.input(stage),
        last,
        layout.input(Math.min(stage + 1, layout.horizon - 1)),
        layout.inputCount,
      );
    }
    return admitInputs(problem, path, false);
  }

  private pathOf(inputs: Matrix): Path {
    const { layout, objective } = this.problem;
    const path = objective.free.slice();
    for (let stage = 0; stage < layout.horizon; stage++) path.set(rowOf(inputs, stage), layout.input(stage));
    return admitInputs(this.problem, path, false);
  }
}
