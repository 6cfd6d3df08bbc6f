import { copyRun, dot, runDistance, withRoom } from '../math/vector.js';
import type { Layout, Path } from './layout.js';
import type { Scene } from './scene.js';

const UNKNOWN = 0;
const BOUND = 1;
const EXACT = 2;
/** The cosine below which two normals belong to opposite sides. */
const OPPOSITE = -0.5;
/** The share of a step's length within which it counts as touching. */
const TOUCHING = 1e-3;
const MOST_TRACING_STEPS = 64;

/**
 * The clearance of a path from each obstacle at each stage. A clearance changes no faster than the position, so one
 * that was ample stays known to be enough, and the samples are read only near the path.
 */
export class Clearances {
  /** Per stage: the risk constraint's threshold, and that with the back-off. */
  readonly thresholds: Float64Array;
  readonly wanted: Float64Array;
  /** Per obstacle: the farthest that its mean moves in one stage. */
  paces = new Float64Array(0);
  private readonly layout: Layout;
  private kinds = new Uint8Array(0);
  private values = new Float64Array(0);
  private places = new Float64Array(0);
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly point: Float64Array;
  private readonly normal: Float64Array;

  constructor(private readonly scene: Scene) {
    const layout = (this.layout = scene.settings.layout);
    this.thresholds = new Float64Array(layout.horizon + 1);
    this.wanted = new Float64Array(layout.horizon + 1);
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
    this.kinds = withRoom(this.kinds, pairs).fill(UNKNOWN);
    this.values = withRoom(this.values, pairs);
    this.places = withRoom(this.places, pairs * dimension);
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

  /** The clearance if it is below `enough`, and otherwise any lower bound on it that is not. */
  upTo(obstacle: number, stage: number, path: Path, enough: number): number {
    const { kinds, values, places, layout } = this;
    const { dimension } = layout;
    const pair = obstacle * layout.horizon + stage - 1;
    const at = layout.position(stage);
    if (kinds[pair] !== UNKNOWN) {
      const moved = runDistance(places, pair * dimension, path, at, dimension);
      if (values[pair] - moved >= enough || (moved === 0 && kinds[pair] === EXACT)) return values[pair] - moved;
    }
    const cloud = this.scene.clouds[obstacle];
    const bound = enough < Infinity ? cloud.clearanceBound(stage, path, at) : 0;
    const value = bound >= enough ? bound : cloud.clearance(stage, path, at);
    kinds[pair] = bound >= enough ? BOUND : EXACT;
    values[pair] = value;
    copyRun(places, pair * dimension, path, at, dimension);
    return value;
  }

  exact(obstacle: number, stage: number, path: Path): number {
    return this.upTo(obstacle, stage, path, Infinity);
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
