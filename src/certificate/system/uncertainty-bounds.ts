import * as z from 'zod';
import { nonNegative, numbers } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { type Matrix, identity } from '../../math/matrix.js';
import { type MatrixLike, checkCount, readMatrix } from '../../math/read.js';

/** |Lambda_mu| <= drift + driftGrowth |S x|, and |Lambda_sigma|_F <= diffusion + diffusionGrowth |S x|. */
export interface UncertaintyBounds {
  drift: number;
  /** This and both growth rates are 0 by default. */
  diffusion?: number;
  driftGrowth?: number;
  diffusionGrowth?: number;
  /** S, of n columns, such as the rows that pick the velocity for a drag. The identity by default. */
  growsWith?: MatrixLike;
}

export const uncertaintyBoundsSchema = z.strictObject({
  drift: nonNegative,
  diffusion: nonNegative.optional(),
  driftGrowth: nonNegative.optional(),
  diffusionGrowth: nonNegative.optional(),
  growsWith: numbers<MatrixLike>(2, 'S in the bound drift + driftGrowth |S x|. The identity by default.').optional(),
}) satisfies z.ZodType<UncertaintyBounds>;

export interface Bounds extends Required<Omit<UncertaintyBounds, 'growsWith'>> {
  readonly growsWith: Matrix;
}

/** Reads a description that has passed `uncertaintyBoundsSchema`. */
export function readUncertaintyBounds(description: UncertaintyBounds, field: string, stateCount: number): Bounds {
  const { drift, diffusion = 0, driftGrowth = 0, diffusionGrowth = 0 } = description;
  const growsWith =
    description.growsWith === undefined
      ? identity(stateCount)
      : readMatrix(description.growsWith, `${field}.growsWith`, undefined, stateCount);
  checkCount(growsWith.shape[0], LIMITS.states, `${field}.growsWith`, 'rows');
  return { drift, diffusion, driftGrowth, diffusionGrowth, growsWith };
}

export function grows(bounds: Bounds): boolean {
  return bounds.driftGrowth > 0 || bounds.diffusionGrowth > 0;
}
