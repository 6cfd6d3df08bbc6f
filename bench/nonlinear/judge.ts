import { readDynamics } from '../../src/model/system.js';
import { Plant } from '../check/plant.js';
import type { Model, NonlinearSystem, Rows } from '../check/problem.js';
import { SafetyCheck } from '../check/safety.js';
import type { Problem } from './problems.js';
import type { Driver } from './vehicles.js';

/** The model as the check reads it. The package evaluates the formulas, and the check integrates them itself. */
export function plainModel(planner: Driver): Model<NonlinearSystem> {
  const { system } = planner;
  const model = readDynamics(system, planner.dt, 'system');
  const rates = new Float64Array(model.stateCount);
  const dynamics: NonlinearSystem['dynamics'] = (state, input) => {
    model.rates(0, Float64Array.from(state), Float64Array.from(input), rates);
    return Array.from(rates);
  };
  return { ...planner, system: { dynamics, position: system.position.map((name) => system.states.indexOf(name)) } };
}

function weighted(weights: number[], values: number[], targets: number[], isAngle: boolean[] = []): number {
  return weights.reduce((sum, weight, i) => {
    const error = values[i] - targets[i];
    return sum + weight * (isAngle[i] ? Math.atan2(Math.sin(error), Math.cos(error)) : error) ** 2;
  }, 0);
}

/** The cost of some inputs, whoever found them, or infinity if they are not safe. */
export function safeCost({ planner, request }: Problem, inputs: Rows): number {
  const model = plainModel(planner);
  if (!new SafetyCheck(model).isSafe(request, inputs)) return Infinity;
  const { system, cost: weights } = planner;
  const { reference } = request;
  const isAngle = system.states.map((name) => system.angles?.includes(name) ?? false);
  const plant = new Plant(model);
  let { state } = request;
  let cost = 0;
  inputs.forEach((input, stage) => {
    cost +=
      weighted(weights.Q, state, reference.states[stage], isAngle) +
      weighted(weights.R, input, reference.inputs[stage]);
    state = plant.next(state, input);
  });
  return cost + weighted(weights.Qf, state, reference.states[inputs.length], isAngle);
}
