import { type Matrix, add, congruence, identity, multiply, zeros } from '../math/matrix.js';
import type { DiscreteSystem } from './discretize.js';

/** How a deviation from the mean evolves over one step. */
export type Spread = Pick<DiscreteSystem, 'A' | 'covariance'>;

function compose(first: Spread, second: Spread): Spread {
  return { A: multiply(second.A, first.A), covariance: add(congruence(second.A, first.covariance), second.covariance) };
}

/** The spread over `count` steps in a row. */
export function repeatSpread(step: Spread, count: number): Spread {
  const [size] = step.A.shape;
  let power = step;
  let result: Spread = { A: identity(size), covariance: zeros(size, size) };
  for (let left = count; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = compose(result, power);
    power = compose(power, power);
  }
  return result;
}

/** The state's covariance at stages 1 to `horizon`, from a known state at stage 0. */
export function propagateCovariance(step: Spread, horizon: number): Matrix[] {
  const covariances = [step.covariance];
  while (covariances.length < horizon) {
    covariances.push(add(congruence(step.A, covariances[covariances.length - 1]), step.covariance));
  }
  return covariances;
}
