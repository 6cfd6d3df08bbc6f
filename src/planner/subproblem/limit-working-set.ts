import { dot } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import { type Limit, LinearLimit, type NormLimit } from '../request/limit.js';
import { ROUGH_NORM } from '../problem/tuning.js';
import type { PlanningProblem } from '../problem/problem.js';
import { ACTIVE_GUESS, type Program, type Rows } from '../problem/program.js';
import {
  COARSEST_INSET,
  CURVED_LIMIT_ROOM,
  FINEST_INSET,
  FROZEN_ROOM,
  KEPT_ROOM,
  LEAST_CURVATURE,
  TIGHT_LIMIT,
} from './tuning.js';

/** A limit while it is in the subproblem. */
interface WorkingLimit {
  readonly limit: Limit;
  /** For a norm that the solver cannot take as a cone: the unit normals of its tangents, the newest last. */
  readonly tangents: number[][];
  /** The guess at each row's dual. */
  readonly duals: number[];
  /** By which it is tightened. Negative where no input can meet it. */
  room: number;
  /** A norm's value on the base. */
  baseNorm: number;
  firstRow: number;
  /** The column of the variable by which it may give way, or -1. */
  slack: number;
  /** The multiplier that a norm's curvature was written with, and the column of its first variable. */
  curvature: number;
  firstVariable: number;
  /** Cost per unit of loosening, at the last solve. */
  multiplier: number;
}

function sizeOf(limit: Limit): number {
  if (!(limit instanceof LinearLimit)) return limit.upper;
  const width = limit.upper - limit.lower;
  return width < Infinity ? width : Math.min(Math.abs(limit.lower), Math.abs(limit.upper));
}

function writeAlong({ parts }: NormLimit, direction: readonly number[], rows: Rows): Rows {
  for (let i = 0; i < parts.length; i++) rows.form(parts[i], direction[i]);
  return rows;
}

/** One of the unit vectors that are square to a unit normal and to each other, by a Householder reflection. */
function across(normal: readonly number[], axis: number): number[] {
  const sign = normal[0] < 0 ? -1 : 1;
  const factor = normal[axis] / (1 + sign * normal[0]);
  return normal.map((entry, i) => (i === axis ? 1 : 0) - factor * (i === 0 ? entry + sign : entry));
}

/** The limits that are in the subproblem. The others join when a solution breaks them. */
export class LimitWorkingSet {
  members: WorkingLimit[] = [];
  private inset = FINEST_INSET;
  private readonly takesCones: boolean;

  constructor(
    private readonly problem: Pick<PlanningProblem, 'limits' | 'penalty' | 'solver' | 'objective' | 'isLinear'>,
  ) {
    this.takesCones = problem.solver.backend === 'scs';
  }

  get hasSoftMembers(): boolean {
    return this.members.some(({ limit }) => limit.label.isSoft);
  }

  /** Starts over with the limits that `base` touches. */
  open(base: Path, tolerance: number): void {
    this.inset = Math.min(Math.max(FINEST_INSET, tolerance), COARSEST_INSET);
    const { all } = this.problem.limits;
    if (this.members.length > 0) this.members = [];
    for (let i = 0; i < all.length; i++) {
      const limit = all[i];
      const excess = limit.excess(base);
      const tight = TIGHT_LIMIT * sizeOf(limit);
      if (!(excess >= -tight) || excess === -Infinity) continue;
      const member = this.add(limit, excess);
      if (limit instanceof LinearLimit) {
        if (excess <= tight) member.duals[0] = limit.isNearerUpper(base) ? ACTIVE_GUESS : -ACTIVE_GUESS;
      } else if (!this.takesCones) {
        member.baseNorm = Math.min(limit.upper, limit.upper + excess);
        member.tangents.push(limit.normalAt(base));
        member.duals.push(ACTIVE_GUESS);
      }
    }
  }

  /**
   * `give` scales how far the soft limits give way. `isRelaxed` if anything does. Without `isInset`, a norm's tangents
   * touch it, so that they cut off nothing that it allows.
   */
  write(program: Program, give: number, isRelaxed: boolean, isInset: boolean): void {
    const { penalty, limits } = this.problem;
    if (isRelaxed) this.inset = COARSEST_INSET;
    for (const member of this.members) {
      const { limit } = member;
      const unit = give > 0 && limit.label.isSoft ? penalty.limitUnit(limit) : 0;
      member.slack = unit > 0 ? penalty.addSlack(program, give * unit) : -1;
      const room = member.room + penalty.aim(unit);
      if (limit instanceof LinearLimit) {
        this.writeLinear(member, limit, program, room);
        continue;
      }
      const upper = limit.upper - Math.min(room, limit.upper / 4);
      if (this.takesCones) {
        this.writeCone(member, limit, program, upper);
        continue;
      }
      this.writeTangents(member, limit, program, isInset ? upper * (1 - this.inset) : upper, isRelaxed);
      this.writeCurvature(member, limit, program, limits.normMultipliers[2 * limit.index + Number(isRelaxed)]);
    }
  }

  /** Takes the duals of a solve. */
  readDuals({ rows, coneRows }: Program, isRelaxed: boolean): void {
    const { normMultipliers } = this.problem.limits;
    for (const member of this.members) {
      const { limit } = member;
      const isLinear = limit instanceof LinearLimit;
      member.multiplier = !isLinear && this.takesCones ? Math.abs(coneRows.duals[member.firstRow]) : 0;
      for (let i = 0; i < (isLinear ? 1 : member.tangents.length); i++) {
        member.duals[i] = rows.duals[member.firstRow + i];
        member.multiplier += Math.abs(member.duals[i]);
      }
      if (!isLinear) normMultipliers[2 * limit.index + Number(isRelaxed)] = member.multiplier;
    }
  }

