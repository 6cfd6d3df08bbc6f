import { withRoom } from '../math/vector.js';
import type { Clearances } from './clearances.js';
import { Contact, type Encoder } from './contact.js';
import { cuts } from './cuts.js';
import type { Ignored, Inspection } from './inspection.js';
import type { Path } from './layout.js';
import type { Penalty } from './penalty.js';
import type { Program } from './program.js';
import type { Scene } from './scene.js';

/**
 * A stage whose margin is below this share of the threshold starts in the subproblem. More saves solves, but also ties
 * the path to the anchors' sides, so a branch of the search starts with less.
 */
const NEAR = 0.3;
const NEAR_IN_SEARCH = 0.1;
/** The share of the threshold that each stage keeps in hand, so that the same plan is still feasible one step later. */
const ROOM_PER_STAGE = 1e-8;
const ROUNDING = 1e-14;

/** Where to linearize: on one path, but for the obstacles that have a path of their own. */
export interface Anchors {
  readonly base: Path;
  readonly moved?: ReadonlyMap<number, Path>;
}

/** The obstacle constraints that are in the subproblem. */
export class Contacts {
  /** The first `count` are in use. The rest wait to be used again. */
  readonly list: Contact[] = [];
  count = 0;
  /** Per obstacle and stage: the contact's place in the list, plus 1. */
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
      const contact = this.list[i];
      const { anchor } = contact.minorant;
      contact.room = aim + ROOM_PER_STAGE * (10 + contact.stage) * this.clearances.thresholds[contact.stage];
      for (let axis = 0; axis < anchor.length; axis++) contact.room += ROUNDING * Math.abs(anchor[axis]);
      contact.slack = give > 0 ? penalty.addSlack(program, give * penalty.obstacleUnit) : -1;
      this.encoder.write(contact, program, penalty.positionReach);
    }
  }

  /** Brings in what a solution violates. False if nothing new comes of it. */
  extend(path: Path, { pairs, pairsLength }: Inspection, program: Program): boolean {
    const { horizon } = this.scene.settings.layout;
    let isExtended = false;
    for (let at = 0; at < pairsLength; at += 2) {
      const place = this.places[pairs[at] * horizon + pairs[at + 1] - 1];
      const contact = place > 0 ? this.list[place - 1] : this.add(pairs[at], pairs[at + 1]);
      const tail = contact.minorant.selectTail(path, contact.position);
      const slack = contact.slack >= 0 ? program.valueOf(contact.slack) : 0;
      if (tail.mean() + slack < 0 && (this.encoder.extend(contact, tail, path) || place === 0)) isExtended = true;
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
      const contact = this.list[i];
      const { obstacle, stage, firstRow, rowCount } = contact;
      let multiplier = 0;
      for (let row = firstRow; row < firstRow + rowCount; row++) multiplier -= program.rows.duals[row];
      contact.multiplier = Math.max(0, multiplier);
      if (multiplier <= 0) continue;
      const slack = contact.slack >= 0 ? program.valueOf(contact.slack) : 0;
      const margin = clearances.exact(obstacle, stage) - clearances.wanted[stage];
      gap += multiplier * Math.abs(margin + slack - contact.room);
    }
    return gap;
  }

  private add(obstacle: number, stage: number): Contact {
    const { scene, anchors } = this;
    const { layout } = scene.settings;
    const contact = (this.list[this.count++] ??= new Contact(layout.dimension));
    this.places[obstacle * layout.horizon + stage - 1] = this.count;
    contact.obstacle = obstacle;
    contact.stage = stage;
    contact.position = layout.position(stage);
    contact.chosenLength = contact.rowCount = contact.multiplier = 0;
    contact.slack = -1;
    const path = anchors.moved?.get(obstacle) ?? anchors.base;
    contact.minorant.linearize(scene.clouds[obstacle], stage, path, contact.position, this.clearances.wanted[stage]);
    this.encoder.open(contact);
    return contact;
  }
}
