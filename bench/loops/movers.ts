import { RandomStream } from '../../src/math/random.js';
import type { Rows, Shape } from '../check/problem.js';
import { DT } from './robot.js';

/** The reference runs along the first axis at this speed, in m/s. */
export const CRUISE = 2.5;
/** Standard deviation of a predicted velocity, in m/s. */
const PREDICTION_NOISE = 0.12;
/** Amplitude of a sway at 1 rad/s, in metres. The prediction does not know of it, so no warm start is exact. */
const SWAY = 0.1;

export interface Traffic {
  /** Seconds between two meetings with the reference. */
  interval: number;
  /** How far to the side of the reference an obstacle's centre may be when they meet, in metres. */
  miss: number;
  radius: [number, number];
  hasCorners: boolean;
}

/** A regular polygon with the circle's perimeter, and so with its mean width. */
function polygonLike(radius: number, random: RandomStream): Shape {
  const corners = 4 + random.index(3);
  const turn = random.between(0, 2 * Math.PI);
  const reach = (Math.PI * radius) / (corners * Math.sin(Math.PI / corners));
  const angles = Array.from({ length: corners }, (_, i) => turn + (2 * Math.PI * i) / corners);
  return { type: 'polygon', vertices: angles.map((angle) => [reach * Math.cos(angle), reach * Math.sin(angle)]) };
}

/** An obstacle that crosses the reference just as the reference gets there. */
export class Mover {
  readonly shape: Shape;
  private readonly place: number[];
  private readonly velocity: number[];
  private readonly sway: number[];
  /** N x d errors of the predicted velocity, drawn once. */
  private readonly errors: Rows;

  constructor(
    readonly meetingTime: number,
    traffic: Traffic,
    { dimension, samples, seed, index }: { dimension: number; samples: number; seed: number; index: number },
  ) {
    const random = new RandomStream(seed, 'mover', index);
    const vector = (entry: (axis: number) => number): number[] => Array.from({ length: dimension }, (_, i) => entry(i));
    const radius = random.between(...traffic.radius);
    this.place = vector((axis) => (axis === 0 ? CRUISE * meetingTime : random.between(-traffic.miss, traffic.miss)));
    this.velocity = vector((axis) => (axis === 0 ? random.between(-0.6, 0.3) : random.between(-0.8, 0.8)));
    this.sway = vector(() => random.between(-SWAY, SWAY));
    this.errors = Array.from({ length: samples }, () => vector(() => PREDICTION_NOISE * random.normal()));
    this.shape = traffic.hasCorners
      ? polygonLike(radius, new RandomStream(seed, 'corners', index))
      : { type: dimension === 2 ? 'circle' : 'ball', radius };
  }

  position(time: number, axis: number): number {
    const since = time - this.meetingTime;
    return this.place[axis] + this.velocity[axis] * since + this.sway[axis] * Math.sin(since);
  }

  /** K x N x d, about the path. They are the same at every step. */
  errorsOver(horizon: number): Rows[] {
    const scaled = (time: number): Rows => this.errors.map((error) => error.map((entry) => entry * time));
    return Array.from({ length: horizon }, (_, stage) => scaled((stage + 1) * DT));
  }

  /** Writes the K x d straight line that the samples are spread about. */
  predictPath(time: number, path: Rows): void {
    for (let axis = 0; axis < this.place.length; axis++) {
      const [position, velocity] = [this.position(time, axis), this.velocityAt(time, axis)];
      for (let stage = 0; stage < path.length; stage++) path[stage][axis] = position + velocity * (stage + 1) * DT;
    }
  }

  /** Writes K x N x d straight-line predictions from the position and velocity at `time`. */
  predict(time: number, samples: Rows[]): void {
    for (let axis = 0; axis < this.place.length; axis++) {
      const position = this.position(time, axis);
      const velocity = this.velocityAt(time, axis);
      for (let stage = 0; stage < samples.length; stage++) {
        for (let s = 0; s < this.errors.length; s++) {
          samples[stage][s][axis] = position + (velocity + this.errors[s][axis]) * (stage + 1) * DT;
        }
      }
    }
  }

  private velocityAt(time: number, axis: number): number {
    return this.velocity[axis] + this.sway[axis] * Math.cos(time - this.meetingTime);
  }
}
