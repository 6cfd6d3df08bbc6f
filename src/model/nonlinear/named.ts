import { Parameters } from '../parameters.js';
import type { NamedDescription, NonlinearDescription } from './description.js';

/** The parameters that divide. */
export const POSITIVE_PARAMETERS = ['wheelbase', 'mass'];

const IN_THE_PLANE = { position: ['x', 'y'], angles: ['heading'] };
const ROLLING = ['speed * cos(heading)', 'speed * sin(heading)'];

const MODELS: Record<NamedDescription['model'], NonlinearDescription> = {
  unicycle: {
    ...IN_THE_PLANE,
    states: ['x', 'y', 'heading'],
    inputs: ['speed', 'turn'],
    dynamics: [...ROLLING, 'turn'],
  },
  'differential-drive': {
    ...IN_THE_PLANE,
    states: ['x', 'y', 'heading', 'speed', 'turn'],
    inputs: ['acceleration', 'turnAcceleration'],
    dynamics: [...ROLLING, 'turn', 'acceleration', 'turnAcceleration'],
  },
  bicycle: {
    ...IN_THE_PLANE,
    states: ['x', 'y', 'heading', 'speed'],
    inputs: ['acceleration', 'steer'],
    parameters: { wheelbase: 2.7 },
    dynamics: [...ROLLING, 'speed * tan(steer) / wheelbase', 'acceleration'],
  },
  quadrotor: {
    states: ['x', 'y', 'z', 'vx', 'vy', 'vz', 'roll', 'pitch'],
    inputs: ['thrust', 'rollRate', 'pitchRate'],
    position: ['x', 'y', 'z'],
    parameters: { mass: 1, g: 9.81, drag: 0 },
    dynamics: [
      'vx',
      'vy',
      'vz',
      'thrust / mass * cos(roll) * sin(pitch) - drag * vx',
      '-(thrust / mass) * sin(roll) - drag * vy',
      'thrust / mass * cos(roll) * cos(pitch) - drag * vz - g',
      'rollRate',
      'pitchRate',
    ],
  },
};

/** A named model in formulas. */
export function spellOut({ model, parameters, ...rest }: NamedDescription, field: string): NonlinearDescription {
  const formulas = MODELS[model];
  new Parameters(formulas.parameters, POSITIVE_PARAMETERS).check(parameters, `${field}.parameters`);
  return { ...formulas, ...rest, parameters: { ...formulas.parameters, ...parameters } };
}
