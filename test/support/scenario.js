import { PLANAR_MASS } from '../../dist/model/planar-mass.js';

/** A planar double integrator that crosses in a straight line at 1 m/s, with nothing in its way and no noise. */
export function crossing({ planner, controller, system, ...rest } = {}) {
  return {
    version: 1,
    name: 'crossing',
    duration: 1,
    system: { ...structuredClone(PLANAR_MASS), ...system },
    reference: { type: 'curve', velocity: [1, 0] },
    planner: {
      dt: 0.05,
      horizon: 10,
      cost: { Q: [10, 10, 1, 1], R: 0.1, Qf: 'riccati' },
      risk: { beta: 0.1, radius: 0.02, samples: 10 },
      ...planner,
    },
    controller: {
      gain: [
        [-9, 0, -6, 0],
        [0, -9, 0, -6],
      ],
      samplePeriod: 0.001,
      l1: { bandwidth: 50, predictorGain: 100 },
      ...controller,
    },
    ...rest,
  };
}

/** Noise of that size on each velocity. */
export function velocityNoise(size) {
  return [
    [0, 0],
    [0, 0],
    [size, 0],
    [0, size],
  ];
}

export function circle(radius, position, rest) {
  return { shape: { type: 'circle', radius }, position, ...rest };
}
