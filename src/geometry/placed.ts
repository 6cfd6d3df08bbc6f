import type { Shape } from './shape.js';

/** Where a frame lies: turned by `angle` in the first two axes, with its origin at `position`. */
export class Placement {
  readonly cos: number;
  readonly sin: number;

  constructor(
    readonly position: Float64Array,
    readonly angle: number,
  ) {
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
  }

  /** Writes a point in the frame's own coordinates to `local`. */
  toLocal(point: ArrayLike<number>, local: Float64Array): Float64Array {
    const { position } = this;
    for (let i = 0; i < position.length; i++) local[i] = point[i] - position[i];
    if (this.angle !== 0) this.turn(local, -this.sin);
    return local;
  }

  /** Turns a direction out of the frame's coordinates, in place. */
  turnOut(direction: Float64Array): void {
    if (this.angle !== 0) this.turn(direction, this.sin);
  }

  /** Takes a point out of the frame's coordinates, in place. */
  toOuter(point: Float64Array): Float64Array {
    const { position } = this;
    this.turnOut(point);
    for (let i = 0; i < position.length; i++) point[i] += position[i];
    return point;
  }

  private turn(vector: Float64Array, sin: number): void {
    const x = vector[0];
    vector[0] = this.cos * x - sin * vector[1];
    vector[1] = sin * x + this.cos * vector[1];
  }
}

/** A convex shape, seen from outside its frame. */
export class Placed implements Shape {
  private readonly local: Float64Array;

  constructor(
    readonly shape: Shape,
    readonly placement: Placement,
  ) {
    this.local = new Float64Array(placement.position.length);
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const distance = this.shape.distance(this.placement.toLocal(point, this.local), gradient);
    if (gradient) this.placement.turnOut(gradient);
    return distance;
  }
}
