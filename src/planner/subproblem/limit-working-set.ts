import type { LinearForm } from '../request/linear-form.js';
import type { Path } from '../request/layout.js';
import { type Limit, LinearLimit, type NormLimit } from '../request/limit.js';
import type { Limits } from '../problem/limits.js';
import type { Penalty } from '../problem/penalty.js';
import { ACTIVE_GUESS, type Program } from '../problem/program.js';
import { COARSEST_INSET, FINEST_INSET, TIGHT_LIMIT } from './tuning.js';

/** A limit while it is in the subproblem. */
interface WorkingLimit {
  readonly limit: Limit;
  /** For a norm that the solver cannot take as a cone. */
  tangents: LinearForm[];
  /** The guess at each row's dual. */
  duals: number[];
  firstRow: number;
  /** The column of the variable by which it may give way, or -1. */
  slack: number;
  /** Cost per unit of loosening, at the last solve. */
  multiplier: number;
}

function sizeOf(limit: Limit): number {
  if (!(limit instanceof LinearLimit)) return limit.upper;
  const width = limit.upper - limit.lower;
  return width < Infinity ? width : Math.min(Math.abs(limit.lower), Math.abs(limit.upper));
}

/** The limits that are in the subproblem. The others join when a solution breaks them. */
export class LimitWorkingSet {
  members: WorkingLimit[] = [];
  private inset = FINEST_INSET;

  constructor(
    private readonly limits: Limits,
    private readonly penalty: Penalty,
    private readonly takesCones: boolean,
  ) {}

  /** Starts over with the limits that `base` touches. Within one request, the active tangents are worth keeping. */
  open(base: Path, keepsTangents: boolean, tolerance: number): void {
    this.inset = Math.max(FINEST_INSET, tolerance);
    const before = this.members;
    const { all } = this.limits;
    if (before.length > 0) this.members = [];
    for (let i = 0; i < all.length; i++) {
      const limit = all[i];
      const excess = limit.excess(base);
      const tight = TIGHT_LIMIT * sizeOf(limit);
      if (!(excess >= -tight) || excess === -Infinity) continue;
      const member = this.add(limit);
      if (limit instanceof LinearLimit) {
        if (excess <= tight) member.duals[0] = limit.isNearerUpper(base) ? ACTIVE_GUESS : -ACTIVE_GUESS;
      } else if (!this.takesCones) {
        const old = keepsTangents ? before.find((other) => other.limit === limit) : undefined;
        member.tangents = old?.tangents.filter((_, row) => old.duals[row] > 0) ?? [];
        member.duals = member.tangents.map(() => ACTIVE_GUESS);
        if (member.tangents.length === 0) member.tangents.push(limit.tangent(base));
      }
    }
  }

  /** Without `isInset`, a norm's tangents touch it, so that they cut off nothing that it allows. */
  write(program: Program, give: number, isInset: boolean): void {
    const { penalty } = this;
    if (give > 0) this.inset = COARSEST_INSET;
    for (const member of this.members) {
      const { limit } = member;
      const unit = give > 0 && limit.label.isSoft ? penalty.limitUnit(limit) : 0;
      member.slack = unit > 0 ? penalty.addSlack(program, give * unit) : -1;
      const aim = unit > 0 ? penalty.aim(unit) : 0;
      if (limit instanceof LinearLimit) this.writeLinear(member, limit, program, aim);
      else this.writeNorm(member, limit, program, limit.upper - Math.min(aim, limit.upper / 4), isInset);
    }
  }

  /** Takes the duals of a solve. */
  readDuals({ rows, coneRows }: Program): void {
    for (const member of this.members) {
      const isLinear = member.limit instanceof LinearLimit;
      member.multiplier = !isLinear && this.takesCones ? Math.abs(coneRows.duals[member.firstRow]) : 0;
      for (let i = 0; i < (isLinear ? 1 : member.tangents.length); i++) {
        member.duals[i] = rows.duals[member.firstRow + i];
        member.multiplier += Math.abs(member.duals[i]);
      }
    }
  }

  /** Brings in the limits that a solution breaks. False if nothing new comes of it. */
  extend(path: Path, broken: readonly Limit[]): boolean {
    let isExtended = false;
    const known = broken.length > 0 ? new Map(this.members.map((member) => [member.limit, member])) : undefined;
    for (const limit of broken) {
      const old = known?.get(limit);
      const { tangents } = old ?? this.add(limit);
      if (!old) isExtended = true;
      if (limit instanceof LinearLimit || this.takesCones) continue;
      const length = limit.excess(path) + limit.upper;
      if (tangents.some((tangent) => tangent.valueAt(path) > length * (1 - this.inset / 2))) continue;
      tangents.push(limit.tangent(path));
      isExtended = true;
    }
    return isExtended;
  }

  private add(limit: Limit): WorkingLimit {
    const member = { limit, tangents: [], duals: [], firstRow: 0, slack: -1, multiplier: 0 };
    this.members.push(member);
    return member;
  }

  private writeLinear(member: WorkingLimit, { form, lower, upper }: LinearLimit, program: Program, aim: number): void {
    const { rows } = program;
    rows.form(form);
    if (member.slack >= 0) {
      const slack = program.variables[member.slack - program.pathSize];
      rows.term(member.slack, -1);
      if (slack.isPositive) rows.term(program.add(slack), 1);
    }
    const inset = Math.min(aim, (upper - lower) / 4);
    member.firstRow = rows.end(lower + inset, upper - inset, member.duals[0] ?? 0);
  }

  private writeNorm(
    member: WorkingLimit,
    { parts }: NormLimit,
    program: Program,
    upper: number,
    isInset: boolean,
  ): void {
    const { rows, coneRows } = program;
    if (this.takesCones) {
      if (member.slack >= 0) coneRows.term(member.slack, 1);
      member.firstRow = coneRows.end(-upper, Infinity);
      for (const part of parts) coneRows.form(part).end(0, Infinity);
      program.coneSizes.push(1 + parts.length);
      return;
    }
    member.firstRow = rows.count;
    member.tangents.forEach((tangent, i) => {
      rows.form(tangent);
      if (member.slack >= 0) rows.term(member.slack, -1);
      rows.end(-Infinity, isInset ? upper * (1 - this.inset) : upper, member.duals[i] ?? 0);
    });
  }
}
