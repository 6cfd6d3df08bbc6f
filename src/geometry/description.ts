import * as z from 'zod';
import { nonNegative, numbers } from '../input/fields.js';
import type { MatrixLike, VectorLike } from '../math/read.js';

/** A convex shape in the obstacle's own frame: the obstacle is this shape, moved to the obstacle's position. */
export type ShapeDescription =
  | { type: 'circle' | 'ball'; radius: number }
  /** The points y with A y <= b. Rows need not be normalized, and the set need not be bounded. */
  | { type: 'polytope'; A: MatrixLike; b: VectorLike }
  /** The corners of a convex polygon, in any order. */
  | { type: 'polygon'; vertices: MatrixLike }
  /** Side lengths of a box that is centred on the position and square to the axes. */
  | { type: 'box'; size: VectorLike }
  | CustomShape;

/** A user's own convex shape. Safety rests on `distance` being its true signed distance. */
export interface CustomShape {
  type: 'custom';
  /** Signed distance from the point to the shape, negative inside. */
  distance(point: Float64Array): number;
  /** The unit gradient of `distance` at the point. */
  gradient(point: Float64Array): ArrayLike<number>;
}

/** The shapes that a file can hold. */
export const storedShapeSchemas = [
  z.strictObject({ type: z.enum(['circle', 'ball']), radius: nonNegative }),
  z.strictObject({
    type: z.literal('polytope'),
    A: numbers<MatrixLike>(2, 'Outward normals, one row per face.'),
    b: numbers<VectorLike>(1, 'The shape is the points y with A y <= b.'),
  }),
  z.strictObject({ type: z.literal('polygon'), vertices: numbers<MatrixLike>(2, 'Corners of a convex polygon.') }),
  z.strictObject({ type: z.literal('box'), size: numbers<VectorLike>(1, 'Side lengths.') }),
] as const;

export const shapeSchema = z.discriminatedUnion('type', storedShapeSchemas);

const method = z.custom((value) => typeof value === 'function', 'a function');

/** Other keys are let through, as the shape may be an instance of the user's own class. */
export const customShapeSchema = z.object({ distance: method, gradient: method });
