import * as z from 'zod';
import { bounded, nonNegative, numbers, oneOrMany } from '../input/fields.js';
import type { MatrixLike, VectorLike } from '../math/read.js';
import { type UncertaintyBounds, uncertaintyBoundsSchema } from '../certificate/system/uncertainty-bounds.js';

const MOST_TERMS = 50;

/**
 * `amplitude * f(state' x + frequency t + phase)`, where f is 1, the identity, sin or tanh.
 * A random phase is drawn once per run, from 0 to 2 pi.
 */
export type UncertaintyTerm =
  | { type: 'constant'; amplitude: MatrixLike }
  | { type: 'linear'; amplitude: MatrixLike; state: VectorLike }
  | { type: 'sin' | 'tanh'; amplitude: MatrixLike; state?: VectorLike; frequency?: number; phase?: number | 'random' };

/** What the true system adds to the model: dX = (A X + B (U + drift) + disturbance) dt + (noise + B diffusion) dW. */
export interface UncertaintyDescription {
  /** Lambda_mu, as a sum. Each amplitude has one entry per input. */
  drift?: UncertaintyTerm | readonly UncertaintyTerm[];
  /** Lambda_sigma, as a sum. Each amplitude has one row per input, and one column per column of `system.noise`. */
  diffusion?: UncertaintyTerm | readonly UncertaintyTerm[];
  /** Added to the state's rate, whether an input can match it or not. Each amplitude has one entry per state. */
  disturbance?: UncertaintyTerm | readonly UncertaintyTerm[];
  /** The true values of some of a nonlinear model's parameters. */
  parameters?: Record<string, number>;
  /** Multiplies the three sums. 1 by default. */
  strength?: number;
  /** What the certificate assumes, whatever the strength. By default, bounds that follow from the terms. */
  bounds?: UncertaintyBounds;
}

const amplitude = numbers<MatrixLike>(
  2,
  'Per input for a drift, per state for a disturbance, and inputs x noise columns for a diffusion.',
);
const state = numbers<VectorLike>(1, "The argument's coefficients on the state.");

const termsSchema = oneOrMany(
  z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('constant'), amplitude }),
    z.strictObject({ type: z.literal('linear'), amplitude, state }),
    z.strictObject({
      type: z.enum(['sin', 'tanh']),
      amplitude,
      state: state.optional(),
      frequency: bounded.optional(),
      phase: z.union([bounded, z.literal('random')]).optional(),
    }),
  ]),
  MOST_TERMS,
);

export const uncertaintyDescriptionSchema = z.strictObject({
  drift: termsSchema.optional(),
  diffusion: termsSchema.optional(),
  disturbance: termsSchema.optional(),
  parameters: z.record(z.string(), bounded).optional(),
  strength: nonNegative.optional(),
  bounds: uncertaintyBoundsSchema.optional(),
}) satisfies z.ZodType<UncertaintyDescription>;
