import { withRoom } from '../../math/vector.js';
import type { Clearances } from '../problem/clearances.js';
import { StageConstraint, type Encoder } from './encoder.js';
import { cuts } from './cuts.js';
import type { Ignored, FeasibilityCheck } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { Penalty } from '../problem/penalty.js';
import type { Program } from '../problem/program.js';
import type { Scene } from '../request/scene.js';
import { NEAR, NEAR_IN_SEARCH, ROOM_PER_STAGE } from './tuning.js';

const ROUNDING = 1e-14;

/** Where to linearize: on one path, but for the obstacles that have a path of their own. */
export interface Anchors {
  readonly base: Path;
  readonly moved?: ReadonlyMap<number, Path>;
}

/** The obstacle constraints that are in the subproblem. */
export class RiskWorkingSet {
  /** The first `count` are in use. The rest wait to be used again. */
  readonly list: StageConstraint[] = [];
  count = 0;
  /** Per obstacle and stage: the constraint's place in the list, plus 1. */
  private places = new Int32Array(0);
  private anchors: Anchors;
  private encoder: Encoder = cuts;

  constructor(
    private readonly scene: Scene,
    private readonly clearances: Clearances,
    private readonly penalty: Penalty,
  ) {
    this.anchors = { base: scene.target };
  }

  /** Starts over at new anchors, with the constraints that are likely to be active. */
  open(anchors: Anchors, ignored: Ignored, encoder: Encoder): void {
    const { clearances, scene } = this;
    const { horizon } = scene.settings.layout;
    this.anchors = anchors;
    this.encoder = encoder;
    for (let i = 0; i < this.count; i++) this.places[this.list[i].obstacle * horizon + this.list[i].stage - 1] = 0;
    this.places = withRoom(this.places, scene.clouds.length * horizon);
    this.count = 0;
    const factor = 1 + ((ignored ?? anchors.moved) ? NEAR_IN_SEARCH : NEAR);
    clearances.follow(anchors.base);
    for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++) {
      if (ignored?.has(obstacle)) continue;
      const row = clearances.along(obstacle, factor);
      for (let stage = 1; stage <= horizon; stage++) {
        if (encoder.takesAll || row[stage] < factor * clearances.wanted[stage]) this.add(obstacle, stage);
      }
    }
  }

  write(program: Program, give: number): void {
    const { penalty } = this;
    const aim = give > 0 ? penalty.aim(penalty.obstacleUnit) : 0;
    for (let i = 0; i < this.count; i++) {
      const constraint = this.list[i];
      const { anchor } = constraint.minorant;
      constraint.room = aim + ROOM_PER_STAGE * (10 + constraint.stage) * this.clearances.thresholds[constraint.stage];
      for (let axis = 0; axis < anchor.length; axis++) constraint.room += ROUNDING * Math.abs(anchor[axis]);
      constraint.slack = give > 0 ? penalty.addSlack(program, give * penalty.obstacleUnit) : -1;
      this.encoder.write(constraint, program, penalty.positionReach);
    }
  }

  /** Brings in what a solution violates. False if nothing new comes of it. */
  extend(path: Path, { pairs, pairsLength }: FeasibilityCheck, program: Program): boolean {
    const { horizon } = this.scene.settings.layout;
    let isExtended = false;
    for (let at = 0; at < pairsLength; at += 2) {
      const place = this.places[pairs[at] * horizon + pairs[at + 1] - 1];
      const constraint = place > 0 ? this.list[place - 1] : this.add(pairs[at], pairs[at + 1]);
      const tail = constraint.minorant.selectTail(path, constraint.position);
      const slack = constraint.slack >= 0 ? program.valueOf(constraint.slack) : 0;
      if (tail.mean() + slack < 0 && (this.encoder.extend(constraint, tail, path) || place === 0)) isExtended = true;
    }
    return isExtended;
  }

  /**
   * Takes the multipliers, and returns the cost that the minorants' slack at `path` accounts for. That is about what
   * another round would gain, and it is zero exactly at a stationary point of the true problem.
   */
  gap(path: Path, program: Program): number {
    const clearances = this.clearances.follow(path);
    let gap = 0;
    for (let i = 0; i < this.count; i++) {
      const constraint = this.list[i];
      const { obstacle, stage, firstRow, rowCount } = constraint;
      let multiplier = 0;
      for (let row = firstRow; row < firstRow + rowCount; row++) multiplier -= program.rows.duals[row];
      constraint.multiplier = Math.max(0, multiplier);
      if (multiplier <= 0) continue;
      const slack = constraint.slack >= 0 ? program.valueOf(constraint.slack) : 0;
      const margin = clearances.exact(obstacle, stage) - clearances.wanted[stage];
      gap += multiplier * Math.abs(margin + slack - constraint.room);
    }
    return gap;
  }

  private add(obstacle: number, stage: number): StageConstraint {
    const { scene, anchors } = this;
    const { layout } = scene.settings;
    const constraint = (this.list[this.count++] ??= new StageConstraint(layout.dimension));
    this.places[obstacle * layout.horizon + stage - 1] = this.count;
    constraint.obstacle = obstacle;
    constraint.stage = stage;
    constraint.position = layout.position(stage);
    constraint.chosenLength = constraint.rowCount = constraint.multiplier = 0;
    constraint.slack = -1;
    const path = anchors.moved?.get(obstacle) ?? anchors.base;
    constraint.minorant.linearize(
      scene.clouds[obstacle],
      stage,
      path,
      constraint.position,
      this.clearances.wanted[stage],
    );
    this.encoder.open(constraint);
    return constraint;
  }
}
