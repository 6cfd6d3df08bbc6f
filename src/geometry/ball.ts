import { norm } from '../math/vector.js';
import type { Shape } from './shape.js';

export class Ball implements Shape {
  constructor(readonly radius: number) {}

  distance(point: Float64Array, gradient?: Float64Array): number {
    const length = norm(point);
    if (gradient) {
      // At the centre every direction leads out as fast, so take the first axis.
      if (length === 0) gradient.fill(0)[0] = 1;
      else for (let i = 0; i < point.length; i++) gradient[i] = point[i] / length;
    }
    return length - this.radius;
  }
}
