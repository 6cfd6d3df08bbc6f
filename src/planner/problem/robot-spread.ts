import { frobeniusNorm } from '../../math/matrix.js';
import { runDistance } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import type { Scene } from '../request/scene.js';
import type { Prediction } from './prediction.js';
import { SAME_SPREAD } from './tuning.js';

/** Keeps the sampled deviations of a nonlinear model in step with the path that it takes. */
export class RobotSpread {
  /** The roots that the deviations were drawn with. */
  private readonly drawn: Float64Array[];

  constructor(
    private readonly scene: Scene,
    private readonly prediction: Prediction,
  ) {
    const { positionRoots, dynamics } = scene.settings;
    this.drawn = positionRoots && !dynamics.isLinear ? positionRoots.map(({ data }) => data.slice()) : [];
  }

  /** Starts a call with the spread along the last plan, or with none. */
  restart(last: Path | undefined): void {
    if (this.drawn.length === 0) return;
    for (const root of this.drawn) root.fill(0);
    if (last) this.propagate(last);
    this.draw(last !== undefined);
  }

  /** Takes the spread along a path, unless it is about the present one. */
  follow(path: Path): boolean {
    const { drawn, scene } = this;
    if (drawn.length === 0) return false;
    this.propagate(path);
    const isNew = (scene.settings.positionRoots ?? []).some((root, stage) => {
      const change = runDistance(root.data, 0, drawn[stage], 0, root.data.length);
      return change > SAME_SPREAD * Math.max(frobeniusNorm(root), scene.unitLength);
    });
    this.draw(isNew);
    return isNew;
  }

  /** Where the model is undefined along the path, the stages from there on keep what they had. */
  private propagate(path: Path): void {
    const { layout, spread, gain, options } = this.scene.settings;
    const followsPlan = options.feedback && !gain && this.prediction.linearize(path);
    const gains = followsPlan ? this.prediction.gains : gain;
    spread?.propagate(path, layout.stride, path.subarray(layout.input(0)), layout.stride, gains);
  }

  /** Settles on the new roots, or goes back to the old. */
  private draw(isNew: boolean): void {
    const { drawn, scene } = this;
    scene.settings.positionRoots?.forEach(({ data }, stage) =>
      isNew ? drawn[stage].set(data) : data.set(drawn[stage]),
    );
    scene.draws.forgetDeviations();
  }
}
