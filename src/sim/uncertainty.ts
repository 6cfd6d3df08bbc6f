import { asList } from '../input/fields.js';
import { spectralNorm } from '../math/decompose.js';
import { fromNested, tabulate } from '../math/matrix.js';
import { addProduct, nonzeros } from '../math/products.js';
import type { RandomStream } from '../math/random.js';
import { readMatrix, readVector } from '../math/read.js';
import { norm } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import {
  type Bounds,
  type UncertaintyBounds,
  readUncertaintyBounds,
} from '../certificate/system/uncertainty-bounds.js';
import type { UncertaintyDescription, UncertaintyTerm } from './uncertainty-description.js';

/** Lambda_mu or Lambda_sigma: a matrix that depends on time and state, written to `out` row by row. */
export interface Field {
  evaluate(time: number, state: Float64Array, out: Float64Array): void;
}

export interface Uncertainty {
  /** m entries. */
  readonly drift: Field;
  /** m x (columns of the system's noise). */
  readonly diffusion: Field;
  /** n entries. */
  readonly disturbance?: Field;
  readonly parameters?: Record<string, number>;
  /** As the scenario states them, or else as they follow from the terms. */
  readonly bounds: Bounds;
  /** Only stated bounds can be passed. */
  readonly hasStatedBounds: boolean;
}

type Sizes = Pick<Dynamics, 'stateCount' | 'inputCount' | 'noise'>;

interface Term {
  readonly type: UncertaintyTerm['type'];
  readonly amplitude: Float64Array;
  /** Empty when the term does not depend on the state. */
  readonly state: Float64Array;
  readonly frequency: number;
  readonly phase: number;
}

const KINDS: readonly Term['type'][] = ['constant', 'linear', 'sin', 'tanh'];
const [CONSTANT, , SIN, TANH] = KINDS.keys();

/** It is evaluated at every controller step, so the terms are kept as numbers, and their zeros are left out. */
class TermSum implements Field {
  private readonly kinds: Uint8Array;
  private readonly frequencies: Float64Array;
  private readonly phases: Float64Array;
  /** The nonzeros of the matrices that take the state to the terms' arguments, and their values to the sum. */
  private readonly byState: Float64Array;
  private readonly amplitudes: Float64Array;
  private readonly values: Float64Array;

  constructor(terms: readonly Term[]) {
    const widest = (key: 'state' | 'amplitude'): number => Math.max(0, ...terms.map((term) => term[key].length));
    this.kinds = Uint8Array.from(terms, ({ type }) => KINDS.indexOf(type));
    this.frequencies = Float64Array.from(terms, ({ frequency }) => frequency);
    this.phases = Float64Array.from(terms, ({ phase }) => phase);
    this.byState = nonzeros(tabulate(terms.length, widest('state'), (k, j) => terms[k].state[j] ?? 0));
    this.amplitudes = nonzeros(tabulate(widest('amplitude'), terms.length, (i, k) => terms[k].amplitude[i]));
    this.values = new Float64Array(terms.length);
  }

  evaluate(time: number, state: Float64Array, out: Float64Array): void {
    const { kinds, frequencies, phases, values } = this;
    for (let k = 0; k < values.length; k++) values[k] = frequencies[k] * time + phases[k];
    addProduct(this.byState, state, values);
    for (let k = 0; k < values.length; k++) {
      if (kinds[k] === SIN) values[k] = Math.sin(values[k]);
      else if (kinds[k] === TANH) values[k] = Math.tanh(values[k]);
      else if (kinds[k] === CONSTANT) values[k] = 1;
    }
    for (let i = 0; i < out.length; i++) out[i] = 0;
    addProduct(this.amplitudes, values, out);
  }
}

function readTerms(
  description: UncertaintyDescription,
  key: 'drift' | 'diffusion' | 'disturbance',
  system: Sizes,
  random?: RandomStream,
): Term[] {
  const { strength = 1 } = description;
  const rows = key === 'disturbance' ? system.stateCount : system.inputCount;
  const columns = key === 'diffusion' ? system.noise.shape[1] : 1;
  return asList(description[key]).map((term, i) => {
    const field = `uncertainty.${key}[${i}]`;
    const { state, frequency = 0, phase = 0 } = term as Extract<UncertaintyTerm, { type: 'sin' | 'tanh' }>;
    const amplitude = readMatrix(term.amplitude, `${field}.amplitude`, rows, columns).data;
    return {
      type: term.type,
      amplitude: amplitude.map((entry) => strength * entry),
      state: state === undefined ? new Float64Array(0) : readVector(state, `${field}.state`, system.stateCount),
      frequency,
      phase: phase === 'random' ? (random?.between(0, 2 * Math.PI) ?? 0) : phase,
    };
  });
}

/** A sum's norm is at most `size + growth |S x|`, where S has the linear terms' `directions` among its rows. */
function boundOf(terms: readonly Term[]): { size: number; growth: number; directions: Float64Array[] } {
  const reach = new Float64Array(terms[0]?.amplitude.length ?? 0);
  for (const { type, amplitude } of terms) {
    if (type !== 'linear') amplitude.forEach((entry, i) => (reach[i] += Math.abs(entry)));
  }
  const linear = terms.filter(({ type, state }) => type === 'linear' && norm(state) > 0);
  const slopes = linear.map(({ amplitude, state }) => amplitude.map((entry) => entry * norm(state)));
  return {
    size: norm(reach),
    growth: slopes.length > 0 ? spectralNorm(fromNested(slopes)) : 0,
    directions: linear.map(({ state }) => state.map((entry) => entry / norm(state))),
  };
}

function deriveBounds(driftTerms: readonly Term[], diffusionTerms: readonly Term[]): UncertaintyBounds {
  const [drift, diffusion] = [boundOf(driftTerms), boundOf(diffusionTerms)];
  const directions = [...drift.directions, ...diffusion.directions];
  return {
    drift: drift.size,
    driftGrowth: drift.growth,
    diffusion: diffusion.size,
    diffusionGrowth: diffusion.growth,
    growsWith: directions.length > 0 ? directions : undefined,
  };
}

/** `random` draws the phases that are random. Without it they are 0. */
export function readUncertainty(
  description: UncertaintyDescription,
  system: Sizes,
  random?: RandomStream,
): Uncertainty {
  const drift = readTerms(description, 'drift', system, random);
  const diffusion = readTerms(description, 'diffusion', system, random);
  const disturbance = readTerms(description, 'disturbance', system, random);
  const bounds = description.bounds ?? deriveBounds(drift, diffusion);
  return {
    drift: new TermSum(drift),
    diffusion: new TermSum(diffusion),
    disturbance: disturbance.length > 0 ? new TermSum(disturbance) : undefined,
    parameters: description.strength === 0 ? undefined : description.parameters,
    bounds: readUncertaintyBounds(bounds, 'uncertainty.bounds', system.stateCount),
    hasStatedBounds: description.bounds !== undefined,
  };
}
