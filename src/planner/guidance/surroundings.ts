import { MapShape } from '../../geometry/map/map-shape.js';
import { runDistance } from '../../math/vector.js';
import { type Barrier, type Fence, FreeSpace, type Hull } from '../../route/free-space.js';
import type { ObstacleCloud } from '../request/obstacle-cloud.js';
import type { Settings } from '../request/settings.js';
import { BARRIER_CHANGE, CRAWL, MARGIN_DROP } from './tuning.js';

/** The edges of the cells that a map was made with. */
function edgesOf({ grid }: MapShape): Fence[] {
  const { cos, sin } = grid.placement;
  const [near, far] = [grid.toWorld(0, 0), grid.toWorld(grid.given.right, grid.given.top)];
  const fence = (x: number, y: number, corner: Float64Array): Fence => [x, y, x * corner[0] + y * corner[1]];
  return [fence(-cos, -sin, near), fence(sin, -cos, near), fence(cos, sin, far), fence(-sin, cos, far)];
}

/** Whether an obstacle is fixed, or so slow against a robot's pace that waiting for it to pass is no use. */
function isBarrier(cloud: ObstacleCloud, pace: number, dt: number): boolean {
  const { centres, stages } = cloud;
  return cloud.isFixed || runDistance(centres, 0, centres, 2 * (stages - 1), 2) <= CRAWL * pace * (stages - 1) * dt;
}

/** Turns a request's fixed obstacles into the free space, which stays the same object for as long as they stay. */
export class Surroundings {
  private space?: FreeSpace;
  private isFenced = false;
  private readonly cell = new Float64Array(2);

  /** `fences` are the limits on the position. */
  constructor(
    private readonly settings: Settings,
    private readonly fences: readonly Fence[],
    private readonly hull: Hull | undefined,
  ) {}

  /** `pace` is the robot's usual speed. A route between places on a map does not leave it. */
  spaceOf(
    clouds: readonly ObstacleCloud[],
    position: Float64Array,
    goals: readonly (readonly number[])[],
    pace: number,
  ): FreeSpace {
    const last = clouds.at(-1)?.outline;
    const map = last instanceof MapShape ? last : undefined;
    const isFenced = !!map && this.isOn(map, position) && goals.every((goal) => this.isOn(map, goal));
    if (this.space && isFenced === this.isFenced && this.isCurrent(this.space, clouds, pace)) return this.space;
    const { measure, clearancePerRadius, radii, options } = this.settings;
    const barriers = clouds.flatMap((cloud, id): Barrier[] => {
      const { outline, centres } = cloud;
      if (!isBarrier(cloud, pace, options.dt)) return [];
      return [{ shape: outline, x: centres[0], y: centres[1], margin: this.marginOf(cloud), id }];
    });
    const fences = map && isFenced ? [...this.fences, ...edgesOf(map)] : this.fences;
    this.isFenced = isFenced;
    return (this.space = new FreeSpace(
      barriers,
      fences,
      measure.robotRadius + clearancePerRadius * radii[0],
      this.hull,
    ));
  }

  private isOn({ grid }: MapShape, point: ArrayLike<number>): boolean {
    const { cell } = this;
    const { right, top } = grid.given;
    grid.toCells(point, cell);
    // A robot that was on the map may stray a little over its edge.
    const out = this.isFenced ? (this.space?.size ?? 0) / grid.resolution : 0;
    return right * top > 0 && cell[0] >= -out && cell[0] <= right + out && cell[1] >= -out && cell[1] <= top + out;
  }

  private isCurrent({ barriers, size }: FreeSpace, clouds: readonly ObstacleCloud[], pace: number): boolean {
    let count = 0;
    for (let id = 0; id < clouds.length; id++) {
      const cloud = clouds[id];
      if (!isBarrier(cloud, pace, this.settings.options.dt)) continue;
      const barrier = barriers[count++];
      if (barrier?.id !== id || barrier.shape !== cloud.outline) return false;
      const moved = Math.abs(cloud.centres[0] - barrier.x) + Math.abs(cloud.centres[1] - barrier.y);
      const growth = this.marginOf(cloud) - barrier.margin;
      if (moved + Math.max(growth, 0) > BARRIER_CHANGE * size || growth < -MARGIN_DROP * barrier.margin) return false;
    }
    return count === barriers.length;
  }

  /** The most that any stage keeps from an obstacle's mean. The tail of a cloud is taken as that of a Gaussian. */
  private marginOf(cloud: ObstacleCloud): number {
    const { measure, options } = this.settings;
    const { backoff, horizon } = options;
    const tail = Math.sqrt(-Math.log(cloud.beta));
    let most = 0;
    for (let stage = 1; stage <= horizon; stage++) {
      const extra = backoff ? backoff.perStage * Math.min(stage, backoff.stages) : 0;
      most = Math.max(most, cloud.thresholds[stage] + extra + tail * cloud.width(stage));
    }
    return most + measure.robotRadius;
  }
}
