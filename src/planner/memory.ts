import { type Matrix, rowOf } from '../math/matrix.js';
import { copyRun, runDistance } from '../math/vector.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';
import type { Start } from './optimizer.js';
import { admitInputs } from './rollout.js';
import { Watch } from './watch.js';

/** A state this much nearer to the last plan's start than to its next stage is the same step asked again. */
const SAME_STEP = 0.25;

/** What a planner carries from one call to the next. */
export class Memory {
  readonly watch: Watch;
  /** Calls that gave a plan. */
  calls = 0;
  readonly last: Path;
  private readonly lastInput: Float64Array;
  private readonly shifted: Path;

  constructor(private readonly model: Model) {
    const { layout } = model;
    this.watch = new Watch(model);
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
    const { last, shifted, model } = this;
    const { layout, scene, objective } = model;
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
    model.response.rollOut(shifted, layout.state(horizon), layout.correction(horizon));
    copyRun(shifted, 0, objective.free, 0, layout.correction(0));
    return { path: shifted, hasAdvanced, isGuess: false };
  }

  /** What to do without a solver: go on with the last plan. Before the first, the guess or the unconstrained optimum. */
  fallback(): Path {
    const { last, model } = this;
    const { layout, scene, objective } = model;
    if (this.calls === 0)
      return scene.guess ? this.pathOf(scene.guess) : admitInputs(model, objective.free.slice(), true);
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
    return admitInputs(model, path, false);
  }

  private pathOf(inputs: Matrix): Path {
    const { layout, objective } = this.model;
    const path = objective.free.slice();
    for (let stage = 0; stage < layout.horizon; stage++) path.set(rowOf(inputs, stage), layout.input(stage));
    return admitInputs(this.model, path, false);
  }
}
