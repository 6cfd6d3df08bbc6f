import * as z from 'zod';
import { InputError } from '../input/errors.js';
import { nonNegative, numbers, positive } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { pseudoInverse, spectralRadius } from '../math/decompose.js';
import { type Matrix, add, largestEntry, multiply, scale, subtract, zeros } from '../math/matrix.js';
import { type MatrixLike, readMatrix } from '../math/read.js';
import { closedLoopRadius } from '../math/riccati.js';
import { type DiscreteSystem, discretize } from './discretize.js';
import { type LinearSystem, type SystemDescription, readSystem, systemSchema } from './system.js';

/** A pole that rounding alone puts inside the unit circle is not stable. */
const POLE_TOLERANCE = 1e-12;

export interface L1Description {
  /** omega, the filter's bandwidth in rad/s. */
  bandwidth: number;
  /** lambda_s, in 1/s. L1 cancels the share exp(-lambda_s Ts) of a constant disturbance, so 0 cancels all of it. */
  predictorGain: number;
}

/** The tracking law, as the controller and its certificate both take it. */
export interface DesignDescription {
  system: SystemDescription;
  /** Kb, m x n, in the input Kb (state - referenceState) + referenceInput. */
  gain: MatrixLike;
  /** Ts, in seconds. */
  samplePeriod: number;
  /** Without it, the law is the baseline alone. */
  l1?: L1Description;
}

/** What L1 remembers between samples, m entries each. */
export interface AdaptiveState<Vector = number[]> {
  /** u: the filter's output, which is added to the baseline input. */
  compensation: Vector;
  /** sigma: the disturbance over the last sample period, in the input's units. */
  estimate: Vector;
}

export const l1Schema = z.strictObject({
  bandwidth: positive,
  predictorGain: nonNegative,
});

export const designSchema = z.strictObject({
  system: systemSchema,
  gain: numbers<MatrixLike>(2, 'Kb, m x n.'),
  samplePeriod: positive,
  l1: l1Schema.optional(),
}) satisfies z.ZodType<DesignDescription>;

export interface Design {
  readonly system: LinearSystem;
  readonly gain: Matrix;
  readonly samplePeriod: number;
  /** As and Bs, over one sample period. */
  readonly sampled: DiscreteSystem;
  /** As + Bs Kb. */
  readonly closedLoop: Matrix;
  /** g Theta / Ts, which turns a prediction error into the estimate. Zero without L1. */
  readonly adaptation: Matrix;
  /** b, the share of the compensation that outlasts one sample period. */
  readonly filterPole: number;
}

/** The path of one of the description's keys. */
type FieldOf = (key: keyof DesignDescription) => string;

/** Discretizes the system, and refuses a period over which it outgrows the range of numbers. */
export function sampleSystem(system: LinearSystem, samplePeriod: number, field: string): DiscreteSystem {
  const sampled = discretize(system, samplePeriod);
  if (largestEntry(sampled.A) <= LIMITS.magnitude) return sampled;
  throw new InputError(field, String(samplePeriod), 'a period over which the state stays finite');
}

/** As + Bs Kb. Refuses a gain that does not stabilize the plant. */
export function closeLoop({ A, B }: DiscreteSystem, gain: Matrix, field: string): Matrix {
  const isStable = (law: Matrix): boolean => closedLoopRadius(A, B, law) < 1 - POLE_TOLERANCE;
  if (isStable(gain)) return add(A, multiply(B, gain));
  const pole = Number(closedLoopRadius(A, B, gain).toPrecision(6));
  const hint = isStable(scale(gain, -1)) ? ', such as its negative: the input is +gain * error' : '';
  throw new InputError(field, `a closed-loop pole of size ${pole}`, `a gain that stabilizes the sampled plant${hint}`);
}

/**
 * The predictor knows the input, so L1 adds no poles but the filter's, and cannot unsettle the nominal loop. It can
 * still do harm: when the plant moves much within one period, the estimate takes the wrong size or sign.
 */
function adaptationOf(design: DesignDescription, B: Matrix, sampled: DiscreteSystem, fieldOf: FieldOf): Matrix {
  const { l1, samplePeriod } = design;
  if (!l1) return zeros(B.shape[1], B.shape[0]);
  const inverse = pseudoInverse(B);
  const adaptation = scale(inverse, Math.exp(-l1.predictorGain * samplePeriod) / samplePeriod);
  if (!Number.isFinite(largestEntry(adaptation))) {
    throw new InputError(`${fieldOf('system')}.B`, `no entry above ${largestEntry(B)}`, 'entries that can be inverted');
  }
  const residual = spectralRadius(subtract(multiply(inverse, B), multiply(adaptation, sampled.B)));
  if (residual <= 1 + POLE_TOLERANCE) return adaptation;
  const found = `${samplePeriod}, at which L1 makes a constant disturbance ${residual.toPrecision(3)} times larger`;
  throw new InputError(fieldOf('samplePeriod'), found, "a period that is short against the plant's own motion");
}

/** Reads a description that has passed `designSchema`. */
export function readDesign(description: DesignDescription, fieldOf: FieldOf = (key) => key): Design {
  const { samplePeriod, l1 } = description;
  const system = readSystem(description.system, fieldOf('system'));
  const gain = readMatrix(description.gain, fieldOf('gain'), system.inputCount, system.stateCount);
  const sampled = sampleSystem(system, samplePeriod, fieldOf('samplePeriod'));
  return {
    system,
    gain,
    samplePeriod,
    sampled,
    closedLoop: closeLoop(sampled, gain, fieldOf('gain')),
    adaptation: adaptationOf(description, system.B, sampled, fieldOf),
    filterPole: l1 ? Math.exp(-l1.bandwidth * samplePeriod) : 0,
  };
}
