import * as z from 'zod';
import { bounded, nonNegative, numbers } from '../input/fields.js';
import type { MatrixLike, VectorLike } from '../math/read.js';

/** A shape in the obstacle's own frame: the obstacle is this shape, moved to the obstacle's position. */
export type ShapeDescription =
  | { type: 'circle' | 'ball'; radius: number }
  /** The points y with A y <= b. Rows need not be normalized, and the set need not be bounded. */
  | { type: 'polytope'; A: MatrixLike; b: VectorLike }
  /** Corners in order round the outline, in either direction. Those of a convex polygon may come in any order. */
  | { type: 'polygon'; vertices: MatrixLike }
  /** Side lengths of a box that is centred on the position and square to the axes. */
  | { type: 'box'; size: VectorLike }
  | { type: 'union'; shapes: readonly UnionMember[] }
  | CustomShape;

/** A shape turned by `angle` (anticlockwise, in the plane only), and then moved to `position` in the union's frame. */
export type UnionMember = ShapeDescription & { position?: VectorLike; angle?: number };

/** A user's own convex shape. Safety rests on `distance` being its true signed distance. */
export interface CustomShape {
  type: 'custom';
  /** Signed distance from the point to the shape, negative inside. */
  distance(point: Float64Array): number;
  /** The unit gradient of `distance` at the point. */
  gradient(point: Float64Array): ArrayLike<number>;
}

/** The most convex parts in a union, over all its members, and how deep unions may lie in unions. */
export const UNION_LIMITS = { parts: 2_000, nesting: 8 } as const;

const ball = z.strictObject({ type: z.enum(['circle', 'ball']), radius: nonNegative });
const polytope = z.strictObject({
  type: z.literal('polytope'),
  A: numbers<MatrixLike>(2, 'Outward normals, one row per face.'),
  b: numbers<VectorLike>(1, 'The shape is the points y with A y <= b.'),
});
const polygon = z.strictObject({
  type: z.literal('polygon'),
  vertices: numbers<MatrixLike>(2, 'Corners in order round the outline, or in any order if it is convex.'),
});
const box = z.strictObject({ type: z.literal('box'), size: numbers<VectorLike>(1, 'Side lengths.') });

const placement = {
  position: numbers<VectorLike>(1, "Where the member lies in the union's frame.").optional(),
  angle: bounded.optional(),
};
const member: z.ZodType<UnionMember> = z.lazy(() =>
  z.discriminatedUnion('type', [
    ball.extend(placement),
    polytope.extend(placement),
    polygon.extend(placement),
    box.extend(placement),
    union.extend(placement),
  ]),
);
const union = z.strictObject({ type: z.literal('union'), shapes: z.array(member).min(1).max(UNION_LIMITS.parts) });

/** The shapes that a file can hold. */
export const shapeSchema = z.discriminatedUnion('type', [ball, polytope, polygon, box, union]);

/** One level of a union, whose members may be custom shapes. */
export const openUnionSchema = union.extend({ shapes: z.array(z.unknown()).min(1).max(UNION_LIMITS.parts) });
export const placementSchema = z.object(placement);

const method = z.custom((value) => typeof value === 'function', 'a function');

/** Other keys are let through, as the shape may be an instance of the user's own class. */
export const customShapeSchema = z.object({ distance: method, gradient: method });