  /** Brings in the limits that a solution breaks. False if nothing new comes of it. */
  extend(path: Path, broken: readonly Limit[], program: Program, isRough: boolean): boolean {
    let isExtended = false;
    const known = broken.length > 0 ? new Map(this.members.map((member) => [member.limit, member])) : undefined;
    for (const limit of broken) {
      const old = known?.get(limit);
      const { tangents, duals, slack, room } = old ?? this.add(limit, Infinity);
      if (!old) isExtended = true;
      if (limit instanceof LinearLimit || this.takesCones) continue;
      const given = Math.max(0, -room) + (slack >= 0 ? Math.max(0, program.valueOf(slack)) : 0);
      if (old && isRough && !limit.label.isSoft && limit.excess(path) <= ROUGH_NORM * limit.upper) continue;
      const normal = limit.normalAt(path);
      if (limit.excess(path) <= given || tangents.some((other) => dot(other, normal) > 1 - this.inset / 2)) continue;
      duals.fill(0)[tangents.push(normal) - 1] = ACTIVE_GUESS;
      isExtended = true;
    }
    return isExtended;
  }

  /** Makes what the limits gave way by on a path a part of them. */
  freeze(path: Path): void {
    for (const member of this.members) {
      const { limit } = member;
      if (!limit.label.isSoft) continue;
      const excess = limit.excess(path);
      const inset = limit instanceof LinearLimit ? 0 : this.inset * (limit.upper + excess);
      if (excess > 0) member.room = -(1 + FROZEN_ROOM) * excess - inset;
      else member.room = Math.min(member.room, -KEPT_ROOM * excess);
    }
  }

  /** What may be left to gain because a norm's curvature was written with another multiplier than it turned out to have. */
  gap(program: Program): number {
    let gap = 0;
    for (const { limit, curvature, firstVariable, multiplier } of this.members) {
      if (curvature === 0 || limit instanceof LinearLimit) continue;
      let square = 0;
      for (let i = 1; i < limit.parts.length; i++) square += program.valueOf(firstVariable + i - 1) ** 2;
      const natural = (2 * limit.upper) / this.problem.limits.reach(limit) ** 2;
      gap += ((curvature * square) / (2 * limit.upper)) * (Math.abs(curvature - multiplier) / (natural + multiplier));
    }
    return gap;
  }

  /** A nonlinear model misses a state's limit by a little, so it aims inside, but never past a base that is within. */
  private add(limit: Limit, excess: number): WorkingLimit {
    const { isLinear, limits } = this.problem;
    let room = isLinear || !limit.label.isSoft ? 0 : CURVED_LIMIT_ROOM * limits.reach(limit);
    if (excess <= 0) room = Math.min(room, -KEPT_ROOM * excess);
    const member = {
      limit,
      tangents: [],
      duals: [],
      room,
      baseNorm: 0,
      firstRow: 0,
      slack: -1,
      curvature: 0,
      firstVariable: 0,
      multiplier: 0,
    };
    this.members.push(member);
    return member;
  }

  private writeLinear(member: WorkingLimit, { form, lower, upper }: LinearLimit, program: Program, room: number): void {
    const { rows } = program;
    rows.form(form);
    if (member.slack >= 0) {
      const slack = program.variables[member.slack - program.pathSize];
      rows.term(member.slack, -1);
      if (slack.isPositive) rows.term(program.add(slack), 1);
    }
    const inset = Math.min(room, (upper - lower) / 4);
    member.firstRow = rows.end(lower + inset, upper - inset, member.duals[0] ?? 0);
  }

  private writeCone(member: WorkingLimit, { parts }: NormLimit, program: Program, upper: number): void {
    const { coneRows } = program;
    if (member.slack >= 0) coneRows.term(member.slack, 1);
    member.firstRow = coneRows.end(-upper, Infinity);
    for (const part of parts) coneRows.form(part).end(0, Infinity);
    program.coneSizes.push(1 + parts.length);
  }

  /** When every bit counts, the tangent at the base does not cut the base off. */
  private writeTangents(
    member: WorkingLimit,
    limit: NormLimit,
    { rows }: Program,
    upper: number,
    isRelaxed: boolean,
  ): void {
    member.firstRow = rows.count;
    for (let i = 0; i < member.tangents.length; i++) {
      writeAlong(limit, member.tangents[i], rows);
      if (member.slack >= 0) rows.term(member.slack, -1);
      rows.end(-Infinity, i === 0 && isRelaxed ? Math.max(upper, member.baseNorm) : upper, member.duals[i]);
    }
  }

  /**
   * A tangent lets a solution slide along it for nothing. The Lagrangian's curvature charges for that, which makes the
   * solves Newton steps: they settle in a few, and on the sphere rather than at a corner between tangents.
   */
  private writeCurvature(member: WorkingLimit, limit: NormLimit, program: Program, multiplier: number): void {
    const { limits, objective } = this.problem;
    const unit = Math.sqrt((2 * limit.upper) / multiplier);
    const isFelt = objective.isQuadratic && (limits.reach(limit) / unit) ** 2 > LEAST_CURVATURE;
    member.curvature = isFelt ? multiplier : 0;
    member.firstVariable = program.pathSize + program.variables.length;
    const normal = member.tangents[member.tangents.length - 1];
    for (let axis = 1; isFelt && axis < normal.length; axis++) {
      const slide = program.add({ unit, isSquared: true, price: 0, isPositive: false });
      writeAlong(limit, across(normal, axis), program.rows).term(slide, -1).end(0, 0);
    }
  }
}
