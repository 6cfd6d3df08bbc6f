import { swingOf } from './gap.js';
import type { Plant } from './plant.js';
import { type AnyModel, along, length } from './problem.js';

export interface Pose {
  position: number[];
  heading: number;
}

/** An acceleration that is estimated from five points is taken to be at most this many times larger between them. */
const CAUTION = 2;

/** The robot's real path through one stage. Time is the fraction of the stage. */
export class Arc {
  readonly end: number[];
  /** Bounds the acceleration of any point of the body, in metres per stage squared. */
  readonly bend: number;
  readonly swing: number;
  private readonly poses = new Map<number, Pose>();

  constructor(
    private readonly model: AnyModel,
    private readonly plant: Plant,
    private readonly start: readonly number[],
    private readonly input: readonly number[],
  ) {
    this.end = plant.next(start, input);
    this.poses.set(1, this.poseOf(this.end));
    this.swing = swingOf(model);
    const bends = [0.25, 0.5, 0.75].map((time) => {
      const [before, now, after] = [this.at(time - 0.25), this.at(time), this.at(time + 0.25)];
      const turning = Math.abs(before.heading - 2 * now.heading + after.heading) + (after.heading - now.heading) ** 2;
      return 16 * (length(along(along(before.position, after.position, 1), now.position, -2)) + this.swing * turning);
    });
    this.bend = CAUTION * Math.max(...bends);
  }

  at(time: number): Pose {
    let pose = this.poses.get(time);
    if (!pose) this.poses.set(time, (pose = this.poseOf(this.plant.next(this.start, this.input, time))));
    return pose;
  }

  private poseOf(state: readonly number[]): Pose {
    const { footprint } = this.model;
    return { position: this.plant.position(state), heading: footprint ? state[footprint.heading] : 0 };
  }
}
