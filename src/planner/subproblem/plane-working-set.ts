import { multiply, rowOf, zeros } from '../../math/matrix.js';
import { dot } from '../../math/vector.js';
import { SeparatingPlane } from '../../risk/separating-plane.js';
import type { Crossing } from '../problem/feasibility.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Program } from '../problem/program.js';
import type { Path } from '../request/layout.js';
import { LinearForm } from '../request/linear-form.js';
import { type Anchors, anchorsOf } from './risk-working-set.js';
import { CONTACT_ROOM, FROZEN_ROOM, MOST_SIBLINGS, SWEPT_ROOM } from './tuning.js';

/** The plane's value at one instant of its interval is `form + constant`. */
interface PlaneRow {
  readonly share: number;
  readonly form: LinearForm;
  readonly constant: number;
}

/** A plane that keeps one interval from an obstacle, or from a part of it. */
export interface WorkingPlane extends Pick<Crossing, 'obstacle' | 'stage' | 'isContact'> {
  readonly plane: SeparatingPlane;
  readonly rows: PlaneRow[];
  /** The value that the rows must keep. It is lowered by what no input can avoid. */
  room: number;
  slack: number;
  firstRow: number;
  /** Cost per metre, at the last solve. */
  multiplier: number;
}

type Planes = Pick<PlanningProblem, 'layout' | 'scene' | 'settings' | 'penalty' | 'feasibility'>;

/**
 * The constraints between the stages that are in the subproblem. An interval gets a plane when a solution crosses an
 * obstacle there. Both its ends must lie beyond the plane, and so must each instant at which a solution bowed across.
 */
export class PlaneWorkingSet {
  readonly members: WorkingPlane[] = [];
  private anchors: Anchors;

  constructor(private readonly problem: Planes) {
    this.anchors = { base: problem.scene.target };
  }

  open(anchors: Anchors): void {
    this.anchors = anchors;
    if (this.members.length > 0) this.members.length = 0;
  }

  write(program: Program, contactGive: number, marginGive: number): void {
    const { rows } = program;
    const { penalty } = this.problem;
    for (const member of this.members) {
      const give = member.isContact ? contactGive : marginGive;
      member.slack = give > 0 ? penalty.addSlack(program, give * penalty.obstacleUnit(member.stage)) : -1;
      member.firstRow = rows.count;
      for (const { form, constant } of member.rows) {
        rows.form(form);
        if (member.slack >= 0) rows.term(member.slack, 1);
        rows.end(member.room - constant, Infinity);
      }
    }
  }

  /** Brings in what the solution that was just checked crosses. False if nothing new comes of it. */
  extend(): boolean {
    let isExtended = false;
    for (const crossing of this.problem.feasibility.crossings) {
      if (crossing.isGiven) continue;
      const { obstacle, stage, isContact, pose, share } = crossing;
      const own = this.members.filter((m) => m.obstacle === obstacle && m.stage === stage && m.isContact === isContact);
      const crossed = own.find(({ plane }) => plane.valueAt(pose) <= 0);
      const member = crossed ?? (own.length < MOST_SIBLINGS ? this.add(crossing, own.length === 0) : undefined);
      if (member && (this.addInstant(member, share) || !crossed)) isExtended = true;
    }
    return isExtended;
  }

  /** Whether a plane holds the last solution back. */
  isPressed({ rows: { duals } }: Program): boolean {
    return this.members.some(({ firstRow, rows }) => rows.some((_, i) => duals[firstRow + i] !== 0));
  }

  /** Makes what the contacts gave way by in the last solve a part of their limit. */
  freeze(program: Program): void {
    for (const member of this.members) {
      if (member.isContact && member.slack >= 0)
        member.room -= (1 + FROZEN_ROOM) * Math.max(0, program.valueOf(member.slack));
    }
  }

