import type { Shape } from '../shape.js';
import type { Body } from './body.js';
import { Contact } from './contact.js';

/** Share of the body's reach within which two contacts are the same one. */
const SAME_CONTACT = 1e-6;

const first = new Contact();
const second = new Contact();
const trial = new Contact();

/**
 * A body and a convex shape, as a `Shape` over poses: a point is x, y and heading in the shape's frame, and a gradient
 * has those three entries. At a fixed heading the distance is convex, and it changes by at most `reach` a radian.
 */
export abstract class Pair implements Shape {
  constructor(
    protected readonly body: Body,
    protected readonly shape: Shape,
    /** The x and y of the shape's corners. */
    protected readonly corners: Float64Array,
  ) {}

  /** Sets the nearest contact, for the pose that the body has. */
  protected abstract touch(contact: Contact): void;

  distance(pose: Float64Array, gradient?: Float64Array): number {
    this.body.moveTo(pose);
    this.touch(first);
    if (gradient) first.writeGradient(gradient);
    return first.distance - this.body.radius;
  }

  /**
   * The distance at the next nearest corner of either. Where two flat sides face each other, a turn either way brings
   * one of the two contacts nearer, which a single gradient cannot say. It is never below `distance`.
   */
  secondDistance(pose: Float64Array, gradient: Float64Array): number {
    const { body, shape, corners } = this;
    const { arms } = body;
    body.moveTo(pose);
    this.touch(first);
    second.copy(first);
    second.distance = Infinity;
    for (let at = 0; at < arms.length; at += 2) this.offerSecond(trial.ofArm(body, arms[at], arms[at + 1], shape));
    for (let at = 0; at < corners.length; at += 2) this.offerSecond(trial.ofPoint(body, corners[at], corners[at + 1]));
    second.writeGradient(gradient);
    return Math.max(first.distance, second.distance) - body.radius;
  }

  /** Writes the nearest points of the body and of the shape, in the shape's frame. */
  witnesses(pose: Float64Array, onBody: Float64Array, onShape: Float64Array): void {
    const distance = this.distance(pose);
    onBody[0] = pose[0] + first.armX - this.body.radius * first.normalX;
    onBody[1] = pose[1] + first.armY - this.body.radius * first.normalY;
    onShape[0] = onBody[0] - distance * first.normalX;
    onShape[1] = onBody[1] - distance * first.normalY;
  }

  private offerSecond(contact: Contact): void {
    const apart = Math.abs(contact.armX - first.armX) + Math.abs(contact.armY - first.armY);
    const isAlike = contact.normalX * first.normalX + contact.normalY * first.normalY > 0;
    if (isAlike && apart > SAME_CONTACT * this.body.reach && contact.distance < second.distance) second.copy(contact);
  }
}

export class DiscPair extends Pair {
  constructor(
    body: Body,
    shape: Shape,
    private readonly disc: readonly number[],
  ) {
    super(body, shape, new Float64Array(0));
  }

  protected touch(contact: Contact): void {
    contact.ofPoint(this.body, this.disc[0], this.disc[1]).distance -= this.disc[2];
  }
}
