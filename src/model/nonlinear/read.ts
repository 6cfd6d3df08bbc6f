import { InputError, describe } from '../../input/errors.js';
import { asList } from '../../input/fields.js';
import { tabulate } from '../../math/matrix.js';
import { checkCount } from '../../math/read.js';
import { Parameters } from '../parameters.js';
import { readNoise, stateIndices } from '../states.js';
import { MODEL_LIMITS, type NamedDescription, type NonlinearDescription } from './description.js';
import { readFormulas } from './formula-map.js';
import { FunctionMap } from './function-map.js';
import { POSITIVE_PARAMETERS, spellOut } from './named.js';
import type { NonlinearModel } from './nonlinear-dynamics.js';

function checkDistinct(groups: Record<string, readonly string[]>, field: string): void {
  const groupOf = new Map<string, string>();
  for (const [group, names] of Object.entries(groups)) {
    for (const name of names) {
      const first = groupOf.get(name);
      if (first)
        throw new InputError(`${field}.${group}`, `${describe(name)}, which ${first} has already`, 'a new name');
      groupOf.set(name, group);
    }
  }
}

/** Reads a description that has passed its schema. */
export function readNonlinearModel(given: NonlinearDescription | NamedDescription, field: string): NonlinearModel {
  const isNamed = 'model' in given;
  const description = isNamed ? spellOut(given, field) : given;
  const { dynamics, jacobian, discrete: isDiscrete = false, substeps = 1 } = description;
  const names = { states: asList(description.states), inputs: asList(description.inputs) };
  for (const key of ['states', 'inputs', 'position'] as const) {
    if (asList(description[key]).length === 0)
      throw new InputError(`${field}.${key}`, 'an empty list', 'at least 1 entry');
  }
  const parameters = new Parameters(description.parameters, isNamed ? POSITIVE_PARAMETERS : []);
  checkCount(parameters.names.length, MODEL_LIMITS.parameters, `${field}.parameters`, 'parameters');
  checkDistinct({ ...names, parameters: parameters.names }, field);
  if (jacobian && typeof dynamics !== 'function') {
    throw new InputError(`${field}.jacobian`, 'a function', 'none, as formulas are differentiated exactly');
  }
  if (isDiscrete && substeps > 1)
    throw new InputError(`${field}.substeps`, String(substeps), 'none, as the model is discrete');
  const states = { stateCount: names.states.length, stateNames: names.states };
  const axes = stateIndices(states, description.position, `${field}.position`);
  const angles = stateIndices(states, description.angles, `${field}.angles`);
  return {
    stateNames: names.states,
    inputNames: names.inputs,
    position: tabulate(axes.length, states.stateCount, (axis, i) => Number(axes[axis] === i)),
    angles,
    noise: readNoise(description.noise, `${field}.noise`, states.stateCount),
    isDiscrete,
    substeps,
    parameters,
    map:
      typeof dynamics === 'function'
        ? new FunctionMap(dynamics, jacobian, names, parameters, isDiscrete ? angles : [], field)
        : readFormulas(asList(dynamics), names, parameters, field),
  };
}
