import { addProduct, nonzeros } from '../../math/products.js';
import { copyRun, dot, norm, runDistance } from '../../math/vector.js';
import type { Layout, Path } from '../request/layout.js';
import type { ObstacleCloud } from '../request/obstacle-cloud.js';
import type { Settings } from '../request/settings.js';
import { ENTRY_HALVINGS, MOST_HALVINGS, MOST_INSTANTS, THINNEST } from './tuning.js';

const ROUNDING = 1e-14;

/** The robot at a share of the way between two stages. */
class Instant {
  share = 0;
  clearance = 0;
  readonly state: Float64Array;
  /** Moved on by what the obstacle's mean has still to move, so that the later stage's cloud serves. */
  readonly pose: Float64Array;

  constructor({ stateCount, poseSize }: Layout) {
    this.state = new Float64Array(stateCount);
    this.pose = new Float64Array(poseSize);
  }
}

/**
 * Follows the real path between two stages past an obstacle, by bisection. A piece is proved clear by the clearances at
 * its ends, its length and its bow. One that cannot be proved so counts as touching.
 */
export class Sweep {
  /** After a find: an instant at or below the level, and the share of the interval and the speed at which it gets there. */
  witness: Instant;
  entry = 0;
  speed = 0;
  private readonly layout: Layout;
  private readonly poseTerms: Float64Array;
  private readonly poseSizes: Float64Array;
  private readonly reach: number;
  private readonly start: Instant;
  private readonly end: Instant;
  /** By depth. */
  private readonly middles: Instant[] = [];
  private readonly middle: Float64Array;
  private readonly half: Float64Array;
  private readonly normal: Float64Array;
  private readonly input: Float64Array;
  private readonly sizes: Float64Array;
  private readonly inputSizes: Float64Array;
  private readonly bows: Float64Array;
  private readonly poseBows: Float64Array;
  private cloud!: ObstacleCloud;
  private stage = 0;
  private level = 0;
  /** Straight through a wall of no thickness, the clearances at the ends add up to the length, but for this. */
  private rounding = 0;
  private instants = 0;

  constructor(private readonly settings: Settings) {
    const layout = (this.layout = settings.layout);
    this.poseTerms = nonzeros(settings.pose);
    this.poseSizes = this.poseTerms.map(Math.abs);
    this.reach = settings.footprint?.reach ?? 0;
    this.witness = this.start = new Instant(layout);
    this.end = new Instant(layout);
    [this.input, this.inputSizes] = [0, 1].map(() => new Float64Array(layout.inputCount));
    [this.bows, this.sizes] = [0, 1].map(() => new Float64Array(layout.stateCount));
    [this.poseBows, this.middle, this.half, this.normal] = [0, 1, 2, 3].map(() => new Float64Array(layout.poseSize));
  }

  /** The farthest that any point of the robot moves between two poses. */
  travel(from: Float64Array, fromAt: number, to: Float64Array, toAt: number): number {
    const { dimension } = this.layout;
    const straight = runDistance(from, fromAt, to, toAt, dimension);
    return this.reach === 0
      ? straight
      : straight + this.reach * Math.abs(from[fromAt + dimension] - to[toAt + dimension]);
  }

  /** How far the robot may stray from the straight step that ends at a stage. */
  bowOf(path: Path, stage: number): number {
    this.load(path, stage);
    return this.bow(this.start, this.end);
  }

  /** The most that it may stray from any step, if the model can tell that without looking at each. */
  largestBow(path: Path): number | undefined {
    const { layout } = this;
    const { dynamics } = this.settings;
    if (!dynamics.largestBows) return undefined;
    const fill = (sizes: Float64Array, first: number): Float64Array => {
      for (let i = 0; i < sizes.length; i++) {
        let size = 0;
        for (let at = first + i, end = layout.state(layout.horizon); at < end; at += layout.stride) {
          size = Math.max(size, Math.abs(path[at]));
        }
        sizes[i] = size;
      }
      return sizes;
    };
    dynamics.largestBows(fill(this.sizes, layout.state(0)), fill(this.inputSizes, layout.input(0)), this.bows);
    return this.poseBow();
  }

  /** A lower bound on the clearance along the straight step that ends at a stage, from the obstacle's mean alone. */
  chordBound(cloud: ObstacleCloud, path: Path, stage: number): number {
    const { layout, middle, half, normal } = this;
    for (let i = 0, at = layout.position(stage); i < layout.poseSize; i++, at++) {
      half[i] = (path[at] - path[at - layout.stride] - cloud.motion(stage, i)) / 2;
      middle[i] = path[at] - half[i];
    }
    const bound = cloud.meanDistance(stage, middle, 0, normal) - cloud.spreads[stage - 1];
    // A convex distance lies above its tangent. Any other changes no faster than the pose.
    return (
      bound - (cloud.isConvex ? Math.abs(dot(normal, half)) : this.travel(middle, 0, path, layout.position(stage)))
    );
  }

