import type { RandomStream } from '../math/random.js';
import type { ObstacleLaw, Setup } from './setup.js';

/** One obstacle's true motion, and the samples of its future that are all the planner learns of it. */
export class MovingObstacle {
  /** The position without its jitter. A caller may move it, or change `velocity`, between steps. */
  readonly centre: Float64Array;
  readonly velocity: Float64Array;
  /** K x N x d, as of the last `predict`. */
  readonly samples: Float64Array;
  private readonly jitter: Float64Array;
  /** The samples' deviations from the mean motion. */
  private readonly offsets: Float64Array;
  /** The straight line of the present planning period. */
  private readonly from: Float64Array;
  private readonly travel: Float64Array;
  private readonly relative: Float64Array;
  private readonly dt: number;
  private readonly horizon: number;

  constructor(
    private readonly law: ObstacleLaw,
    { planner, samples }: Setup,
    private readonly motion: RandomStream,
    private readonly sampling: RandomStream,
  ) {
    const dimension = law.position.length;
    this.centre = law.position.slice();
    this.velocity = law.velocity.slice();
    this.samples = new Float64Array(planner.horizon * samples * dimension);
    this.offsets = new Float64Array(this.samples.length);
    this.jitter = new Float64Array(dimension);
    this.from = new Float64Array(dimension);
    this.travel = new Float64Array(dimension);
    this.relative = new Float64Array(dimension);
    this.dt = planner.dt;
    this.horizon = planner.horizon;
    this.drawSamples();
  }

  /** The true position now. */
  get position(): number[] {
    return Array.from(this.centre, (entry, axis) => entry + this.jitter[axis]);
  }

  /** Draws N paths from the law of the true motion, independent of the path that it will take. */
  drawSamples(): void {
    const { offsets, sampling, dt } = this;
    const { noise, positionNoise } = this.law;
    const stageSize = offsets.length / this.horizon;
    for (let first = 0; first < stageSize; first++) {
      const axis = first % noise.length;
      let walk = 0;
      for (let i = first; i < offsets.length; i += stageSize) {
        if (noise[axis] > 0) walk += noise[axis] * dt * sampling.normal();
        offsets[i] = positionNoise[axis] > 0 ? walk + positionNoise[axis] * sampling.normal() : walk;
      }
    }
  }

  /** Starts the sampled paths where the obstacle is now. */
  predict(): void {
    const { samples, offsets, centre, velocity, horizon, dt } = this;
    const dimension = centre.length;
    const stageSize = (samples.length / horizon) | 0;
    for (let stage = 1; stage <= horizon; stage++) {
      const end = stage * stageSize;
      for (let axis = 0; axis < dimension; axis++) {
        const mean = centre[axis] + velocity[axis] * stage * dt;
        for (let i = end - stageSize + axis; i < end; i += dimension) samples[i] = mean + offsets[i];
      }
    }
  }

  /** Draws the motion of one planning period. */
  advance(): void {
    const { centre, velocity, jitter, from, travel, motion, law } = this;
    for (let axis = 0; axis < centre.length; axis++) {
      from[axis] = centre[axis] + jitter[axis];
      centre[axis] += (velocity[axis] + law.noise[axis] * motion.normal()) * this.dt;
      jitter[axis] = law.positionNoise[axis] * motion.normal();
      travel[axis] = centre[axis] + jitter[axis] - from[axis];
    }
  }

  /** The signed distance from a point, when `share` of the period of the last `advance` has passed. */
  distance(point: Float64Array, share: number): number {
    const { from, travel, relative } = this;
    for (let axis = 0; axis < relative.length; axis++) relative[axis] = point[axis] - from[axis] - share * travel[axis];
    return this.law.shape.distance(relative);
  }
}