  /** Takes the multipliers. A plane says nothing of what refitting it would gain, so an active one asks for a round. */
  gap({ rows }: Program): number {
    let gap = 0;
    for (const member of this.members) {
      member.multiplier = 0;
      for (let i = 0; i < member.rows.length; i++) member.multiplier -= rows.duals[member.firstRow + i];
      if (member.multiplier > 0) gap = Infinity;
    }
    return gap;
  }

  /** Fits a plane to the anchors' step. One that does not cut off `pose` is of no use, unless it `isNeeded` for its room. */
  add(
    crossing: Pick<Crossing, 'obstacle' | 'stage' | 'isContact' | 'level' | 'pose'>,
    isNeeded: boolean,
  ): WorkingPlane | undefined {
    const { layout, scene, settings } = this.problem;
    const { obstacle, stage, isContact, level, pose } = crossing;
    const cloud = scene.clouds[obstacle];
    const isSwept = settings.betweenStages !== 'ignore';
    const anchors = anchorsOf(this.anchors, obstacle);
    const poseAt = (path: Path, at: number): Float64Array => path.slice(layout.position(at), layout.rates(at));
    const first = stage === 1 ? scene.pose : poseAt(anchors, stage - 1);
    const to = poseAt(anchors, stage);
    const from = isSwept ? first.map((entry, i) => entry + cloud.motion(stage, i)) : to;
    const plane = new SeparatingPlane(layout.poseSize);
    const part = cloud.partNear(stage, cloud.edgeSample(stage, pose), pose);
    const isTethered = isSwept && stage === 1;
    plane.fit(cloud, stage, part, [from, to], level, isTethered);
    if (plane.valueAt(pose) > 0 && settings.footprint) {
      from[layout.dimension] = to[layout.dimension] = pose[layout.dimension];
      plane.fit(cloud, stage, part, [from, to], level, isTethered);
    }
    if (plane.valueAt(pose) > 0 && !isNeeded) return undefined;
    const wanted = (isContact ? CONTACT_ROOM : SWEPT_ROOM) * cloud.thresholds[stage];
    // The measured state may be nearer than any room. The end still keeps it, or rounds would converge on a graze.
    const room = isTethered ? Math.min(wanted, Math.max(0, plane.valueAt(from)) / 2) : wanted;
    const member = { obstacle, stage, isContact, plane, rows: [], room, slack: -1, firstRow: 0, multiplier: 0 };
    this.members.push(member);
    if (isSwept) this.addInstant(member, 0);
    this.addInstant(member, 1, wanted - room);
    return member;
  }

  /** False if the instant has a row already, or is the measured state. */
  addInstant({ obstacle, stage, plane, rows }: WorkingPlane, share: number, moreRoom: number = 0): boolean {
    if ((stage === 1 && share === 0) || rows.some((row) => row.share === share)) return false;
    const { layout, scene, settings } = this.problem;
    const { normal } = plane;
    const form = new LinearForm();
    let constant =
      plane.valueAt(normal.map((_, i) => (1 - share) * scene.clouds[obstacle].motion(stage, i))) - moreRoom;
    if (share === 0 || share === 1) {
      form.add(layout.position(stage - 1 + share), normal);
    } else {
      const { stateCount: n, inputCount: m } = layout;
      const state = this.anchors.base.subarray(layout.state(stage - 1), layout.position(stage - 1));
      const input = this.anchors.base.subarray(layout.input(stage - 1), layout.state(stage));
      const [along, next, A, B] = [zeros(1, normal.length), new Float64Array(n), zeros(n, n), zeros(n, m)] as const;
      settings.dynamics.linearize(stage - 1, state, input, next, A.data, B.data, share);
      along.data.set(normal);
      const byNext = multiply(along, settings.pose);
      const [byState, byInput] = [A, B].map((matrix) => rowOf(multiply(byNext, matrix), 0));
      form.add(layout.state(stage - 1), byState).add(layout.input(stage - 1), byInput);
      constant += dot(byNext.data, next) - dot(byState, state) - dot(byInput, input);
    }
    return Number.isFinite(constant) && rows.push({ share, form, constant }) > 0;
  }
}
