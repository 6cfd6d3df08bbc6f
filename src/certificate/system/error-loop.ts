import { type Matrix, add, identity, multiply, scale, setBlock, zeros } from '../../math/matrix.js';
import type { Design } from '../../model/design.js';
import { discretize } from '../../model/discretize.js';

/**
 * The loop's state z = (deviation, compensation, estimate) from one sample to the next. The deviation is either
 * - `nominal`: from the nominal system under the baseline law, on the same noise; or
 * - `reference`: from the reference, so that the nominal noise counts as well.
 */
export type Origin = 'nominal' | 'reference';

export function loopSize({ system }: Design): number {
  return system.stateCount + 2 * system.inputCount;
}

/** The map z -> onDeviation * deviation + onCompensation * compensation. */
export function readout(design: Design, onDeviation: Matrix, onCompensation?: Matrix): Matrix {
  const result = zeros(onDeviation.shape[0], loopSize(design));
  setBlock(result, 0, 0, onDeviation);
  if (onCompensation) setBlock(result, 0, design.system.stateCount, onCompensation);
  return result;
}

/** The map from z to the deviation's rate of change, without the uncertainty. */
export function rateReadout(design: Design): Matrix {
  const { A, B } = design.system;
  return readout(design, add(A, multiply(B, design.gain)), B);
}

/** The map from z to the deviation `span` seconds into the period, without the uncertainty. */
export function laterReadout(design: Design, span: number): Matrix {
  const { A, B } = discretize(design.system, span);
  return readout(design, add(A, multiply(B, design.gain)), B);
}

/** M in z+ = M z + what the uncertainty adds. */
export function loopTransition(design: Design): Matrix {
  const { stateCount, inputCount } = design.system;
  const transition = zeros(loopSize(design), loopSize(design));
  setBlock(transition, 0, 0, readout(design, design.closedLoop, design.sampled.B));
  setBlock(transition, stateCount, stateCount, scale(identity(inputCount), design.filterPole));
  setBlock(transition, stateCount, stateCount + inputCount, scale(identity(inputCount), design.filterPole - 1));
  return transition;
}

/** How a push on the true state enters z. The estimate sees every push; one that the origin shares moves nothing else. */
export function loopEntry(design: Design, isShared: boolean): Matrix {
  const { stateCount, inputCount } = design.system;
  const entry = zeros(loopSize(design), stateCount);
  if (!isShared) setBlock(entry, 0, 0, identity(stateCount));
  setBlock(entry, stateCount + inputCount, 0, design.adaptation);
  return entry;
}
