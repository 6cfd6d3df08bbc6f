import type { Shape } from '../geometry/shape.js';
import { applyInto } from '../math/products.js';
import { norm, runDistance } from '../math/vector.js';
import type { Setup } from './setup.js';

/** Something that the robot can touch. Over a planning period it moves from `from` by `travel`. */
export interface Solid {
  readonly shape: Shape;
  readonly from: Float64Array;
  readonly travel: Float64Array;
}

/** Judges the robot's true body against every solid, at every sample. */
export class Contacts {
  /** How often the robot has entered a solid. */
  collisions = 0;
  /** Over the present planning period. */
  leastClearance = Infinity;
  readonly position: Float64Array;
  /** 0 for a robot that has none. */
  heading = 0;
  private readonly shapes: readonly Shape[];
  private readonly robotRadius: number;
  private readonly inside: Uint8Array;
  /** How far any point of the robot has moved in this period, at most. */
  private moved = 0;
  /** Per solid: its last clearance, plus all that it and the robot had moved by then; and its own way in the period. */
  private readonly credits: Float64Array;
  private readonly ways: Float64Array;
  private readonly lastPosition: Float64Array;
  /** The position in a solid's frame, and with a footprint, the heading. */
  private readonly pose: Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly solids: readonly Solid[],
  ) {
    const { footprint, system, planner, start } = setup;
    this.shapes = solids.map(({ shape }) => footprint?.against(shape) ?? shape);
    this.robotRadius = planner.robotRadius ?? 0;
    this.inside = new Uint8Array(solids.length);
    [this.credits, this.ways] = [0, 1].map(() => new Float64Array(solids.length));
    [this.position, this.lastPosition] = [0, 1].map(() => new Float64Array(system.dimension));
    this.pose = new Float64Array(footprint ? 3 : system.dimension);
    this.moveTo(start);
  }

  startPeriod(): void {
    this.leastClearance = Infinity;
    this.moved = 0;
    this.credits.fill(-Infinity);
    this.solids.forEach(({ travel }, i) => (this.ways[i] = norm(travel)));
  }

  /** When `share` of the period has passed. A solid that cannot have become the nearest, or been touched, is skipped. */
  check(state: Float64Array, share: number): void {
    const { solids, inside, credits, ways, position, pose } = this;
    this.moveTo(state);
    for (let i = 0; i < solids.length; i++) {
      const spent = this.moved + share * ways[i];
      const least = credits[i] - spent;
      if (least > this.leastClearance && least > 0) continue;
      const { from, travel } = solids[i];
      for (let axis = 0; axis < position.length; axis++)
        pose[axis] = position[axis] - from[axis] - share * travel[axis];
      const clearance = this.shapes[i].distance(pose) - this.robotRadius;
      credits[i] = clearance + spent;
      // Obstacles are closed sets, so touching counts.
      if (clearance <= 0 && inside[i] === 0) this.collisions++;
      inside[i] = clearance <= 0 ? 1 : 0;
      if (clearance < this.leastClearance) this.leastClearance = clearance;
    }
  }

  private moveTo(state: Float64Array): void {
    const { position, lastPosition } = this;
    const { system, footprint, heading } = this.setup;
    for (let axis = 0; axis < position.length; axis++) lastPosition[axis] = position[axis];
    applyInto(system.position, state, position);
    this.moved += runDistance(position, 0, lastPosition, 0, position.length);
    if (!heading) return;
    const turned = heading.offset + heading.sign * state[heading.index];
    if (footprint) {
      this.moved += footprint.reach * Math.abs(turned - this.heading);
      this.pose[2] = turned;
    }
    this.heading = turned;
  }
}
