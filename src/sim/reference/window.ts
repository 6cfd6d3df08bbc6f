import type { ReferencePath } from './lift.js';
import type { Setup } from '../setup.js';

/** The reference at stages 0 to K. Each step reuses the rows of the last, and computes one new one. */
export class ReferenceWindow {
  readonly states: Float64Array[];
  /** K inputs. Each is taken in the middle of its stage, where it stands best for an input that is held. */
  readonly inputs: Float64Array[];
  private readonly dt: number;
  private step = 0;

  constructor(
    private path: ReferencePath,
    { system, planner }: Setup,
  ) {
    this.states = Array.from({ length: planner.horizon + 1 }, () => new Float64Array(system.stateCount));
    this.inputs = Array.from({ length: planner.horizon }, () => new Float64Array(system.inputCount));
    this.dt = planner.dt;
    this.follow(path);
  }

  follow(path: ReferencePath): void {
    this.path = path;
    path.state(this.step * this.dt, this.states[0]);
    for (let stage = 1; stage < this.states.length; stage++) this.fill(stage);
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
    const time = (this.step + stage) * this.dt;
    this.path.state(time, this.states[stage]);
    this.path.input(time - this.dt / 2, this.inputs[stage - 1]);
  }
}
