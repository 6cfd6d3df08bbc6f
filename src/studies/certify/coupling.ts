import { createController } from '../../control/controller.js';
import { applyInto } from '../../math/products.js';
import { RandomStream } from '../../math/random.js';
import { norm } from '../../math/vector.js';
import { type DesignDescription, readDesign } from '../../model/design.js';
import type { Bounds } from '../../certificate/system/uncertainty-bounds.js';
import { worstUncertainty } from './adversary.js';
import { OVERFLOW } from '../../sim/flight.js';
import { Plant } from '../../sim/plant.js';
import { mean, standardDeviation } from '../../math/statistics.js';
import { type Uncertainty, readUncertainty } from '../../sim/uncertainty.js';

export interface CouplingTrial {
  design: DesignDescription;
  bounds: Bounds;
  nominalSize: number;
  order: number;
  /** Sample periods from the common start. */
  steps: number;
  /** Pairs of runs. At least two. */
  pairs: number;
  seed: number;
}

/** The same noise with its sign turned. Runs come in such pairs, which cancels most of the estimate's scatter. */
class MirroredStream extends RandomStream {
  override normal(): number {
    return -super.normal();
  }
}

/** Flies the real controller, without limits, about a reference at the origin, and returns the final position. */
function flyer(
  description: DesignDescription,
  uncertainty: Uncertainty,
  steps: number,
): (noise: RandomStream) => Float64Array {
  const design = readDesign(description);
  const controller = createController(description);
  const origin = new Float64Array(design.system.stateCount);
  return (noise) => {
    const plant = new Plant(design, uncertainty, origin, noise);
    controller.reset();
    for (let step = 0; step < steps && norm(plant.state) < OVERFLOW; step++) {
      plant.step(step * design.samplePeriod, controller.step(plant.state, origin));
    }
    const position = new Float64Array(design.system.dimension);
    applyInto(design.system.position, plant.state, position);
    return position;
  };
}

/**
 * The 2p-norm of the distance between the true position, under the worst uncertainty that we can construct, and the
 * nominal one on the same noise. It is at least their Wasserstein distance, and it is what `systemRadius` bounds.
 */
export function measureDistance(trial: CouplingTrial, onRun?: () => void): { measured: number; standardError: number } {
  const { bounds, nominalSize, order, steps, pairs, seed } = trial;
  const design = readDesign(trial.design);
  const flyTrue = flyer(trial.design, worstUncertainty(design, bounds, nominalSize, steps), steps);
  const flyNominal = flyer({ ...trial.design, l1: undefined }, readUncertainty({}, design.system), steps);

  const distances = Array.from({ length: pairs }, (_, pair) => {
    const nominal = flyNominal(new RandomStream(seed, pair));
    // The nominal system is linear, so the mirrored noise takes it to the mirrored place.
    return [RandomStream, MirroredStream].map((Stream, isMirrored) => {
      onRun?.();
      return norm(flyTrue(new Stream(seed, pair)).map((entry, axis) => entry + (isMirrored ? 1 : -1) * nominal[axis]));
    });
  });
  const largest = distances.reduce((most, pair) => Math.max(most, ...pair), 0);
  if (largest === 0) return { measured: 0, standardError: 0 };

  const exponent = 2 * order;
  const moments = distances.map(
    ([first, second]) => ((first / largest) ** exponent + (second / largest) ** exponent) / 2,
  );
  const moment = mean(moments);
  const measured = largest * moment ** (1 / exponent);
  return { measured, standardError: (measured * standardDeviation(moments)) / (exponent * moment * Math.sqrt(pairs)) };
}
