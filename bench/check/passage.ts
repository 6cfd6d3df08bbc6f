import type { Arc } from './arc.js';
import type { Gap } from './gap.js';
import { type Rows, along, length } from './problem.js';

/** Metres. A gap this small is contact, so that a wall with no thickness can be hit. */
const TOUCH = 1e-9;
/** In stages. The bisection ends here. */
const INSTANT = 2 ** -44;
/** In stages. Within such a piece even a turning body's gap has no dip that its three values do not show. */
const SHORT = 1 / 16;

interface Moment {
  time: number;
  /** The robot's position, as the cloud at the end of the stage sees it. */
  position: number[];
  heading: number;
  /** To each part of each sample. */
  gaps: Float64Array;
}

/** One stage of the robot's path past one obstacle, whose samples move together by `shift` and end at `cloud`. */
export class Passage {
  constructor(
    private readonly arc: Arc,
    private readonly parts: readonly Gap[],
    private readonly cloud: Rows,
    private readonly shift: readonly number[],
  ) {}

  /** Each sample's gap at a fraction of the stage. */
  gaps(time: number): Float64Array {
    const { gaps } = this.moment(time);
    const { length: count } = this.parts;
    if (count === 1) return gaps;
    return Float64Array.from(this.cloud, (_, s) => Math.min(...gaps.subarray(s * count, (s + 1) * count)));
  }

  /** A fraction of the stage at which `samples` or more touch the robot, if there is one. */
  contact(samples: number): number | undefined {
    const start = this.moment(0);
    return this.touching(start.gaps) >= samples ? 0 : this.bisect(start, this.moment(1), samples);
  }

  private moment(time: number): Moment {
    const { position: real, heading } = this.arc.at(time);
    const position = along(real, this.shift, 1 - time);
    const gaps = new Float64Array(this.cloud.length * this.parts.length);
    const offset = [...position];
    let at = 0;
    for (const sample of this.cloud) {
      for (let i = 0; i < offset.length; i++) offset[i] = position[i] - sample[i];
      for (const gap of this.parts) gaps[at++] = gap(offset, heading);
    }
    return { time, position, heading, gaps };
  }

  private touching(gaps: Float64Array): number {
    let count = 0;
    for (let at = 0, last = -1; at < gaps.length; at++) {
      if (gaps[at] > TOUCH) continue;
      const sample = Math.floor(at / this.parts.length);
      if (sample !== last) count++;
      last = sample;
    }
    return count;
  }

  /** Contact is reported only at an instant where it was seen. Bounds on the gaps only rule pieces out. */
  private bisect(from: Moment, to: Moment, samples: number): number | undefined {
    const span = to.time - from.time;
    const bow = (this.arc.bend * span ** 2) / 8;
    const chord = length(along(to.position, from.position, -1)) + this.arc.swing * Math.abs(to.heading - from.heading);
    // A gap changes no faster than the body moves.
    const bounds = from.gaps.map((gap, i) => (gap + to.gaps[i] - chord) / 2 - bow);
    if (!Number.isFinite(chord + bow) || this.touching(bounds) < samples) return undefined;
    if (span <= INSTANT) return this.touching(to.gaps) >= samples ? to.time : undefined;
    const middle = this.moment(from.time + span / 2);
    if (span <= SHORT) {
      // The distance to a convex set is convex along a line, which settles a robot that slides along a wall.
      const convex = middle.gaps.map((gap, i) =>
        Math.min(gap - 2 * bow, to.gaps[i], 2 * gap - 3 * bow - Math.max(from.gaps[i], to.gaps[i])),
      );
      if (this.touching(convex) < samples) return undefined;
      if (this.touching(middle.gaps) >= samples) return middle.time;
    }
    return this.bisect(from, middle, samples) ?? this.bisect(middle, to, samples);
  }
}