  /** Takes the interval that ends at a stage, where the clearance is known. Returns the clearance at its start. */
  open(cloud: ObstacleCloud, path: Path, stage: number, clearance: number): number {
    const { layout, start, end } = this;
    this.cloud = cloud;
    this.load(path, stage);
    for (let i = 0; i < layout.poseSize; i++) {
      start.pose[i] = path[layout.position(stage - 1) + i] + cloud.motion(stage, i);
      end.pose[i] = path[layout.position(stage) + i];
    }
    end.clearance = clearance;
    return (start.clearance = cloud.clearance(stage, start.pose, 0));
  }

  /** Whether the clearance comes down to a level in the open interval, whose bow is known. */
  reaches(level: number, bow: number): boolean {
    const { start, end } = this;
    this.level = level;
    this.instants = 0;
    this.rounding = THINNEST * this.cloud.thresholds[this.stage] + ROUNDING * norm(end.pose);
    if (start.clearance > level) return this.search(0, start, end, bow);
    return this.note(start, start, end);
  }

  /** The same at the interval's end alone. */
  endsAt(level: number): boolean {
    return !(this.end.clearance > level) && this.note(this.end, this.start, this.end);
  }

  private load(path: Path, stage: number): void {
    const { layout, start, end, input } = this;
    this.stage = stage;
    end.share = 1;
    copyRun(start.state, 0, path, layout.state(stage - 1), layout.stateCount);
    copyRun(end.state, 0, path, layout.state(stage), layout.stateCount);
    copyRun(input, 0, path, layout.input(stage - 1), input.length);
  }

  private search(depth: number, from: Instant, to: Instant, bow: number = this.bow(from, to)): boolean {
    const { cloud, level } = this;
    if (!(to.clearance > level)) return this.enter(depth, from, to);
    const stray = bow + this.rounding;
    if ((from.clearance + to.clearance - this.travel(from.pose, 0, to.pose, 0)) / 2 - stray > level) return false;
    if (depth === MOST_HALVINGS || ++this.instants > MOST_INSTANTS) return this.note(to, from, to);
    const middle = this.between(depth, from, to);
    const isConvex = !cloud.shape.partNear && this.reach === 0;
    const isTight = isConvex && depth > 0 && middle.clearance > level;
    if (isTight && cloud.clearanceAlong(this.stage, from.pose, middle.pose, to.pose, stray) > level) return false;
    return this.search(depth + 1, from, middle) || this.search(depth + 1, middle, to);
  }

  /** Narrows down where the path comes to the level, between an instant above it and one that is not. */
  private enter(depth: number, above: Instant, witness: Instant): true {
    let below = witness;
    for (; depth < ENTRY_HALVINGS; depth++) {
      const middle = this.between(depth, above, below);
      if (middle.clearance > this.level) above = middle;
      else below = middle;
    }
    return this.note(witness, above, below);
  }

  private note(witness: Instant, from: Instant, to: Instant): true {
    this.witness = witness;
    this.entry = witness === this.start ? 0 : to.share;
    this.speed = this.travel(from.pose, 0, to.pose, 0) / ((to.share - from.share) * this.settings.dynamics.dt);
    return true;
  }

  private between(depth: number, from: Instant, to: Instant): Instant {
    const { cloud, stage } = this;
    const { dynamics } = this.settings;
    const middle = (this.middles[depth] ??= new Instant(this.layout));
    const { state, pose } = middle;
    middle.share = (from.share + to.share) / 2;
    if (!dynamics.isDiscrete) dynamics.advance(stage - 1, from.state, this.input, state, middle.share - from.share);
    else for (let i = 0; i < state.length; i++) state[i] = (from.state[i] + to.state[i]) / 2;
    for (let i = 0; i < pose.length; i++) pose[i] = (1 - middle.share) * cloud.motion(stage, i);
    addProduct(this.poseTerms, state, pose);
    middle.clearance = pose.every(Number.isFinite) ? cloud.clearance(stage, pose, 0) : -Infinity;
    return middle;
  }

  private bow(from: Instant, to: Instant): number {
    this.settings.dynamics.bows(this.stage - 1, from.state, this.input, to.state, to.share - from.share, this.bows);
    return this.poseBow();
  }

  /** From the states' `bows`. */
  private poseBow(): number {
    const { bows, poseBows } = this;
    const { dimension } = this.layout;
    for (let i = 0; i < poseBows.length; i++) poseBows[i] = 0;
    addProduct(this.poseSizes, bows, poseBows);
    let square = 0;
    for (let i = 0; i < dimension; i++) square += poseBows[i] * poseBows[i];
    return Math.sqrt(square) + (this.reach === 0 ? 0 : this.reach * poseBows[dimension]);
  }
}
