import type { Reference } from '../../planner/request/request.js';
import type { Setup } from '../setup.js';
import type { ReferencePath } from './lift.js';
import { ReferenceWindow } from './window.js';

/** What the planner is told to follow at each step, and what the run is judged against. */
export interface Guide {
  readonly request: Reference;
  /** Makes planning step `step` the present one, with the robot at `state`. */
  moveTo(step: number, state: Float64Array): void;
  /** At the present planning step or the next. */
  stateAt(step: number): Float64Array;
  /** At the present one. */
  readonly input: Float64Array;
}

/** A goal that the planner finds its own way to. The robot may rest there as it likes, such as at any heading. */
class FreeGoal implements Guide {
  readonly input: Float64Array;
  private readonly rest: Float64Array;

  constructor(
    readonly request: Reference,
    private readonly path: ReferencePath,
    { system, start }: Setup,
  ) {
    this.input = new Float64Array(system.inputCount);
    this.rest = start.slice();
    this.moveTo(0, start);
  }

  moveTo(_step: number, state: Float64Array): void {
    this.path.input(0, this.input, state);
    this.path.state(0, this.rest, state);
  }

  stateAt(): Float64Array {
    return this.rest;
  }
}

export function guideAlong(path: ReferencePath, setup: Setup, step: number = 0): Guide {
  const { goal } = path;
  if (goal && ('speed' in goal || !setup.system.isLinear)) return new FreeGoal(goal, path, setup);
  return new ReferenceWindow(path, setup, step);
}
