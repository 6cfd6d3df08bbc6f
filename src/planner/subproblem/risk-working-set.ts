import { copyRun, withRoom } from '../../math/vector.js';
import { StageConstraint, type Encoder } from './encoder.js';
import { cuts } from './cuts.js';
import type { Ignored } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import { ROUGH_MARGIN } from '../problem/tuning.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Program } from '../problem/program.js';
import { CURVED_ROOM, KEPT_ROOM, MOST_SIBLINGS, NEAR, NEAR_IN_SEARCH, ROOM_PER_STAGE, SWEPT_ROOM } from './tuning.js';

const ROUNDING = 1e-14;

/** Where to linearize. */
export interface Anchors {
  /** For the model and the limits, and by default for the obstacles too. */
  readonly base: Path;
  /** For all obstacles. */
  readonly poses?: Path;
  /** For those that have a path of their own. */
  readonly moved?: ReadonlyMap<number, Path>;
  /** For some of those, a stage whose constraint holds from the start, even where the base is far from it. */
  readonly pinned?: ReadonlyMap<number, number>;
}

export function anchorsOf({ base, poses, moved }: Anchors, obstacle: number): Path {
  return moved?.get(obstacle) ?? poses ?? base;
}

type Risks = Pick<
  PlanningProblem,
  'layout' | 'scene' | 'clearances' | 'penalty' | 'limits' | 'feasibility' | 'isLinear'
>;

/** The risk constraints at the stages that are in the subproblem. */
export class RiskWorkingSet {
  /** The first `count` are in use. The rest wait to be used again. */
  readonly list: StageConstraint[] = [];
  count = 0;
  anchors: Anchors;
  encoder: Encoder = cuts;
  tolerance = 0;
  /** Per obstacle and stage: its first constraint's place in the list, plus 1. */
  private places = new Int32Array(0);
  private readonly witness: Float64Array;
  private readonly anchor: Float64Array;

  constructor(private readonly problem: Risks) {
    this.anchors = { base: problem.scene.target };
    this.witness = new Float64Array(problem.layout.poseSize);
    this.anchor = new Float64Array(problem.layout.poseSize);
  }

