import { copyRun, dot, runDistance, withRoom } from '../../math/vector.js';
import type { Layout, Path } from '../request/layout.js';
import type { Scene } from '../request/scene.js';
import { MOST_TRACING_STEPS, OPPOSITE, TOUCHING } from './tuning.js';

/**
 * The clearance of one path at a time from each obstacle at each stage. A clearance changes no faster than the
 * position, so one that was ample stays known to be enough, and the samples are read only near the path.
 */
export class Clearances {
  /** Per stage: the risk constraint's threshold, and that with the back-off. */
  readonly thresholds: Float64Array;
  readonly wanted: Float64Array;
  private readonly layout: Layout;
  private path: Path;
  /** Per stage: the path's position, and the length of the step that ends there. */
  private readonly places: Float64Array;
  private readonly steps: Float64Array;
  /** Per obstacle: the farthest that its mean moves in one stage. */
  private paces = new Float64Array(0);
  /** Per obstacle and stage: a lower bound on the clearance, and whether it is the clearance itself. */
  private bounds = new Float64Array(0);
  private isExact = new Uint8Array(0);
  /** What `along` returns. */
  private readonly row: Float64Array;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly point: Float64Array;
  private readonly normal: Float64Array;

  constructor(private readonly scene: Scene) {
    const layout = (this.layout = scene.settings.layout);
    this.thresholds = new Float64Array(layout.horizon + 1);
    this.wanted = new Float64Array(layout.horizon + 1);
    this.path = scene.target;
    this.places = new Float64Array((layout.horizon + 1) * layout.dimension);
    this.steps = new Float64Array(layout.horizon + 1);
    this.row = new Float64Array(layout.horizon + 1);
    this.from = new Float64Array(layout.dimension);
    this.to = new Float64Array(layout.dimension);
    this.normal = new Float64Array(layout.dimension);
    this.point = new Float64Array(layout.dimension);
  }

  /** Forgets the last request. */
  update(): void {
    const { scene } = this;
    const { horizon, dimension } = this.layout;
    const pairs = scene.clouds.length * horizon;
    this.bounds = withRoom(this.bounds, pairs).fill(-Infinity);
    this.isExact = withRoom(this.isExact, pairs).fill(0);
    this.paces = withRoom(this.paces, scene.clouds.length);
    for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++) {
      const { centres } = scene.clouds[obstacle];
      let pace = 0;
      for (let at = dimension; at < centres.length; at += dimension) {
        const step = runDistance(centres, at, centres, at - dimension, dimension);
        if (step > pace) pace = step;
      }
      this.paces[obstacle] = pace;
    }
    const { backoff } = scene.settings.options;
    for (let stage = 1; stage <= horizon; stage++) {
      this.thresholds[stage] = scene.threshold(stage);
      this.wanted[stage] = this.thresholds[stage] + (backoff ? backoff.perStage * Math.min(stage, backoff.stages) : 0);
    }
  }

  get hasBackoff(): boolean {
    return this.wanted[1] > this.thresholds[1];
  }

  dropBackoff(): void {
    this.wanted.set(this.thresholds);
  }

  /** Makes `path` the one that the other methods speak of, until the next call. */
  follow(path: Path): this {
    const { layout, places, steps, bounds, isExact } = this;
    const { horizon, dimension, stride } = layout;
    const pairs = this.scene.clouds.length * horizon;
    this.path = path;
    for (let stage = 1, at = layout.position(1); stage <= horizon; stage++, at += stride) {
      const moved = runDistance(places, stage * dimension, path, at, dimension);
      steps[stage] = runDistance(path, at, path, at - stride, dimension);
      if (moved === 0) continue;
      copyRun(places, stage * dimension, path, at, dimension);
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
    const { layout, bounds, isExact, steps, wanted, path, row } = this;
    const cloud = this.scene.clouds[obstacle];
    const { spreads } = cloud;
    const pace = this.paces[obstacle];
    // The distance from the obstacle's mean, less the most that both can have moved since it was measured.
    let room = -Infinity;
    for (let stage = 1, pair = obstacle * layout.horizon; stage <= layout.horizon; stage++, pair++) {
      const enough = factor * wanted[stage];
      room -= steps[stage] + pace;
      if (!(bounds[pair] >= enough) && !isExact[pair]) {
        if (!(room - spreads[stage - 1] >= enough)) room = cloud.meanDistance(stage, path, layout.position(stage));
        bounds[pair] = room - spreads[stage - 1];
        if (!(bounds[pair] >= enough)) this.exact(obstacle, stage);
      }
      row[stage] = bounds[pair];
    }
    return row;
  }

  /** Whether the step that ends at `stage` jumps the obstacle. `row` is the obstacle's from `along`. */
  jumpsAt(obstacle: number, stage: number, row: Float64Array): boolean {
    const isLongEnough = row[stage - 1] + row[stage] < this.steps[stage] + this.paces[obstacle];
    return isLongEnough && this.jumps(obstacle, stage, this.path);
  }

  /** The robot's position less the obstacle's mean. At stage 0 the mean of stage 1 stands in. */
  relative(obstacle: number, stage: number, path: Path, result: Float64Array): Float64Array {
    const { centres } = this.scene.clouds[obstacle];
    const at = this.layout.position(stage);
    const centre = Math.max(stage - 1, 0) * result.length;
    for (let i = 0; i < result.length; i++) result[i] = path[at + i] - centres[centre + i];
    return result;
  }

  /**
   * Whether the straight step that ends at `stage` goes in at one side of the obstacle and out at the opposite one, which
   * the constraint cannot see. `point` is left where it enters, relative to the obstacle's mean.
   */
  jumps(obstacle: number, stage: number, path: Path, point: Float64Array = this.point): boolean {
    const { shape, measure } = this.scene.clouds[obstacle];
    const from = this.relative(obstacle, stage - 1, path, this.from);
    const to = this.relative(obstacle, stage, path, this.to);
    const isOutside = shape.distance(from, this.normal) > measure.robotRadius;
    shape.distance(to, point);
    if (!isOutside || dot(this.normal, point) > OPPOSITE) return false;
    const length = runDistance(from, 0, to, 0, from.length);
    for (let covered = 0, step = 0; covered < length && step < MOST_TRACING_STEPS; step++) {
      for (let i = 0; i < point.length; i++) point[i] = from[i] + (covered / length) * (to[i] - from[i]);
      const distance = shape.distance(point) - measure.robotRadius;
      if (distance < TOUCHING * length) return true;
      covered += distance;
    }
    return false;
  }
}
