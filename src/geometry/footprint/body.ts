import type { Polygon } from '../polygon.js';

/** A convex polygon, grown by `radius`, at one pose at a time. A disc is the polygon of one point. */
export class Body {
  /** The x and y of each corner in the body's own frame, anticlockwise. */
  readonly corners: Float64Array;
  /** The radius of the least circle about the robot's position that holds the body. */
  readonly reach: number;
  /** The corners from the robot's position, at the present heading. */
  readonly arms: Float64Array;
  x = 0.5;
  y = 0.5;
  cos = 0.5;
  sin = 0.5;
  private heading = NaN;

  constructor(
    readonly outline: Polygon,
    readonly radius: number,
  ) {
    const corners = outline.corners();
    const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
    const bearing = (corner: number[]): number => Math.atan2(corner[1] - y, corner[0] - x);
    this.corners = Float64Array.from(corners.sort((one, other) => bearing(one) - bearing(other)).flat());
    this.reach = radius + Math.max(...corners.map((corner) => Math.hypot(...corner)));
    this.arms = this.corners.slice();
  }

  /** A pose is x, y and heading. */
  moveTo(pose: Float64Array): void {
    this.x = pose[0];
    this.y = pose[1];
    this.turnTo(pose[2]);
  }

  turnTo(heading: number): void {
    if (heading === this.heading) return;
    const { corners, arms } = this;
    const cos = (this.cos = Math.cos(heading));
    const sin = (this.sin = Math.sin(heading));
    this.heading = heading;
    for (let at = 0; at < arms.length; at += 2) {
      arms[at] = cos * corners[at] - sin * corners[at + 1];
      arms[at + 1] = sin * corners[at] + cos * corners[at + 1];
    }
  }

  /** Where in `arms` the corner is that lies farthest in a direction. */
  farthest(x: number, y: number): number {
    const { arms } = this;
    let farthest = 0;
    for (let at = 2, most = x * arms[0] + y * arms[1]; at < arms.length; at += 2) {
      const along = x * arms[at] + y * arms[at + 1];
      if (along <= most) continue;
      most = along;
      farthest = at;
    }
    return farthest;
  }

  /** How far the body reaches from the robot's position in a unit direction. */
  support(x: number, y: number): number {
    const at = this.farthest(x, y);
    return x * this.arms[at] + y * this.arms[at + 1] + this.radius;
  }
}
