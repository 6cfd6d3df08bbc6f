import * as z from 'zod';
import { InputError } from '../../input/errors.js';
import { nonNegative, numbers, wassersteinOrder } from '../../input/fields.js';
import { parse } from '../../input/schema.js';
import { type Matrix, identity, multiply } from '../../math/matrix.js';
import { type VectorLike, readVector } from '../../math/read.js';
import {
  type AdaptiveState,
  type Design,
  type DesignDescription,
  designSchema,
  readDesign,
} from '../../model/design.js';
import { laterReadout, loopSize, readout } from './error-loop.js';
import { ForcingModel } from './forcing.js';
import { Response, integrator } from './error-response.js';
import { type UncertaintyBounds, grows, readUncertaintyBounds, uncertaintyBoundsSchema } from './uncertainty-bounds.js';

/** Sample periods times the entries of the loop's state: it caps memory, and the time at a few seconds. */
const MOST_ENTRIES = 20_000_000;
/** Times are resolved to this many parts of a sample period, so that 0.3 / 0.001 counts as whole. */
const PARTS = 2 ** 30;

export interface SystemRadiusOptions extends DesignDescription {
  uncertainty: UncertaintyBounds;
  /** p, for the Wasserstein distance of order 2p. 1 by default. */
  order?: number;
  /** What the distance is measured on. The position by default. */
  of?: 'position' | 'state';
  /** L1's state at time 0, from `controller.adaptiveState()`. By default that of a new controller. */
  adaptiveState?: AdaptiveState<VectorLike>;
  /** The largest |S x| along the reference. Needed when the uncertainty grows with the state. */
  nominalSize?: number;
}

const perInput = numbers<VectorLike>(1, 'One entry per input.');

const systemRadiusSchema = designSchema.extend({
  uncertainty: uncertaintyBoundsSchema,
  order: wassersteinOrder.optional(),
  of: z.enum(['position', 'state']).optional(),
  adaptiveState: z.strictObject({ compensation: perInput, estimate: perInput }).optional(),
  nominalSize: nonNegative.optional(),
}) satisfies z.ZodType<SystemRadiusOptions>;

/** The most sample periods that a certificate may cover. */
function mostSteps(design: Design): number {
  return Math.floor(MOST_ENTRIES / loopSize(design));
}

/** Groups the times by how far past a sample they fall, since each such offset needs a pass of its own. */
function readTimes(times: VectorLike, design: Design): Map<number, { index: number; steps: number }[]> {
  const groups = new Map<number, { index: number; steps: number }[]>();
  readVector(times, 'times').forEach((time, index) => {
    const periods = Math.round((time / design.samplePeriod) * PARTS) / PARTS;
    if (time < 0 || periods > mostSteps(design)) {
      const expected = `0 to ${mostSteps(design) * design.samplePeriod} seconds`;
      throw new InputError(`times[${index}]`, String(time), expected);
    }
    const steps = Math.floor(periods);
    const group = groups.get(periods - steps) ?? [];
    group.push({ index, steps });
    groups.set(periods - steps, group);
  });
  return groups;
}

function latest(group: readonly { steps: number }[]): number {
  return group.reduce((most, { steps }) => Math.max(most, steps), 0);
}

/** The response of `map` times the distance from the nominal system, `offset` seconds past a sample. */
export function errorResponse(design: Design, map: Matrix, steps: number, offset = 0): Response {
  if (offset === 0) return new Response(design, readout(design, map), 'nominal', steps);
  const partial = integrator(design, offset, map.shape[0])(map.data, new Float64Array(map.size));
  return new Response(design, multiply(map, laterReadout(design, offset)), 'nominal', steps, partial);
}

/**
 * rho_x at each of the times: a bound on the Wasserstein distance between the true system under this design and the
 * nominal system under its baseline law, from a common state. It assumes matched uncertainty and no saturation.
 */
export function systemRadius(options: SystemRadiusOptions, times: VectorLike): number[] {
  const { order = 1, of, adaptiveState, nominalSize, ...checked } = parse(systemRadiusSchema, options, '');
  const design = readDesign(checked);
  const { stateCount, inputCount, position } = design.system;
  const bounds = readUncertaintyBounds(checked.uncertainty, 'uncertainty', stateCount);
  if (grows(bounds) && nominalSize === undefined) {
    throw new InputError(
      'nominalSize',
      'nothing',
      "a bound on the reference's size, since the uncertainty grows with it",
    );
  }
  const start = adaptiveState && {
    compensation: readVector(adaptiveState.compensation, 'adaptiveState.compensation', inputCount),
    estimate: readVector(adaptiveState.estimate, 'adaptiveState.estimate', inputCount),
  };
  const groups = readTimes(times, design);
  const passes = [...groups.values()].map(latest);
  const totalSteps = passes.reduce((sum, steps) => sum + steps + 1, 0);
  if (totalSteps > mostSteps(design) + 1) {
    throw new InputError('times', `${groups.size} different offsets from the samples`, 'fewer, or earlier times');
  }

  const lastStep = passes.reduce((most, steps) => Math.max(most, steps), 0);
  const forcing = new ForcingModel(design, bounds, order, lastStep).from(start, nominalSize ?? 0);
  const map = of === 'state' ? identity(stateCount) : position;
  const radii: number[] = [];
  for (const [offset, group] of groups) {
    const response = errorResponse(design, map, latest(group), offset * design.samplePeriod);
    for (const { index, steps } of group) radii[index] = response.after(steps, forcing);
  }
  return radii;
}
