import { symmetricEigen } from '../../math/decompose.js';
import {
  type Matrix,
  add,
  block,
  frobeniusNorm,
  multiply,
  scale,
  setBlock,
  transpose,
  zeros,
} from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { norm } from '../../math/vector.js';
import type { Design } from '../../model/design.js';
import { discretize } from '../../model/discretize.js';
import { type Origin, loopEntry, loopTransition, readout } from '../../certificate/system/error-loop.js';
import type { Bounds } from '../../certificate/system/uncertainty-bounds.js';
import type { Uncertainty } from '../../sim/uncertainty.js';

/** How the final position's error answers one sample period's uncertainty, and its nominal noise. */
interface Effect {
  uncertainty: Matrix;
  noise: Matrix;
}

function unit(matrix: Matrix): Matrix {
  return scale(matrix, 1 / (frobeniusNorm(matrix) || 1));
}

/** In the order of time. */
function effectsOf(design: Design, steps: number, origin: Origin): Effect[] {
  const { A, noise, position } = design.system;
  const transition = loopTransition(design);
  const push = multiply(loopEntry(design, false), design.sampled.B);
  const noisePush = multiply(
    loopEntry(design, origin === 'nominal'),
    discretize({ A, B: noise, noise }, design.samplePeriod).B,
  );
  const effects: Effect[] = [];
  for (let P = readout(design, position); effects.length < steps; P = multiply(P, transition)) {
    effects.push({ uncertainty: multiply(P, push), noise: multiply(P, noisePush) });
  }
  return effects.reverse();
}

/** The direction of the position in which all periods together push furthest. */
function weakestDirection(effects: readonly Effect[]): Matrix {
  const gram = effects.map(({ uncertainty }) => multiply(unit(uncertainty), transpose(uncertainty))).reduce(add);
  const [dimension] = gram.shape;
  return block(symmetricEigen(gram).vectors, 0, dimension - 1, dimension, 1);
}

/**
 * Uncertainty that sits on its bounds at all times, and is aimed at the position's error after `steps` sample periods.
 * The drift pushes one way at the end, so it flips wherever the loop's response does. The diffusion adds to the noise
 * that counts against `origin`. The bounds grow as if the reference were `nominalSize` from zero, on the worst side.
 */
export function worstUncertainty(
  design: Design,
  bounds: Bounds,
  nominalSize: number,
  steps: number,
  origin: Origin = 'nominal',
): Uncertainty {
  const effects = effectsOf(design, steps, origin);
  const direction = weakestDirection(effects);
  const drifts = effects.map(({ uncertainty }) => unit(multiply(transpose(uncertainty), direction)));
  const diffusions = effects.map(({ uncertainty, noise }, step) => {
    const aligned = multiply(transpose(uncertainty), noise);
    if (frobeniusNorm(aligned) > 0) return unit(aligned);
    const alongDrift = zeros(aligned.shape[0], aligned.shape[1]);
    setBlock(alongDrift, 0, 0, drifts[step]);
    return alongDrift;
  });

  const mapped = new Float64Array(bounds.growsWith.shape[0]);
  const follow = (shapes: Matrix[], size: number, growth: number): Uncertainty['drift'] => ({
    evaluate(time, state, out) {
      if (growth > 0) applyInto(bounds.growsWith, state, mapped);
      const level = growth > 0 ? size + growth * (nominalSize + norm(mapped)) : size;
      const { data } = shapes[Math.round(time / design.samplePeriod)];
      for (let i = 0; i < out.length; i++) out[i] = level * data[i];
    },
  });
  return {
    drift: follow(drifts, bounds.drift, bounds.driftGrowth),
    diffusion: follow(diffusions, bounds.diffusion, bounds.diffusionGrowth),
    bounds,
    hasStatedBounds: false,
  };
}
