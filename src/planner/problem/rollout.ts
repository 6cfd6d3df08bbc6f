import { copyRun } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from './problem.js';

/**
 * Rolls a path out again in place, with each input moved into its limits.
 * With `feedback` the later inputs make up for that, which keeps an unstable plant near the path.
 */
export function admitInputs(
  { layout, prediction, limits }: Pick<PlanningProblem, 'layout' | 'prediction' | 'limits'>,
  path: Path,
  feedback: boolean,
): Path {
  let previous = limits.previousInput;
  for (let stage = 0; stage < layout.horizon; stage++) {
    if (feedback) {
      copyRun(prediction.offsets, layout.correction(stage), path, layout.correction(stage), layout.inputCount);
      prediction.rollOut(path, layout.input(stage), layout.state(stage + 1));
    }
    const input = path.subarray(layout.input(stage), layout.state(stage + 1));
    limits.inputs.admit(input, previous);
    prediction.rollOut(path, layout.state(stage + 1), layout.correction(stage + 1));
    previous = input;
  }
  return path;
}
