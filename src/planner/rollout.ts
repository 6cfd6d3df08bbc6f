import { copyRun } from '../math/vector.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';

/**
 * Rolls a path out again in place, with each input moved into its limits.
 * With `feedback` the later inputs make up for that, which keeps an unstable plant near the path.
 */
export function admitInputs({ layout, response, limits }: Model, path: Path, feedback: boolean): Path {
  let previous = limits.previousInput;
  for (let stage = 0; stage < layout.horizon; stage++) {
    if (feedback) {
      copyRun(response.offsets, layout.correction(stage), path, layout.correction(stage), layout.inputCount);
      response.rollOut(path, layout.input(stage), layout.state(stage + 1));
    }
    const input = path.subarray(layout.input(stage), layout.state(stage + 1));
    limits.inputs.admit(input, previous);
    response.rollOut(path, layout.state(stage + 1), layout.correction(stage + 1));
    previous = input;
  }
  return path;
}
