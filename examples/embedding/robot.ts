import type { PlanRequest, PlannerOptions } from 'drp-l1ac';

/** A point mass in the plane, with the state (x, y, vx, vy). */
// prettier-ignore
export const options: PlannerOptions = {
  system: {
    A: [[0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]],
    B: [[0, 0], [0, 0], [1, 0], [0, 1]],
    position: [[1, 0, 0, 0], [0, 1, 0, 0]],
  },
  dt: 0.1,
  horizon: 25,
  cost: { Q: [10, 10, 1, 1], R: 0.1 },
  inputLimits: { min: -8, max: 8 },
  risk: { beta: 0.05, radius: 0.04 },
};

export const request: PlanRequest = {
  state: [0, 0, 0, 0],
  reference: { goal: [5, 0] },
  obstacles: [{ shape: { type: 'circle', radius: 0.6 }, position: [2.5, 0.2], noise: 0.1 }],
};
