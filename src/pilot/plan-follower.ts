import type { GainSchedule } from '../control/gain-schedule.js';
import { isUsable } from '../control/states.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import type { Plan } from '../planner/request/plan.js';

/** The general copy sees every kind of list, which makes it several times slower. */
function copyRow(row: readonly number[], out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = row[i];
}

/** Moves along a plan, a sample at a time. */
export class PlanFollower {
  /** The stage that is being flown. It is the horizon when there is nothing to fly. */
  stage: number;
  /** Where the robot should be. */
  readonly state: Float64Array;
  private hold = 0;
  private readonly states: Float64Array[];
  private readonly inputs: Float64Array[];
  private readonly next: Float64Array;

  /** Without `flows`, the state is held for a whole stage. */
  constructor(
    readonly model: Dynamics,
    private readonly horizon: number,
    private readonly holds: number,
    private readonly flows: boolean,
    private readonly schedule?: GainSchedule,
  ) {
    this.stage = horizon;
    this.state = new Float64Array(model.stateCount);
    this.next = new Float64Array(model.stateCount);
    this.states = Array.from({ length: horizon }, () => new Float64Array(model.stateCount));
    this.inputs = Array.from({ length: horizon }, () => new Float64Array(model.inputCount));
  }

  get hasRunOut(): boolean {
    return this.stage >= this.horizon;
  }

  get input(): Float64Array {
    return this.inputs[this.stage];
  }

  /** Takes up a plan that began `elapsed` samples ago. */
  join(plan: Plan, elapsed: number): void {
    const { states, inputs, horizon, holds } = this;
    for (let stage = 0; stage < horizon; stage++) {
      copyRow(plan.states[stage], states[stage]);
      copyRow(plan.inputs[stage], inputs[stage]);
    }
    this.schedule?.along(states, inputs);
    this.enter(Math.min(horizon, Math.floor(elapsed / holds)));
    if (!this.hasRunOut) for (let hold = 0; hold < elapsed % holds; hold++) this.advance();
  }

  advance(): void {
    const { state, next } = this;
    if (++this.hold === this.holds) return this.enter(this.stage + 1);
    if (!this.flows) return;
    this.model.advance(this.stage, state, this.input, next);
    if (isUsable(next)) copyRun(state, 0, next, 0, state.length);
  }

  reset(): void {
    this.stage = this.horizon;
  }

  private enter(stage: number): void {
    this.stage = stage;
    this.hold = 0;
    if (!this.hasRunOut) copyRun(this.state, 0, this.states[stage], 0, this.state.length);
  }
}
