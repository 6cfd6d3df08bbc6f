import t from 'tap';
import { circle, fly, planOnce, range } from '../support/planning.js';
import { VEHICLES, checkOf, vehicle } from '../support/vehicles.js';

const LONG = { shape: { type: 'box', size: [1.6, 0.4] }, heading: 'heading' };
const risk = { beta: 0.1, radius: 0.01 };
/** A wall across x = 3, with a door of 0.8 m. */
const door = (middle) =>
  [1, -1].map((side) => ({ shape: { type: 'box', size: [0.1, 6] }, position: [3, middle + 3.4 * side] }));

t.test('a long robot goes through a door that its enclosing circle does not fit', async (t) => {
  const trips = [
    ['unicycle', [1, 0.2, Math.PI / 2], 0],
    ['differential-drive', [0, -1, 0.9], 0],
    ['bicycle', [0, 0, 0], 0.6],
  ];
  for (const [model, pose, middle] of trips) {
    const start = VEHICLES[model].Q.map((_, i) => pose[i] ?? 0);
    const task = () => ({ reference: { goal: [6, 0] }, obstacles: door(middle) });
    const options = vehicle(model, { horizon: 20, footprint: LONG, risk });
    const steps = await fly(options, start, 30, task);
    const check = checkOf(model, options);
    t.ok(steps.every(({ plan }) => plan.status === 'optimal'));
    t.ok(steps.every(({ request, plan }, i) => i % 3 > 0 || check.isSafe(request, plan.inputs)));
    t.ok(Math.hypot(steps.at(-1).state[0] - 6, steps.at(-1).state[1]) < 0.2, `the ${model} arrives`);
    const round = await fly(vehicle(model, { robotRadius: Math.hypot(0.8, 0.2), risk }), start, 15, task);
    t.ok(round.every(({ state }) => state[0] < 3));
  }
});

t.test('a turn on the spot does not sweep the body through a post between two stages', async (t) => {
  const options = vehicle('unicycle', {
    dt: 0.6,
    horizon: 4,
    cost: { Q: [10, 10, 10], R: 0.01 },
    inputLimits: { min: [0, -2.5], max: [0, 2.5] },
    footprint: LONG,
    risk,
  });
  const request = {
    state: [0, 0, 0],
    reference: { states: range(5, () => [0, 0, 1.5]) },
    obstacles: [{ shape: circle(0.02), position: [0.5, 0.5] }],
  };
  const check = checkOf('unicycle', options);
  const blind = await planOnce({ ...options, betweenStages: 'ignore' }, request);
  t.ok(blind.status === 'optimal' && check.margins(request, blind.inputs).contact, 'the stages alone miss it');
  const plan = await planOnce(options, request);
  t.ok(plan.status === 'optimal' && check.isSafe(request, plan.inputs));
  // The long side is then a threshold and the post's radius from its centre.
  const stop = Math.PI / 4 - Math.asin((0.22 + 0.01 * Math.sqrt(20)) / Math.SQRT1_2);
  t.ok(Math.abs(plan.states.at(-1)[2] - stop) < 1e-3, `${plan.states.at(-1)[2]} against ${stop}`);
});

t.test(
  'a car in a narrow dead end straightens before it brakes, though its horizon is too short to stop in',
  async (t) => {
    const obstacles = [
      { shape: { type: 'box', size: [200, 1] }, position: [0, -0.883], radius: 0.048 },
      { shape: { type: 'box', size: [200, 1] }, position: [0, 0.883] },
      { shape: { type: 'box', size: [0.18, 200] }, position: [6, 0] },
    ];
    for (const wheelbase of [2.9, 3.1, 3.3]) {
      const options = {
        system: { model: 'bicycle', parameters: { wheelbase } },
        footprint: { shape: { type: 'box', size: [0.25, 0.33] }, heading: 'heading' },
        inputLimits: { min: [-1.48, -0.6], max: [1.48, 0.6] },
        stateLimits: { min: [null, null, null, 0], max: [null, null, null, 2.97] },
        dt: 0.22,
        horizon: 6,
        cost: { Q: [1, 1, 0, 0.1], R: 5e-4 },
        risk: { beta: 0.3, radius: 0.033 },
      };
      const steps = await fly(options, [0, 0, 0, 2.47], 15, () => ({ reference: { goal: [127, 51] }, obstacles }));
      // Braking may give up a tenth of the threshold, which is 0.085 m.
      t.ok(
        steps.every(({ plan }) => Math.min(...plan.margins.flat()) > -0.0085),
        `a wheelbase of ${wheelbase}`,
      );
    }
  },
);
