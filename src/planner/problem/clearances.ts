import { copyRun, withRoom } from '../../math/vector.js';
import type { Layout, Path } from '../request/layout.js';
import type { Scene } from '../request/scene.js';
import { Sweep } from './sweep.js';
import { THINNEST } from './tuning.js';

/**
 * The clearance of one path at a time from each obstacle at each stage. A clearance changes no faster than the
 * pose, so one that was ample stays known to be enough, and the samples are read only near the path.
 */
export class Clearances {
  /** Per stage: what is wanted beyond each obstacle's threshold. */
  readonly backoffs: Float64Array;
  readonly sweep: Sweep;
  private readonly layout: Layout;
  private path: Path;
  /** Per stage: the path's pose, and the length and the bow of the step that ends there. */
  private readonly poses: Float64Array;
  readonly steps: Float64Array;
  private readonly bows: Float64Array;
  private hasBows = false;
  /** The path whose bows those are. */
  private readonly bowed: Path;
  /** Per obstacle and stage: a lower bound on the clearance, and whether it is the clearance itself. */
  private bounds = new Float64Array(0);
  private isExact = new Uint8Array(0);
  /** What `along` returns. */
  private readonly row: Float64Array;

  constructor(private readonly scene: Scene) {
    const { horizon, poseSize } = (this.layout = scene.settings.layout);
    [this.backoffs, this.steps, this.bows, this.row] = [0, 1, 2, 3].map(() => new Float64Array(horizon + 1));
    this.sweep = new Sweep(scene.settings);
    this.path = scene.target;
    this.bowed = this.layout.newPath();
    this.poses = new Float64Array((horizon + 1) * poseSize);
  }

  /** Forgets the last request. */
  update(): void {
    const { scene, backoffs } = this;
    const pairs = scene.clouds.length * this.layout.horizon;
    this.bounds = withRoom(this.bounds, pairs).fill(-Infinity);
    this.isExact = withRoom(this.isExact, pairs).fill(0);
    this.bowed[0] = NaN;
    if (!scene.settings.dynamics.isLinear) this.bows.fill(0);
    const { backoff } = scene.settings.options;
    for (let stage = 1; backoff && stage < backoffs.length; stage++) {
      backoffs[stage] = backoff.perStage * Math.min(stage, backoff.stages);
    }
  }

  /** The obstacle's threshold with the back-off. */
  wanted(obstacle: number, stage: number): number {
    return this.scene.clouds[obstacle].thresholds[stage] + this.backoffs[stage];
  }

  get hasBackoff(): boolean {
    return this.backoffs[1] > 0;
  }

  dropBackoff(): void {
    this.backoffs.fill(0);
  }

  /**
   * Makes `path` the one that the other methods speak of, until the next call. One that only estimates a nonlinear
   * model's rollout proves nothing, and makes do with the bows of the last rollout.
   */
  follow(path: Path, isEstimate: boolean = false): this {
    const { layout, poses, steps, bounds, isExact, sweep } = this;
    const { horizon, poseSize, stride } = layout;
    let hasMoved = true;
    const pairs = this.scene.clouds.length * horizon;
    this.path = path;
    this.hasBows = isEstimate;
    for (let stage = 1, at = layout.position(1); pairs > 0 && stage <= horizon; stage++, at += stride) {
      const hadMoved = hasMoved;
      hasMoved = false;
      for (let i = 0; i < poseSize; i++) if (poses[stage * poseSize + i] !== path[at + i]) hasMoved = true;
      if (hasMoved || hadMoved) steps[stage] = sweep.travel(path, at, path, at - stride);
      if (!hasMoved) continue;
      const moved = sweep.travel(poses, stage * poseSize, path, at);
      copyRun(poses, stage * poseSize, path, at, poseSize);
      for (let pair = stage - 1; pair < pairs; pair += horizon) {
        bounds[pair] -= moved;
        isExact[pair] = 0;
      }
    }
    return this;
  }

  exact(obstacle: number, stage: number): number {
    const { layout, bounds, isExact } = this;
    const pair = obstacle * layout.horizon + stage - 1;
    if (!isExact[pair]) bounds[pair] = this.scene.clouds[obstacle].clearance(stage, this.path, layout.position(stage));
    isExact[pair] = 1;
    return bounds[pair];
  }

