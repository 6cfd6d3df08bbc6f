import type { Reference } from '../../planner/request/request.js';
import type { Setup } from '../setup.js';
import type { ReferencePath } from './lift.js';

/** The reference at stages 0 to K. Each step reuses the rows of the last, and computes one new one. */
export class ReferenceWindow {
  readonly states: Float64Array[];
  /** K inputs. Each is taken in the middle of its stage, where it stands best for an input that is held. */
  readonly inputs: Float64Array[];
  readonly request: Reference;
  private readonly dt: number;

  constructor(
    private readonly path: ReferencePath,
    { system, planner, start }: Setup,
    private step: number = 0,
  ) {
    this.states = Array.from({ length: planner.horizon + 1 }, () => new Float64Array(system.stateCount));
    this.inputs = Array.from({ length: planner.horizon }, () => new Float64Array(system.inputCount));
    this.request = { states: this.states, inputs: this.inputs };
    this.dt = planner.dt;
    path.state(step * this.dt, this.states[0], start);
    for (let stage = 1; stage < this.states.length; stage++) this.fill(stage);
  }

  get input(): Float64Array {
    return this.inputs[0];
  }

  /** Makes planning step `step` stage 0. */
  moveTo(step: number): void {
    const { states, inputs } = this;
    while (this.step < step) {
      this.step++;
      states.push(states.shift() as Float64Array);
      inputs.push(inputs.shift() as Float64Array);
      this.fill(inputs.length);
    }
  }

  /** The state at a planning step within the window. */
  stateAt(step: number): Float64Array {
    return this.states[step - this.step];
  }

  /** The stage's state, and the input that leads to it. */
  private fill(stage: number): void {
    const { path, states, dt } = this;
    const time = (this.step + stage) * dt;
    path.state(time, states[stage], states[stage - 1]);
    path.input(time - dt / 2, this.inputs[stage - 1], states[stage - 1]);
  }
}
