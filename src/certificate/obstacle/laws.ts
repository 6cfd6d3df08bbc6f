import { asList } from '../../input/fields.js';
import { type VectorLike, readNonNegative, readVector } from '../../math/read.js';
import { largest } from '../../math/statistics.js';
import { norm, runDistance } from '../../math/vector.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Obstacle, PlanRequest } from '../../planner/request/request.js';
import { Scene } from '../../planner/request/scene.js';
import { readSettings } from '../../planner/request/settings.js';
import type { Cloud } from '../../risk/cloud.js';
import { kappa } from '../gaussian.js';
import { type ObstacleBounds, withoutNoise } from '../options.js';
import { FALSE_ALARM } from '../tuning.js';

/** Of the coordinates' size. Sums of squares keep half their digits. */
const ROUNDING = 1e-7;

/** Standard deviations per axis. */
export interface Noises {
  readonly noise: Float64Array;
  readonly positionNoise: Float64Array;
}

/** How an obstacle moves over one planning period. */
export interface ObstacleLaw extends Noises {
  /** Of the mean. */
  readonly speed: number;
  /** Present when the obstacle came as samples. */
  readonly sampleCount?: number;
}

/** An obstacle of a request. */
export interface SeenObstacle extends ObstacleLaw {
  readonly name?: string;
  /** Its mean position now, if it states one, and a period from now. */
  readonly now?: Float64Array;
  readonly next: Float64Array;
  /** The K x d means of its samples, if it came as samples. */
  readonly means?: Float64Array;
  /** What is wrong with `uncertainty.obstacles` as a law of those samples. */
  readonly fault?: 'unstatedLaw' | 'pastLaw';
}

/** The standard deviation of the position some periods from now, on the widest axis. */
export function spreadOf({ noise, positionNoise }: Noises, dt: number, periods: number = 1): number {
  return largest(noise.map((entry, axis) => Math.hypot(entry * dt * Math.sqrt(periods), positionNoise[axis])));
}

/** Finds the law of each obstacle in a request: the one that it states, or else `uncertainty.obstacles`. */
export class LawReader {
  /** Without the robot's noise, so that its clouds are the obstacles' own. */
  private readonly scene: Scene;
  /** Of every obstacle that comes as samples. */
  readonly bound: ObstacleLaw;

  constructor(
    private readonly planner: PlannerOptions,
    private readonly stated?: ObstacleBounds,
  ) {
    this.scene = new Scene(readSettings(withoutNoise(planner)));
    this.bound = this.motion(stated?.speed ?? 0, stated ?? {}, 'uncertainty.obstacles');
  }

  read(obstacles: PlanRequest['obstacles']): SeenObstacle[] {
    this.scene.readObstacles(obstacles);
    return asList(obstacles).map((obstacle, index) => ({
      name: obstacle.name,
      ...(obstacle.position === undefined ? this.sampled(this.scene.clouds[index]) : this.predicted(obstacle, index)),
    }));
  }

  private motion(speed: number, given: { noise?: VectorLike; positionNoise?: VectorLike }, field: string): ObstacleLaw {
    const { dimension } = this.scene.settings.layout;
    return {
      speed,
      noise: readNonNegative(given.noise ?? 0, `${field}.noise`, dimension),
      positionNoise: readNonNegative(given.positionNoise ?? 0, `${field}.positionNoise`, dimension),
    };
  }

  private predicted(obstacle: Obstacle, index: number): SeenObstacle {
    const field = `request.obstacles[${index}]`;
    const now = readVector(obstacle.position, `${field}.position`).slice();
    const velocity = readVector(obstacle.velocity ?? new Float64Array(now.length), `${field}.velocity`);
    const next = now.map((entry, axis) => entry + velocity[axis] * this.planner.dt);
    return { ...this.motion(norm(velocity), obstacle, field), now, next };
  }

  private sampled(cloud: Cloud): SeenObstacle {
    const means = cloud.centres.slice();
    const law = { ...this.bound, sampleCount: cloud.count, means, next: means.subarray(0, cloud.measure.dimension) };
    if (!this.stated) return { ...law, fault: 'unstatedLaw' };
    return this.isPlausible(cloud) ? law : { ...law, fault: 'pastLaw' };
  }

  /** Whether chance explains how far the first stage's samples scatter, and how far their mean moves from there. */
  private isPlausible(cloud: Cloud): boolean {
    const { dt, horizon } = this.planner;
    const { count, centres } = cloud;
    const { dimension } = cloud.measure;
    const unit = spreadOf(this.bound, dt) / Math.sqrt(count);
    const rounding = ROUNDING * (cloud.width(1) + norm(centres.subarray(0, dimension)));
    if (cloud.width(1) > unit * kappa(count * dimension, FALSE_ALARM) + rounding) return false;
    if (horizon === 1) return true;
    // The second stage spreads at most twice as far as the first.
    const chance = 3 * unit * kappa(dimension, FALSE_ALARM);
    return runDistance(centres, 0, centres, dimension, dimension) <= this.bound.speed * dt + chance + rounding;
  }
}