  /**
   * Per stage: the clearance if it is below `factor` times what is wanted, and otherwise any lower bound on it that is
   * not. The next call overwrites the list.
   */
  along(obstacle: number, factor: number = 1): Float64Array {
    const { layout, bounds, isExact, steps, backoffs, path, row } = this;
    const cloud = this.scene.clouds[obstacle];
    const { spreads, thresholds, pace } = cloud;
    const { horizon } = layout;
    // The distance from the obstacle's mean, less the most that both can have moved since it was measured.
    let room = -Infinity;
    for (let stage = 1, pair = obstacle * horizon; stage <= horizon; stage++, pair++) {
      // A bound that also covers the step spares `mayReach` a closer look.
      const needed = factor * (thresholds[stage] + backoffs[stage]);
      const step = steps[stage] + pace;
      const ample = needed + step;
      room -= step;
      if (!(bounds[pair] >= ample) && !isExact[pair]) {
        if (!(room - spreads[stage - 1] >= ample)) room = cloud.meanDistance(stage, path, layout.position(stage));
        bounds[pair] = room - spreads[stage - 1];
        if (!(bounds[pair] >= needed)) this.exact(obstacle, stage);
      }
      row[stage] = bounds[pair];
    }
    return row;
  }

  /** After `along`: the first stage from `from` on that could be too near between stages, or one past the last. */
  nextClose(obstacle: number, from: number): number {
    const { bounds, steps, bows } = this;
    const { betweenStages } = this.scene.settings;
    const [isAtThreshold, isSwept] = [betweenStages === 'risk', betweenStages !== 'ignore'];
    const { horizon } = this.layout;
    const { thresholds, pace } = this.scene.clouds[obstacle];
    if (!this.hasBows && isSwept) this.findBows();
    let stage = from;
    for (let pair = obstacle * horizon + from - 1; stage <= horizon; stage++, pair++) {
      const level = isAtThreshold ? thresholds[stage] : 0;
      if (bounds[pair] - steps[stage] - pace > level + bows[stage] + THINNEST * thresholds[stage]) continue;
      if (isSwept ? this.mayReach(obstacle, stage, bounds[pair], level) : !(bounds[pair] > 0)) break;
    }
    return stage;
  }

  /** How far the path may stray from the straight step that ends at a stage. */
  bow(stage: number): number {
    if (!this.hasBows) this.findBows();
    return this.bows[stage];
  }

  /** Whether the step that ends at a stage could come down to a level, from a bound on the clearance there. */
  mayReach(obstacle: number, stage: number, bound: number, level: number): boolean {
    const cloud = this.scene.clouds[obstacle];
    const needed = level + this.bow(stage) + THINNEST * cloud.thresholds[stage];
    if (bound - this.steps[stage] - cloud.pace > needed) return false;
    return !(this.sweep.chordBound(cloud, this.path, stage) > needed);
  }

  /** Opens the sweep on the interval that ends at a stage, and returns the clearance at its start. */
  openSweep(obstacle: number, stage: number): number {
    return this.sweep.open(this.scene.clouds[obstacle], this.path, stage, this.exact(obstacle, stage));
  }

  /** Whether the path touches the obstacle between two stages that do not. The sweep is left with the witness. */
  jumps(obstacle: number, stage: number, bound: number): boolean {
    if (!(bound > 0) || !this.mayReach(obstacle, stage, bound, 0)) return false;
    return this.openSweep(obstacle, stage) > 0 && this.sweep.reaches(0, this.bows[stage]);
  }

  /** The robot's position less the obstacle's mean. */
  relative(obstacle: number, stage: number, path: Path, result: Float64Array): Float64Array {
    const cloud = this.scene.clouds[obstacle];
    const at = this.layout.position(stage);
    for (let i = 0; i < this.layout.dimension; i++) result[i] = path[at + i] - cloud.centre(stage, i);
    return result;
  }

  private findBows(): void {
    const { path, bowed, bows, sweep } = this;
    this.hasBows = true;
    const largest = sweep.largestBow(path);
    if (largest !== undefined) {
      bows.fill(largest);
      return;
    }
    let same = 0;
    while (same < path.length && path[same] === bowed[same]) same++;
    if (same === path.length) return;
    bowed.set(path);
    for (let stage = 1; stage < bows.length; stage++) bows[stage] = sweep.bowOf(path, stage);
  }
}
