import * as z from 'zod';
import { InputError } from '../input/errors.js';
import { nonNegative, numbers, positive } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { pseudoInverse, spectralRadius } from '../math/decompose.js';
import { type Matrix, add, largestEntry, multiply, scale, subtract, zeros } from '../math/matrix.js';
import { type MatrixLike, readMatrix } from '../math/read.js';
import { closedLoopRadius } from '../math/riccati.js';
import type { Dynamics } from './dynamics.js';
import { type LinearSystem, type SystemDescription, readDynamics, readSystem, systemSchema } from './system.js';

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

/** x+ = A x + B u, or the same for rates. */
export interface Slopes {
  readonly A: Matrix;
  readonly B: Matrix;
}

/** The tracking law, for any model. */
export interface Law {
  /** It steps by one sample period. */
  readonly model: Dynamics;
  readonly gain: Matrix;
  readonly samplePeriod: number;
  /** g, the share of a constant disturbance that L1 cancels. Zero without L1. */
  readonly cancelledShare: number;
  /** g Theta / Ts, which turns a prediction error into the estimate. A nonlinear model has no constant one. */
  readonly adaptation?: Matrix;
  /** b, the share of the compensation that outlasts one sample period. */
  readonly filterPole: number;
}

/** The law of a linear model, as a certificate needs it. */
export interface Design extends Law {
  readonly system: LinearSystem;
  /** As and Bs, over one sample period. */
  readonly sampled: Slopes;
  /** As + Bs Kb. */
  readonly closedLoop: Matrix;
  readonly adaptation: Matrix;
}

/** The path of one of the description's keys. */
type FieldOf = (key: keyof DesignDescription) => string;

/** The derivatives of a model's step, or of its rates. Those of a linear model are the same at every point. */
export function slopesOf(
  model: Dynamics,
  kind: 'linearize' | 'rates',
  state: Float64Array = new Float64Array(model.stateCount),
  input: Float64Array = new Float64Array(model.inputCount),
): Slopes {
  const [A, B] = [zeros(state.length, state.length), zeros(state.length, input.length)];
  model[kind](0, state, input, state.slice(), A.data, B.data);
  return { A, B };
}

/** Reads the model, and refuses a period over which it outgrows the range of numbers. */
export function sampleModel(
  { system, samplePeriod }: Pick<DesignDescription, 'system' | 'samplePeriod'>,
  fieldOf: FieldOf = (key) => key,
): Dynamics {
  const model = readDynamics(system, samplePeriod, fieldOf('system'));
  if (!model.isLinear || largestEntry(slopesOf(model, 'linearize').A) <= LIMITS.magnitude) return model;
  throw new InputError(fieldOf('samplePeriod'), String(samplePeriod), 'a period over which the state stays finite');
}

/** As + Bs Kb. Refuses a gain that does not stabilize the plant. A constant state needs no stabilizing. */
export function closeLoop({ A, B }: Slopes, gain: Matrix, field: string): Matrix {
  const radius = closedLoopRadius(A, B, gain);
  if (radius < 1 - POLE_TOLERANCE) return add(A, multiply(B, gain));
  const isNegated = closedLoopRadius(A, B, scale(gain, -1)) < 1 - POLE_TOLERANCE;
  const hint = isNegated ? ', such as its negative: the input is +gain * error' : '';
  const found = `a closed-loop pole of size ${Number(radius.toPrecision(6))}`;
  throw new InputError(field, found, `a gain that stabilizes the sampled plant${hint}`);
}

/** A nonlinear model's gain cannot be checked without an operating point. */
export function readGain(value: MatrixLike, field: string, model: Dynamics): Matrix {
  const gain = readMatrix(value, field, model.inputCount, model.stateCount);
  if (model.isLinear) closeLoop(slopesOf(model, 'linearize'), gain, field);
  return gain;
}

/**
 * The predictor knows the input, so L1 adds no poles but the filter's, and cannot unsettle the nominal loop. It can
 * still do harm: when the plant moves much within one period, the estimate takes the wrong size or sign.
 */
function adaptationOf(model: Dynamics, cancelledShare: number, fieldOf: FieldOf): Matrix {
  const { dt: samplePeriod } = model;
  if (cancelledShare === 0) return zeros(model.inputCount, model.stateCount);
  const [{ B }, sampled] = [slopesOf(model, 'rates'), slopesOf(model, 'linearize')];
  const inverse = pseudoInverse(B);
  const adaptation = scale(inverse, cancelledShare / samplePeriod);
  if (!Number.isFinite(largestEntry(adaptation))) {
    throw new InputError(`${fieldOf('system')}.B`, `no entry above ${largestEntry(B)}`, 'entries that can be inverted');
  }
  const residual = spectralRadius(subtract(multiply(inverse, B), multiply(adaptation, sampled.B)));
  if (residual <= 1 + POLE_TOLERANCE) return adaptation;
  const found = `${samplePeriod}, at which L1 makes a constant disturbance ${residual.toPrecision(3)} times larger`;
  throw new InputError(fieldOf('samplePeriod'), found, "a period that is short against the plant's own motion");
}

/** Reads a description that has passed `designSchema`. */
export function readLaw(
  description: DesignDescription,
  fieldOf: FieldOf = (key) => key,
  model: Dynamics = sampleModel(description, fieldOf),
): Law {
  const { samplePeriod, l1 } = description;
  const cancelledShare = l1 ? Math.exp(-l1.predictorGain * samplePeriod) : 0;
  return {
    model,
    gain: readGain(description.gain, fieldOf('gain'), model),
    samplePeriod,
    cancelledShare,
    adaptation: model.isLinear ? adaptationOf(model, cancelledShare, fieldOf) : undefined,
    filterPole: l1 ? Math.exp(-l1.bandwidth * samplePeriod) : 0,
  };
}

/** The same for a certificate, which is refused for any other model than a plain linear one. */
export function readDesign(description: DesignDescription, fieldOf: FieldOf = (key) => key): Design {
  const system = readSystem(description.system, fieldOf('system'), 'the certificates are proved for no other');
  const law = readLaw(description, fieldOf);
  const sampled = slopesOf(law.model, 'linearize');
  const closedLoop = add(sampled.A, multiply(sampled.B, law.gain));
  return { ...law, system, sampled, closedLoop, adaptation: law.adaptation as Matrix };
}
