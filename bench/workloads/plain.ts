// A user's file may write numbers in many forms. These functions bring it to the one form that the check reads.
import type { ShapeDescription } from '../../src/geometry/description.js';
import { asList } from '../../src/input/fields.js';
import { toNested } from '../../src/math/matrix.js';
import { readEach, readMatrix, readRange, readVector } from '../../src/math/read.js';
import { readSystem } from '../../src/model/system.js';
import type { PlannerOptions, SetLimits } from '../../src/planner/request/options.js';
import type { Planner } from '../../src/planner/request/plan.js';
import type { PlanRequest, SamplesLike } from '../../src/planner/request/request.js';
import type { Box, Model, Rows, Shape } from '../check/problem.js';
import { SafetyCheck } from '../check/safety.js';

function plainBox(limits: SetLimits | undefined, length: number): Box {
  const { min, max } = readRange(limits, 'limits', length);
  return { min: [...min], max: [...max] };
}

function plainModel(options: PlannerOptions, request: PlanRequest): Model {
  const { A, B, position, stateCount, inputCount } = readSystem(options.system, 'system');
  return {
    ...options,
    system: { A: toNested(A), B: toNested(B), position: toNested(position) },
    inputLimits: plainBox(options.inputLimits, inputCount),
    stateLimits: plainBox(options.stateLimits, stateCount),
    risk: { ...options.risk, radius: [...readEach(request.radius ?? options.risk.radius, 'radius', options.horizon)] },
  };
}

function plainShape(shape: ShapeDescription, dimension: number): Shape {
  switch (shape.type) {
    case 'polytope':
      return {
        ...shape,
        A: toNested(readMatrix(shape.A, 'A', undefined, dimension)),
        b: [...readVector(shape.b, 'b')],
      };
    case 'polygon':
      return { ...shape, vertices: toNested(readMatrix(shape.vertices, 'vertices')) };
    case 'box':
      return { ...shape, size: [...readEach(shape.size, 'size', dimension)] };
    case 'union':
      throw new Error('The independent check does not take a union.');
    case 'custom':
      throw new Error('A file cannot hold a custom shape.');
    default:
      return shape;
  }
}

function plainSamples(samples: SamplesLike, horizon: number, dimension: number): Rows[] {
  const flat = (Array.isArray(samples) ? samples.flat(2) : Array.from(samples as Float64Array)) as number[];
  const count = flat.length / horizon / dimension;
  const sample = (index: number): number[] => flat.slice(index * dimension, (index + 1) * dimension);
  return Array.from({ length: horizon }, (_, stage) =>
    Array.from({ length: count }, (_, s) => sample(stage * count + s)),
  );
}

/**
 * The independent check for plans that answer a request. Null where the planner draws samples that the check cannot
 * see: for an obstacle that brings none, or when it draws its own anew at each call.
 */
export function judgeFor(
  options: PlannerOptions,
  planner: Planner,
  request: PlanRequest,
): ((inputs: Rows) => boolean) | null {
  if (options.risk.redraw) return null;
  const model = plainModel(options, request);
  const dimension = model.system.position.length;
  const obstacles = [];
  for (const { shape, samples } of asList(request.obstacles)) {
    if (samples === undefined) return null;
    obstacles.push({ shape: plainShape(shape, dimension), samples: plainSamples(samples, model.horizon, dimension) });
  }
  const situation = { state: [...readVector(request.state, 'state')], obstacles };
  const drawn = new Map(obstacles.map(({ samples: [{ length }] }) => [length, planner.positionSamples(length)]));
  const check = new SafetyCheck(model, (count) => drawn.get(count) as Rows[]);
  return (inputs) => check.isSafe(situation, inputs);
}
