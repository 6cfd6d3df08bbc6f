import type { Form } from './form.js';
import type { Path } from './layout.js';
import { type Limit, LinearLimit, type NormLimit } from './limit.js';
import type { Limits } from './limits.js';
import type { Penalty } from './penalty.js';
import { ACTIVE_GUESS, type Program } from './program.js';

/** A limit that a path meets to within this share of its size is likely to be active. */
const TIGHT = 2e-3;
/** Tangents lie this share inside a norm's limit, at least and at most, so that a finite number of them is enough. */
const FINEST_INSET = 1e-5;
const COARSEST_INSET = 5e-3;

/** A limit while it is in the subproblem. */
interface Held {
  readonly limit: Limit;
  /** For a norm that the solver cannot take as a cone. */
  tangents: Form[];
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
export class HeldLimits {
  held: Held[] = [];
  private inset = FINEST_INSET;

  constructor(
    private readonly limits: Limits,
    private readonly penalty: Penalty,
    private readonly takesCones: boolean,
  ) {}

  /** Starts over with the limits that `base` touches. Within one request, the active tangents are worth keeping. */
  open(base: Path, keepsTangents: boolean, tolerance: number): void {
    this.inset = Math.max(FINEST_INSET, tolerance);
    const before = this.held;
    const { all } = this.limits;
    if (before.length > 0) this.held = [];
    for (let i = 0; i < all.length; i++) {
      const limit = all[i];
      const excess = limit.excess(base);
      const tight = TIGHT * sizeOf(limit);
      if (!(excess >= -tight) || excess === -Infinity) continue;
      const held = this.add(limit);
      if (limit instanceof LinearLimit) {
        if (excess <= tight) held.duals[0] = limit.isNearerUpper(base) ? ACTIVE_GUESS : -ACTIVE_GUESS;
      } else if (!this.takesCones) {
        const old = keepsTangents ? before.find((other) => other.limit === limit) : undefined;
        held.tangents = old?.tangents.filter((_, row) => old.duals[row] > 0) ?? [];
        held.duals = held.tangents.map(() => ACTIVE_GUESS);
        if (held.tangents.length === 0) held.tangents.push(limit.tangent(base));
      }
    }
  }

  /** Without `isInset`, a norm's tangents touch it, so that they cut off nothing that it allows. */
  write(program: Program, give: number, isInset: boolean): void {
    const { penalty } = this;
    if (give > 0) this.inset = COARSEST_INSET;
    for (const held of this.held) {
      const { limit } = held;
      const unit = give > 0 && limit.label.isSoft ? penalty.limitUnit(limit) : 0;
      held.slack = unit > 0 ? penalty.addSlack(program, give * unit) : -1;
      const aim = unit > 0 ? penalty.aim(unit) : 0;
      if (limit instanceof LinearLimit) this.writeLinear(held, limit, program, aim);
      else this.writeNorm(held, limit, program, limit.upper - Math.min(aim, limit.upper / 4), isInset);
    }
  }

  /** Takes the duals of a solve. */
  readDuals({ rows, coneRows }: Program): void {
    for (const held of this.held) {
      const isLinear = held.limit instanceof LinearLimit;
      held.multiplier = !isLinear && this.takesCones ? Math.abs(coneRows.duals[held.firstRow]) : 0;
      for (let i = 0; i < (isLinear ? 1 : held.tangents.length); i++) {
        held.duals[i] = rows.duals[held.firstRow + i];
        held.multiplier += Math.abs(held.duals[i]);
      }
    }
  }

  /** Brings in the limits that a solution breaks. False if nothing new comes of it. */
  extend(path: Path, broken: readonly Limit[]): boolean {
    let isExtended = false;
    const known = broken.length > 0 ? new Map(this.held.map((held) => [held.limit, held])) : undefined;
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

  private add(limit: Limit): Held {
    const held = { limit, tangents: [], duals: [], firstRow: 0, slack: -1, multiplier: 0 };
    this.held.push(held);
    return held;
  }

  private writeLinear(held: Held, { form, lower, upper }: LinearLimit, program: Program, aim: number): void {
    const { rows } = program;
    rows.form(form);
    if (held.slack >= 0) {
      const slack = program.variables[held.slack - program.pathSize];
      rows.term(held.slack, -1);
      if (slack.isPositive) rows.term(program.add(slack), 1);
    }
    const inset = Math.min(aim, (upper - lower) / 4);
    held.firstRow = rows.end(lower + inset, upper - inset, held.duals[0] ?? 0);
  }

  private writeNorm(held: Held, { parts }: NormLimit, program: Program, upper: number, isInset: boolean): void {
    const { rows, coneRows } = program;
    if (this.takesCones) {
      if (held.slack >= 0) coneRows.term(held.slack, 1);
      held.firstRow = coneRows.end(-upper, Infinity);
      for (const part of parts) coneRows.form(part).end(0, Infinity);
      program.coneSizes.push(1 + parts.length);
      return;
    }
    held.firstRow = rows.count;
    held.tangents.forEach((tangent, i) => {
      rows.form(tangent);
      if (held.slack >= 0) rows.term(held.slack, -1);
      rows.end(-Infinity, isInset ? upper * (1 - this.inset) : upper, held.duals[i] ?? 0);
    });
  }
}
