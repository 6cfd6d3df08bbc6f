import { readShape } from '../geometry/read.js';
import type { Shape } from '../geometry/shape.js';
import { turned } from '../geometry/turned.js';
import { InputError } from '../input/errors.js';
import type { RandomStream } from '../math/random.js';
import { readNonNegative, readVector } from '../math/read.js';
import { ForecastErrors } from '../planner/request/forecast-errors.js';
import type { Obstacle } from '../planner/request/request.js';
import { readRadii } from '../planner/request/settings.js';
import type { ScenarioObstacle } from './scenario.js';

/** A `ScenarioObstacle`, with one entry per axis in every vector. */
export interface ObstacleLaw {
  /** What the planner is told besides the motion. */
  readonly description: Pick<ScenarioObstacle, 'shape' | 'name' | 'angle' | 'radius' | 'beta'>;
  readonly shape: Shape;
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  readonly noise: Float64Array;
  readonly positionNoise: Float64Array;
}

export function readObstacle(
  obstacle: ScenarioObstacle,
  field: string,
  dimension: number,
  horizon: number,
): ObstacleLaw {
  const { position, velocity, noise, positionNoise, ...description } = obstacle;
  const { angle = 0, radius } = description;
  if (angle !== 0 && dimension !== 2) throw new InputError(`${field}.angle`, String(angle), 'none, outside the plane');
  if (radius !== undefined) readRadii(radius, `${field}.radius`, horizon);
  return {
    description,
    shape: turned(readShape(obstacle.shape, `${field}.shape`, dimension), angle),
    position: readVector(position, `${field}.position`, dimension),
    velocity: readVector(velocity ?? new Float64Array(dimension), `${field}.velocity`, dimension),
    noise: readNonNegative(noise ?? 0, `${field}.noise`, dimension),
    positionNoise: readNonNegative(positionNoise ?? 0, `${field}.positionNoise`, dimension),
  };
}

/** One obstacle's true motion, and the samples of its future that are all the planner learns of it. */
export class MovingObstacle {
  /** The position without its jitter. A caller may move it, or change `velocity`, between steps. */
  readonly centre: Float64Array;
  readonly velocity: Float64Array;
  /** What the planner is given. */
  readonly forecast: Obstacle;
  readonly shape: Shape;
  /** It never moves by itself. */
  readonly isFixed: boolean;
  private readonly jitter: Float64Array;
  /** The mean motion at stages 1 to K, as of the last `predict`, and N deviations from it. */
  private readonly path: Float64Array[];
  private errors?: ForecastErrors;
  private readonly sampleCount: number;
  /** The straight line of the present planning period. */
  readonly from: Float64Array;
  readonly travel: Float64Array;
  private readonly dt: number;

  /** Without `sampling`, every sample is the mean. */
  constructor(
    private readonly law: ObstacleLaw,
    { planner, samples }: { planner: { dt: number; horizon: number }; samples: number },
    private readonly motion: RandomStream,
    private readonly sampling?: RandomStream,
  ) {
    const dimension = law.position.length;
    this.centre = law.position.slice();
    this.velocity = law.velocity.slice();
    this.path = Array.from({ length: planner.horizon }, () => new Float64Array(dimension));
    this.sampleCount = samples;
    this.jitter = new Float64Array(dimension);
    this.from = new Float64Array(dimension);
    this.travel = new Float64Array(dimension);
    this.forecast = { ...law.description, path: this.path };
    this.shape = law.shape;
    this.isFixed = ![...law.velocity, ...law.noise, ...law.positionNoise].some(Boolean);
    this.dt = planner.dt;
    this.drawSamples();
  }

  /** The true position now. */
  get position(): number[] {
    return Array.from(this.centre, (entry, axis) => entry + this.jitter[axis]);
  }

  /** Draws N paths from the law of the true motion, independent of the path that it will take. */
  drawSamples(): void {
    const { sampling, dt, sampleCount, path } = this;
    const { noise, positionNoise } = this.law;
    const stageSize = sampleCount * noise.length;
    const offsets = new Float64Array(path.length * stageSize);
    for (let first = 0; sampling && first < stageSize; first++) {
      const axis = first % noise.length;
      let walk = 0;
      for (let i = first; i < offsets.length; i += stageSize) {
        if (noise[axis] > 0) walk += noise[axis] * dt * sampling.normal();
        offsets[i] = positionNoise[axis] > 0 ? walk + positionNoise[axis] * sampling.normal() : walk;
      }
    }
    this.forecast.errors = this.errors = new ForecastErrors(offsets, path.length, sampleCount, noise.length);
  }

  /** Starts the sampled paths where the obstacle is now. */
  predict(): void {
    const { path, centre, velocity, dt } = this;
    for (let stage = 1; stage <= path.length; stage++) {
      for (let axis = 0; axis < centre.length; axis++)
        path[stage - 1][axis] = centre[axis] + velocity[axis] * stage * dt;
    }
  }

  /** Up to `most` of the sampled positions at a stage, from 1 to K. */
  samplesAt(stage: number, most: number = Infinity): number[][] {
    const { values, count, dimension } = this.errors as ForecastErrors;
    return Array.from({ length: Math.min(count, most) }, (_, sample) =>
      Array.from(
        this.path[stage - 1],
        (mean, axis) => mean + values[((stage - 1) * count + sample) * dimension + axis],
      ),
    );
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
}
