import type { Shape } from '../shape.js';
import type { Body } from './body.js';

const point = new Float64Array(2);
const slope = new Float64Array(2);

/** Where a body and a shape come nearest. It leaves out the body's `radius`. */
export class Contact {
  distance = 0.5;
  /** The unit direction from the shape to the body. */
  normalX = 0.5;
  normalY = 0.5;
  /** From the robot's position to the body's point. */
  armX = 0.5;
  armY = 0.5;

  set(distance: number, normalX: number, normalY: number, armX: number, armY: number): this {
    this.distance = distance;
    this.normalX = normalX;
    this.normalY = normalY;
    this.armX = armX;
    this.armY = armY;
    return this;
  }

  copy({ distance, normalX, normalY, armX, armY }: Contact): void {
    this.set(distance, normalX, normalY, armX, armY);
  }

  /** Between a shape and the body's point at the end of an arm. */
  ofArm(body: Body, armX: number, armY: number, shape: Shape): this {
    point[0] = body.x + armX;
    point[1] = body.y + armY;
    const distance = shape.distance(point, slope);
    return this.set(distance, slope[0], slope[1], armX, armY);
  }

  /** Between the body and a point. */
  ofPoint(body: Body, pointX: number, pointY: number): this {
    const { cos, sin } = body;
    const x = pointX - body.x;
    const y = pointY - body.y;
    point[0] = cos * x + sin * y;
    point[1] = cos * y - sin * x;
    const distance = body.outline.distance(point, slope);
    const normalX = sin * slope[1] - cos * slope[0];
    const normalY = -sin * slope[0] - cos * slope[1];
    return this.set(distance, normalX, normalY, x + distance * normalX, y + distance * normalY);
  }

  /** The distance's derivatives by x, y and heading. */
  writeGradient(gradient: Float64Array): void {
    gradient[0] = this.normalX;
    gradient[1] = this.normalY;
    gradient[2] = this.armX * this.normalY - this.armY * this.normalX;
  }
}
