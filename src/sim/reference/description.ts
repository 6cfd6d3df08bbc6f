import * as z from 'zod';
import { numbers, positive } from '../../input/fields.js';
import type { MatrixLike, VectorLike } from '../../math/read.js';

/**
 * On each axis, `centre + velocity t + (amplitude + growth t) sin(frequency t + phase)`: lines, circles, Lissajous
 * figures, spirals and helices. Every part is one number per axis, or one for all, and 0 by default.
 */
export interface Curve {
  type: 'curve';
  centre?: VectorLike;
  velocity?: VectorLike;
  amplitude?: VectorLike;
  growth?: VectorLike;
  /** Radians per second. */
  frequency?: VectorLike;
  phase?: VectorLike;
}

/** A place to come to rest at. */
export interface Goal {
  type: 'goal';
  position: VectorLike;
  /** With it, the planner finds a route round the map and the fixed obstacles, and follows that at up to this speed. */
  speed?: number;
  /** Positions that the route passes first. */
  waypoints?: MatrixLike;
  /** The distance within which the robot has arrived. */
  tolerance?: number;
}

/** What the robot should follow. Tables are joined by straight lines, and rest at their ends. */
export type ReferenceDescription =
  | Curve
  | Goal
  | { type: 'waypoints'; times: VectorLike; positions: MatrixLike; tolerance?: number }
  | { type: 'states'; times: VectorLike; states: MatrixLike; inputs?: MatrixLike };

const perAxis = (description: string): z.ZodOptional<z.ZodCustom<VectorLike, VectorLike>> =>
  numbers<VectorLike>(1, `${description} One per axis, or one for all.`).optional();
const times = numbers<VectorLike>(1, 'Rising times, in seconds.');

export const referenceDescriptionSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('curve'),
    centre: perAxis('The centre at time 0.'),
    velocity: perAxis('The velocity of the centre.'),
    amplitude: perAxis('The amplitude at time 0.'),
    growth: perAxis('The growth of the amplitude, per second.'),
    frequency: perAxis('Radians per second.'),
    phase: perAxis('Radians.'),
  }),
  z.strictObject({
    type: z.literal('goal'),
    position: numbers<VectorLike>(1, 'Where to come to rest.'),
    speed: positive.optional(),
    waypoints: numbers<MatrixLike>(2, 'Positions that the route passes first.').optional(),
    tolerance: positive.optional(),
  }),
  z.strictObject({
    type: z.literal('waypoints'),
    times,
    positions: numbers<MatrixLike>(2, 'One position per time.'),
    tolerance: positive.optional(),
  }),
  z.strictObject({
    type: z.literal('states'),
    times,
    states: numbers<MatrixLike>(2, 'One state per time.'),
    inputs: numbers<MatrixLike>(2, 'One input per time.').optional(),
  }),
]) satisfies z.ZodType<ReferenceDescription>;
