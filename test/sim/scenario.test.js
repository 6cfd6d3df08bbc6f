import t from 'tap';
import { InputError } from '../../dist/input/errors.js';
import { simulate } from '../../dist/sim/simulate.js';
import { circle, crossing } from '../support/scenario.js';

const rows = [
  [0, 0],
  [1, 1],
];
const manySamples = { horizon: 1000, risk: { beta: 0.1, radius: 0.1, samples: 100_000 } };

const FAULTS = [
  [{ version: 2 }, /^version: found 2, expected 1/],
  [{ obstacle: [] }, /^obstacle: found an unknown key, expected "obstacles"/],
  [{ duration: 1e9 }, /^duration: found 20000000000 planning steps, expected at most/],
  [{ start: [0, 0] }, /^start: found a list of 2, expected a list of 4/],
  [{ system: { B: [[1, 0]] } }, /^system\.B: found a 1 x 2 matrix/],
  [{ controller: { samplePeriod: 0.03 } }, /^controller\.samplePeriod: found 0\.03, expected planner\.dt/],
  [{ controller: { samplePeriod: 1 } }, /^controller\.samplePeriod: found 1,/],
  [{ controller: { samplePeriod: 1e-12 } }, /^controller\.samplePeriod: found \d+ controller steps/],
  [
    {
      controller: {
        gain: [
          [9, 0, 6, 0],
          [0, 9, 0, 6],
        ],
      },
    },
    /^controller\.gain: .* a gain that stabilizes/,
  ],
  [{ controller: { gain: undefined }, planner: { cost: { Q: 0, R: 1 } } }, /^controller\.gain: found nothing/],
  [{ controller: { inputLimits: { min: 2, max: 1 } } }, /^controller\.inputLimits\.min\[0\]: found 2/],
  [{ planner: { inputLimits: { min: 2, max: 1 } } }, /^planner\.inputLimits\.min\[0\]: found 2/],
  [{ planner: { cost: { Q: 1, R: 0 } } }, /^planner\.cost\.R: /],
  [{ planner: { risk: { beta: 0.1, radius: 0 } } }, /^planner\.risk\.radius/],
  [{ planner: manySamples, obstacles: circle(1, [5, 5]) }, /^obstacles: found 200000000 sample coordinates/],
  [{ obstacles: [circle(1, [5, NaN])] }, /^obstacles\[0\]\.position\[1\]: found NaN/],
  [{ obstacles: [circle(1, [5, 5], { noise: -1 })] }, /^obstacles\[0\]\.noise: found -1/],
  [{ obstacles: [{ shape: { type: 'box', size: [1, 1, 1] }, position: [5, 5] }] }, /^obstacles\[0\]\.shape\.size/],
  [{ uncertainty: { drift: { type: 'constant', amplitude: [1, 2, 3] } } }, /^uncertainty\.drift\[0\]\.amplitude/],
  [{ uncertainty: { drift: [{ type: 'cos', amplitude: [1, 2] }] } }, /^uncertainty\.drift\[0\]\.type: found "cos"/],
  [
    { uncertainty: { disturbance: { type: 'constant', amplitude: [1, 2] } } },
    /^uncertainty\.disturbance\[0\]\.amplitude/,
  ],
  [{ uncertainty: { parameters: { mass: 2 } } }, /^uncertainty\.parameters/],
  [{ delay: 100 }, /^delay: found 100000 sample periods/],
  [{ actuatorLag: [0, -1] }, /^actuatorLag\[1\]: found -1/],
  [{ measurementNoise: [1, 1] }, /^measurementNoise: found a list of 2/],
  [{ lidar: { range: 1000, resolution: 0.01 } }, /^lidar\.range: found 1000/],
  [{ map: { resolution: 1, cells: [[0], [0, 1]] } }, /^map\.cells\[1\]/],
  [{ reference: { type: 'goal', position: [1, 1], waypoints: rows } }, /^reference\.speed: found nothing/],
  [{ reference: { type: 'waypoints', times: [1, 1], positions: rows } }, /^reference\.times\[1\]: found 1/],
  [{ reference: { type: 'waypoints', times: [0, 1, 2], positions: rows } }, /^reference\.positions: found a 2 x 2/],
];

t.test('a faulty scenario is refused with the path of the field', async (t) => {
  for (const [change, message] of FAULTS) {
    const error = await simulate(crossing(change)).catch((thrown) => thrown);
    t.ok(error instanceof InputError);
    t.match(error.message, message);
  }
});

t.test('faulty options are refused', async (t) => {
  await t.rejects(simulate(crossing(), { method: 'L1' }), { field: 'options.method' });
  await t.rejects(simulate(crossing(), { seed: 0.5 }), { field: 'options.seed' });
});

t.test('a system with one state may be written in plain numbers', async (t) => {
  const result = await simulate({
    version: 1,
    name: 'line',
    duration: 1,
    system: { A: 0, B: 1, position: 1 },
    start: 0,
    reference: { type: 'goal', position: 5 },
    obstacles: { shape: { type: 'box', size: 2 }, position: 2 },
    planner: {
      dt: 0.1,
      horizon: 5,
      cost: { Q: 1, R: 0.01 },
      risk: { beta: 0.25, radius: 0.1 },
      inputLimits: { min: -2, max: 2 },
    },
    controller: { samplePeriod: 0.01, l1: { bandwidth: 10, predictorGain: 1 } },
  });
  t.equal(result.failed, false);
  t.ok(Math.abs(result.clearance - (Math.SQRT2 * 0.1) / 0.5) < 1e-3, 'it stops tau short of the wall');
});