  /** Starts over at new anchors, with the constraints that are likely to be active. */
  open(anchors: Anchors, ignored: Ignored, encoder: Encoder, tolerance: number): void {
    const { clearances, scene } = this.problem;
    const { horizon } = this.problem.layout;
    this.anchors = anchors;
    this.encoder = encoder;
    this.tolerance = tolerance;
    for (let i = 0; i < this.count; i++) this.places[this.list[i].obstacle * horizon + this.list[i].stage - 1] = 0;
    this.places = withRoom(this.places, scene.clouds.length * horizon);
    this.count = 0;
    const factor = 1 + ((ignored ?? anchors.moved) ? NEAR_IN_SEARCH : NEAR);
    const { backoffs } = clearances.follow(anchors.base);
    for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++) {
      if (ignored?.has(obstacle)) continue;
      const { thresholds } = scene.clouds[obstacle];
      const row = clearances.along(obstacle, factor);
      const pinned = anchors.pinned?.get(obstacle);
      for (let stage = 1; stage <= horizon; stage++) {
        if (!encoder.takesAll && stage !== pinned && row[stage] >= factor * (thresholds[stage] + backoffs[stage]))
          continue;
        this.add(obstacle, stage, row[stage] - thresholds[stage] - backoffs[stage]);
      }
    }
  }

  /** `give` scales how far the constraints give way, and is 0 to make them hard. */
  write(program: Program, give: number): void {
    const { penalty, limits } = this.problem;
    for (let i = 0; i < this.count; i++) {
      const constraint = this.list[i];
      const unit = give > 0 ? penalty.obstacleUnit(constraint.stage) : 0;
      constraint.room = constraint.hardRoom + penalty.aim(unit);
      constraint.slack = give > 0 ? penalty.addSlack(program, give * unit) : -1;
      this.encoder.write(constraint, program, limits.positionReach);
    }
  }

  /** Brings in what the solution that was just checked violates. False if nothing new comes of it. */
  extend(path: Path, program: Program, isRough: boolean): boolean {
    const { feasibility, layout, scene, clearances } = this.problem;
    const { pairs, pairsLength } = feasibility;
    let isExtended = false;
    for (let at = 0; at < pairsLength; at += 2) {
      const obstacle = pairs[at];
      const stage = pairs[at + 1];
      const place = this.places[obstacle * layout.horizon + stage - 1];
      const first = place > 0 ? this.list[place - 1] : this.add(obstacle, stage, Infinity);
      const allowed = isRough ? ROUGH_MARGIN * scene.clouds[obstacle].thresholds[stage] : 0;
      const given = first.slack >= 0 ? program.valueOf(first.slack) : 0;
      if (isRough && place > 0 && clearances.exact(obstacle, stage) + given + allowed >= first.minorant.threshold)
        continue;
      let least = Infinity;
      let count = 0;
      for (let each: StageConstraint | undefined = first; each; each = each.sibling, count++) {
        const tail = each.minorant.selectTail(path, each.position);
        const value = tail.mean();
        const slack = each.slack >= 0 ? program.valueOf(each.slack) : 0;
        if (value + slack < 0 && (this.encoder.extend(each, tail, path) || place === 0)) isExtended = true;
        least = Math.min(least, value);
      }
      if (!scene.clouds[obstacle].isConvex && count < MOST_SIBLINGS && this.addSibling(first, path, least))
        isExtended = true;
    }
    return isExtended;
  }

  /**
   * Takes the multipliers, and returns the cost that the minorants' slack at `path` accounts for. That is about what
   * another round would gain, and it is zero exactly at a stationary point of the true problem.
   */
  gap(path: Path, program: Program): number {
    const clearances = this.problem.clearances.follow(path);
    let gap = 0;
    for (let i = 0; i < this.count; i++) {
      const constraint = this.list[i];
      const { obstacle, stage, firstRow, rowCount } = constraint;
      let multiplier = 0;
      for (let row = firstRow; row < firstRow + rowCount; row++) multiplier -= program.rows.duals[row];
      constraint.multiplier = Math.max(0, multiplier);
      if (multiplier <= 0) continue;
      const slack = constraint.slack >= 0 ? program.valueOf(constraint.slack) : 0;
      const margin = clearances.exact(obstacle, stage) - clearances.wanted(obstacle, stage);
      gap += multiplier * Math.abs(margin + slack - constraint.room);
    }
    return gap;
  }

  /** `margin` is the base's. */
  private add(obstacle: number, stage: number, margin: number): StageConstraint {
    const { layout, scene, clearances, isLinear } = this.problem;
    const cloud = scene.clouds[obstacle];
    const constraint = this.take(obstacle, stage);
    const { minorant, position } = constraint;
    this.places[obstacle * layout.horizon + stage - 1] = this.count;
    minorant.linearize(cloud, stage, anchorsOf(this.anchors, obstacle), position, clearances.wanted(obstacle, stage));
    this.encoder.open(constraint);

    const threshold = cloud.thresholds[stage];
    let room = isLinear && !scene.settings.footprint ? 0 : CURVED_ROOM * threshold;
    // A rough plan takes long steps, whose error grows along the horizon. With room for that, one round is enough.
    if (!isLinear) room = Math.max(room, (this.tolerance * threshold * stage) / layout.horizon);
    if (scene.settings.betweenStages === 'risk') room += SWEPT_ROOM * threshold;
    // Room must not cut off a base that is safe: its first stages may be beyond the inputs' reach.
    if (margin >= 0) room = Math.min(room, KEPT_ROOM * margin);
    room += ROOM_PER_STAGE * (10 + stage) * threshold;
    for (let axis = 0; axis < layout.dimension; axis++) room += ROUNDING * Math.abs(minorant.anchor[axis]);
    constraint.hardRoom = room;
    return constraint;
  }

  /**
   * Where the `least` of a stage's minorants does not account for the solution's violation, another part of the shape
   * or another corner of the robot does. That part is linearized at the anchor, or failing that, at the solution's heading.
   */
  private addSibling(first: StageConstraint, path: Path, least: number): boolean {
    const { witness, anchor } = this;
    const { layout, scene, clearances } = this.problem;
    const { obstacle, stage, position } = first;
    const clearance = clearances.exact(obstacle, stage);
    const wanted = clearances.wanted(obstacle, stage);
    const telling = (clearance - wanted) / 2;
    if (least <= telling) return false;
    const sibling = this.take(obstacle, stage);
    copyRun(witness, 0, path, position, witness.length);
    anchor.set(first.minorant.anchor);
    for (let attempt = 0; attempt <= layout.poseSize - layout.dimension; attempt++) {
      if (attempt > 0)
        anchor.set(witness.subarray(clearance > 0 ? 0 : layout.dimension), clearance > 0 ? 0 : layout.dimension);
      sibling.minorant.linearize(scene.clouds[obstacle], stage, anchor, 0, wanted, witness);
      sibling.chosenLength = 0;
      this.encoder.open(sibling);
      const tail = sibling.minorant.selectTail(path, position);
      if (!(tail.mean() <= telling)) continue;
      this.encoder.extend(sibling, tail, path);
      sibling.hardRoom = first.hardRoom;
      sibling.sibling = first.sibling;
      first.sibling = sibling;
      return true;
    }
    this.count--;
    return false;
  }

  private take(obstacle: number, stage: number): StageConstraint {
    const { layout } = this.problem;
    const constraint = (this.list[this.count++] ??= new StageConstraint(layout.poseSize));
    constraint.obstacle = obstacle;
    constraint.stage = stage;
    constraint.position = layout.position(stage);
    constraint.chosenLength = constraint.rowCount = constraint.multiplier = 0;
    constraint.slack = -1;
    constraint.sibling = undefined;
    return constraint;
  }
}
