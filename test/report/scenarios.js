// Short scenarios that between them have every dimension, shape and ending that a page must cope with.

function pointMass(dimension) {
  const eye = (rows, columns, shift) =>
    Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => Number(j - i === shift)));
  const states = 2 * dimension;
  return {
    A: eye(states, states, dimension),
    B: eye(states, dimension, -dimension),
    position: eye(dimension, states, 0),
  };
}

/** From `start` along the first axis for 4 units, with a constant drift. */
function straight(name, start, obstacles, { unit = 1, drift = 2, ...rest } = {}) {
  return {
    version: 1,
    name,
    duration: 2,
    system: pointMass(start.length),
    uncertainty: { drift: { type: 'constant', amplitude: start.map(() => drift * unit) } },
    reference: { type: 'curve', centre: start, velocity: start.map((_, axis) => (axis === 0 ? 2 * unit : 0)) },
    obstacles,
    planner: {
      dt: 0.05,
      horizon: 12,
      cost: { Q: 10, R: 0.1 },
      inputLimits: { min: -15 * unit, max: 15 * unit },
      risk: { beta: 0.1, radius: 0.05 * unit, samples: 20 },
      backoff: { perStage: 0.02 * unit, stages: 5 },
    },
    controller: {
      samplePeriod: 0.005,
      l1: { bandwidth: 30, predictorGain: 10 },
      inputLimits: { min: -30 * unit, max: 30 * unit },
    },
    ...rest,
  };
}

const circle = (radius) => ({ type: 'circle', radius });

export const MARKUP = '</script><img src=x onerror="document.title=1"> & <!-- \u0007';

export const SCENARIOS = {
  plane: straight(
    'plane',
    [0, 0],
    [
      { shape: circle(0.4), position: [2, 0.1], noise: 0.3 },
      {
        shape: {
          type: 'polygon',
          vertices: [
            [0, 0],
            [0.6, 0],
            [0, 0.5],
          ],
        },
        position: [3, 1.6],
        velocity: [0, -0.3],
      },
      { shape: { type: 'polytope', A: [[0, 1]], b: [0] }, position: [0, -1.2] },
    ],
  ),
  line: straight('line', [0], [{ shape: { type: 'box', size: [0.6] }, position: [2], velocity: [1], noise: 0.3 }]),
  space: straight(
    'space',
    [0, 0, 0],
    [
      { shape: circle(4e-4), position: [2e-3, 1e-4, 0], noise: 3e-4 },
      { shape: { type: 'box', size: [5e-4, 5e-4, 1e-3] }, position: [3.5e-3, 1e-3, 3e-4] },
      { shape: { type: 'polytope', A: [[0, 0, 1]], b: [0] }, position: [0, 0, -1e-3] },
    ],
    { unit: 1e-3, units: { length: 'km' } },
  ),
  map: straight('map', [5e5, 4e6], [{ shape: circle(0.4), position: [5e5 + 2, 4e6 + 0.1], noise: 0.3 }]),
  empty: straight('empty', [0, 0], []),
  diverging: straight('diverging', [0, 0], [{ shape: circle(0.4), position: [2, 0.1] }], {
    uncertainty: { drift: { type: 'linear', amplitude: [40, 40], state: [0, 0, 1, 0] } },
  }),
  markup: straight(MARKUP, [0, 0], [{ shape: circle(0.4), position: [2, 0.1] }], {
    description: MARKUP,
    units: { length: '<img src=x>', time: '</script><b>' },
  }),
};
