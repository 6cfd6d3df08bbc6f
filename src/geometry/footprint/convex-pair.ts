import type { Shape } from '../shape.js';
import type { Body } from './body.js';
import { Contact } from './contact.js';
import { Pair } from './pair.js';

/** Share of the body's reach by which the answer may fall short of the distance. */
const ACCURACY = 1e-10;
const MOST_STEPS = 50;

const [start, end, middle] = [new Contact(), new Contact(), new Contact()];

/** For a convex shape known only by its distance. It is a tight lower bound when the two are apart, and else at most 0. */
export class ConvexPair extends Pair {
  constructor(body: Body, shape: Shape) {
    super(body, shape, new Float64Array(0));
  }

  protected touch(contact: Contact): void {
    const { body, shape } = this;
    const { arms } = body;
    // A shape that lies wholly within the body crosses no side. Any point of its outline shows that.
    const { distance, normalX, normalY } = middle.ofArm(body, arms[0], arms[1], shape);
    contact.ofPoint(body, body.x + arms[0] - distance * normalX, body.y + arms[1] - distance * normalY);
    for (let at = 0; at < arms.length; at += 2) {
      const nearest = this.nearestOnSide(at, (at + 2) % arms.length);
      if (nearest.distance < contact.distance) contact.copy(nearest);
    }
  }

  /** The distance is convex along a side, so it is nowhere below the point where the tangents at two ends meet. */
  private nearestOnSide(from: number, to: number): Contact {
    const { body, shape } = this;
    const { arms } = body;
    start.ofArm(body, arms[from], arms[from + 1], shape);
    end.ofArm(body, arms[to], arms[to + 1], shape);
    for (let step = 0; ; step++) {
      const x = end.armX - start.armX;
      const y = end.armY - start.armY;
      const fall = -start.normalX * x - start.normalY * y;
      const rise = end.normalX * x + end.normalY * y;
      if (fall <= 0) return start;
      if (rise <= 0) return end;
      const share = Math.min(1, Math.max(0, (start.distance - end.distance + rise) / (fall + rise)));
      const bound = Math.min(start.distance - share * fall, end.distance - (1 - share) * rise);
      middle.ofArm(body, start.armX + share * x, start.armY + share * y, shape);
      if (middle.distance - bound <= ACCURACY * body.reach || step === MOST_STEPS) {
        const scale = 1 / Math.sqrt(x * x + y * y);
        return middle.set(bound, -y * scale, x * scale, middle.armX, middle.armY);
      }
      (middle.normalX * x + middle.normalY * y < 0 ? start : end).copy(middle);
    }
  }
}
