import { wrapAngle } from '../../math/angle.js';
import { addProduct, nonzeros } from '../../math/products.js';
import { copyRun } from '../../math/vector.js';
import type { Layout, Path } from '../request/layout.js';
import type { Scene } from '../request/scene.js';
import type { Limits } from './limits.js';
import type { Prediction } from './prediction.js';

/** Past this, squares overflow, and no distance can be believed. */
const LARGEST_ENTRY = 1e100;

/** Cuts off the states of a plant that has run away, or left its model's domain. False if there were any. */
export function boundEntries(values: Float64Array): boolean {
  let isBounded = true;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) < LARGEST_ENTRY) continue;
    values[i] = values[i] < 0 ? -LARGEST_ENTRY : LARGEST_ENTRY;
    isBounded = false;
  }
  return isBounded;
}

/** Rolls paths out on the true model. */
export class Rollout {
  /** False if the last `run` left the model's domain, or ran away. */
  isDefined = true;
  private readonly layout: Layout;
  private readonly poseTerms: Float64Array;
  private readonly state: Float64Array;
  private readonly next: Float64Array;
  private readonly pose: Float64Array;
  private readonly input: Float64Array;
  private readonly previous: Float64Array;

  constructor(
    private readonly scene: Scene,
    private readonly prediction: Prediction,
    private readonly limits: Limits,
  ) {
    const { stateCount: n, inputCount: m, poseSize } = (this.layout = scene.settings.layout);
    this.poseTerms = nonzeros(scene.settings.pose);
    [this.state, this.next, this.pose, this.input, this.previous] = [n, n, poseSize, m, m].map(
      (size) => new Float64Array(size),
    );
  }

  /**
   * In place, from the measured state, with each input moved into its limits. With `feedback` the inputs answer to the
   * distance from the states that the path had, which keeps an unstable or a nonlinear plant near them.
   */
  run(path: Path, feedback: boolean): Path {
    const { layout, limits, state, next, input, previous, scene } = this;
    const { gains } = this.prediction;
    const { angles } = scene.settings.dynamics;
    copyRun(state, 0, scene.state, 0, state.length);
    scene.begin(path);
    this.isDefined = true;
    for (let stage = 0, gain = 0; stage < layout.horizon; stage++) {
      copyRun(input, 0, path, layout.input(stage), input.length);
      if (feedback && stage > 0) {
        for (let j = 0; j < next.length; j++) next[j] = state[j] - next[j];
        for (let j = 0; j < angles.length; j++) next[angles[j]] = wrapAngle(next[angles[j]]);
        for (let i = 0; i < input.length; i++) {
          for (let j = 0; j < next.length; j++) input[i] += gains[gain + i * next.length + j] * next[j];
        }
      }
      gain += input.length * next.length;
      limits.inputs.admit(input, stage > 0 ? previous : limits.previousInput);
      copyRun(previous, 0, input, 0, input.length);
      copyRun(path, layout.input(stage), input, 0, input.length);
      this.advance(path, stage);
    }
    return path;
  }

  /** Fills in the stage after `stage`, from the path's state and input there. */
  extend(path: Path, stage: number): void {
    copyRun(this.state, 0, path, this.layout.state(stage), this.state.length);
    copyRun(this.input, 0, path, this.layout.input(stage), this.input.length);
    this.advance(path, stage);
  }

  /** Writes a state's pose. */
  writePose(state: Float64Array, pose: Float64Array): Float64Array {
    for (let i = 0; i < pose.length; i++) pose[i] = 0;
    addProduct(this.poseTerms, state, pose);
    return pose;
  }

  /** Moves `state` on under `input`. `next` is left with the state that the path had there. */
  private advance(path: Path, stage: number): void {
    const { layout, state, next, input, pose } = this;
    const { dynamics } = this.scene.settings;
    const at = layout.state(stage + 1);
    dynamics.advance(stage, state, input, next);
    if (!boundEntries(next)) this.isDefined = false;
    copyRun(state, 0, next, 0, state.length);
    if (layout.rateCount > 0) {
      dynamics.rates(stage, state, input, next);
      copyRun(path, layout.rates(stage + 1), next, 0, next.length);
    }
    copyRun(next, 0, path, at, next.length);
    copyRun(path, at, state, 0, state.length);
    copyRun(path, layout.position(stage + 1), this.writePose(state, pose), 0, pose.length);
  }
}
