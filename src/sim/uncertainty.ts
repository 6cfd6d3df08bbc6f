import { asList } from '../input/schema.js';
import { readMatrix, readVector } from '../math/read.js';
import type { LinearSystem } from '../model/system.js';
import type { ScenarioBounds, UncertaintyDescription, UncertaintyTerm } from './uncertainty-description.js';

interface Term {
  readonly type: UncertaintyTerm['type'];
  readonly amplitude: Float64Array;
  /** Empty when the term does not depend on the state. */
  readonly state: Float64Array;
  readonly frequency: number;
  readonly phase: number;
}

/** Lambda_mu or Lambda_sigma: a matrix that depends on time and state, held row by row. */
export class TermSum {
  constructor(
    private readonly terms: readonly Term[],
    private readonly entries: number,
  ) {}

  evaluate(time: number, state: Float64Array, out: Float64Array): void {
    const { terms, entries } = this;
    for (let i = 0; i < entries; i++) out[i] = 0;
    for (let k = 0; k < terms.length; k++) {
      const term = terms[k];
      let value = term.frequency * time + term.phase;
      for (let j = 0; j < term.state.length; j++) value += term.state[j] * state[j];
      if (term.type === 'sin') value = Math.sin(value);
      else if (term.type === 'tanh') value = Math.tanh(value);
      else if (term.type === 'constant') value = 1;
      for (let i = 0; i < entries; i++) out[i] += value * term.amplitude[i];
    }
  }

  /** The sum's norm is at most `size + growth |x|`, as each entry's size is at most the sum of its terms' sizes. */
  bound(): { size: number; growth: number } {
    const size = new Float64Array(this.entries);
    const growth = new Float64Array(this.entries);
    for (const { type, amplitude, state } of this.terms) {
      const [target, factor] = type === 'linear' ? [growth, Math.hypot(...state)] : [size, 1];
      amplitude.forEach((entry, i) => (target[i] += factor * Math.abs(entry)));
    }
    return { size: Math.hypot(...size), growth: Math.hypot(...growth) };
  }
}

export interface Uncertainty {
  /** m entries. */
  readonly drift: TermSum;
  /** m x (columns of the system's noise). */
  readonly diffusion: TermSum;
  /** As the scenario states them, or else as they follow from the terms. */
  readonly bounds: Required<ScenarioBounds>;
  /** Only stated bounds can be passed. */
  readonly hasStatedBounds: boolean;
}

export function readUncertainty(description: UncertaintyDescription, system: LinearSystem): Uncertainty {
  const { strength = 1, bounds } = description;
  const { stateCount, inputCount, noise } = system;

  const readSum = (key: 'drift' | 'diffusion', columns: number): TermSum => {
    const terms = asList(description[key]).map((term, i): Term => {
      const field = `uncertainty.${key}[${i}]`;
      const { state, frequency = 0, phase = 0 } = term as Extract<UncertaintyTerm, { phase?: number }>;
      const amplitude = readMatrix(term.amplitude, `${field}.amplitude`, inputCount, columns).data;
      return {
        type: term.type,
        amplitude: amplitude.map((entry) => strength * entry),
        state: state === undefined ? new Float64Array(0) : readVector(state, `${field}.state`, stateCount),
        frequency,
        phase,
      };
    });
    return new TermSum(terms, inputCount * columns);
  };

  const drift = readSum('drift', 1);
  const diffusion = readSum('diffusion', noise.shape[1]);
  const [ofDrift, ofDiffusion] = [drift.bound(), diffusion.bound()];
  return {
    drift,
    diffusion,
    hasStatedBounds: bounds !== undefined,
    bounds: {
      drift: bounds?.drift ?? ofDrift.size,
      diffusion: bounds?.diffusion ?? ofDiffusion.size,
      driftGrowth: bounds ? (bounds.driftGrowth ?? 0) : ofDrift.growth,
      diffusionGrowth: bounds ? (bounds.diffusionGrowth ?? 0) : ofDiffusion.growth,
    },
  };
}
