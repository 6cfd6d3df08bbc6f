import { crossing, velocityNoise } from './scenario.js';

const { system, controller } = crossing({ system: { noise: velocityNoise(0.2) } });

/** A mass in the plane under kp = 9 and kd = 6, sampled at 1 kHz. */
export const BASELINE = { system, gain: controller.gain, samplePeriod: controller.samplePeriod };

export const WITH_L1 = { ...BASELINE, l1: controller.l1 };

/** Moves the mass on, in place, under a constant acceleration. */
export function moveMass(state, acceleration, time) {
  for (let axis = 0; axis < 2; axis++) {
    state[axis] += state[axis + 2] * time + (acceleration[axis] * time * time) / 2;
    state[axis + 2] += acceleration[axis] * time;
  }
}

/** The mass at rest, with the paper's settings and a stated bound on its uncertainty. */
export const MASS_SCENARIO = {
  version: 1,
  name: 'mass',
  duration: 1,
  system,
  uncertainty: { bounds: { drift: 3, diffusion: 0.2 } },
  reference: { type: 'goal', position: [0, 0] },
  planner: {
    dt: 0.02,
    horizon: 25,
    cost: { Q: [10, 10, 1, 1], R: 0.1 },
    inputLimits: { min: -15, max: 15 },
    risk: { beta: 0.05, radius: 0.04 },
  },
  controller: { ...controller, inputLimits: {} },
};
