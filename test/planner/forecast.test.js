import t from 'tap';
import { createErrors } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { SafetyCheck, circle, fly, line, planOnce, pointMass, range } from '../support/planning.js';

const plain = pointMass();
const random = new RandomStream(4, 'errors');
const drifts = range(40, () => [0.05 + 0.2 * random.normal(), 0.05 * random.normal()]);
const errors = range(plain.horizon, (stage) => drifts.map((drift) => drift.map((x) => x * (stage + 1) * plain.dt)));
const pathOf = (start, velocity, time) =>
  range(plain.horizon, (stage) => start.map((x, axis) => x + velocity[axis] * (time + (stage + 1) * plain.dt)));

function writtenOut({ shape, path, heading = 0 }) {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const turned = (stage) => errors[stage].map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  return { shape, samples: path.map((at, stage) => turned(stage).map(([x, y]) => [at[0] + x, at[1] + y])) };
}

const noisy = pointMass({
  system: { ...plain.system, noise: [0, 0, 0.05, 0.1].map((x, i, all) => all.map((_, j) => (i === j ? x : 0))) },
});

for (const [name, options, heading] of [
  ['as they are', plain, undefined],
  ['turned', plain, 2],
  ['turned, for a robot with noise', noisy, -0.7],
]) {
  t.test(`a forecast with its errors ${name} plans like its samples written out`, async (t) => {
    const indexed = createErrors(errors);
    const forecasts = (time) => [
      { shape: circle(0.5), path: pathOf([3, -1.4], [0, 1], time), errors: indexed, heading },
      { shape: { type: 'box', size: [0.8, 0.5] }, path: pathOf([7, 0.3], [-0.5, 0], time), errors: indexed, heading },
    ];
    const flights = [];
    for (const form of [(obstacle) => obstacle, writtenOut]) {
      const requestAt = (time) => ({ reference: line(options, [2, 0], time), obstacles: forecasts(time).map(form) });
      flights.push((await fly(options, [0, 0, 2, 0], 30, requestAt)).map(({ plan }) => plan));
    }
    t.ok(flights[0][0].cost > 1, 'the obstacles are in the way');
    for (const key of ['inputs', 'margins']) {
      assertClose(t, ...flights.map((plans) => plans.map((plan) => plan[key])), 1e-6);
    }
  });
}

t.test('errors are copied, and bad ones are refused by name', async (t) => {
  const mine = structuredClone(errors);
  const obstacle = { shape: circle(0.5), path: pathOf([3, -1.4], [0, 1], 0), errors: createErrors(mine) };
  const ask = (changes) =>
    planOnce(plain, { state: [0, 0, 2, 0], reference: line(plain, [2, 0]), obstacles: [{ ...obstacle, ...changes }] });
  const before = await ask();
  mine[3][7][1] = NaN;
  t.same((await ask()).inputs, before.inputs);
  t.throws(() => createErrors(mine), { field: 'errors[3][7][1]' });
  await t.rejects(ask({ errors: createErrors(errors.slice(1)) }), { field: 'request.obstacles[0].errors' });
  await t.rejects(ask({ path: obstacle.path.slice(1) }), { field: 'request.obstacles[0].path' });
  await t.rejects(ask({ velocity: [1, 0] }), { field: 'request.obstacles[0].velocity' });
});

t.test('among many crossing obstacles it gets through, on a counted number of solves that repeats', async (t) => {
  const options = pointMass({ inputLimits: { norm: 6 } });
  const indexed = createErrors(errors);
  const lanes = range(16, (i) => [
    [3 + 0.8 * i, (i % 2 ? -1 : 1) * (1 + 0.4 * i + random.normal())],
    [0, i % 2 ? 1 : -1],
  ]);
  const requestAt = (time) => ({
    reference: line(options, [2, 0], time),
    obstacles: lanes.map(([start, velocity]) => ({
      shape: circle(0.25),
      path: pathOf(start, velocity, time),
      errors: indexed,
      heading: Math.PI / 2,
    })),
  });
  const [flight, again] = [
    await fly(options, [0, 0, 2, 0], 110, requestAt),
    await fly(options, [0, 0, 2, 0], 110, requestAt),
  ];
  t.same(again.at(-1).state, flight.at(-1).state);
  t.ok(Math.abs(flight.at(-1).state[0] - 22) < 0.1);
  t.ok(Math.max(...flight.slice(1).map(({ plan }) => plan.stats.solves)) < 100);
  const check = new SafetyCheck(options);
  t.ok(
    flight.every(({ request, plan }) =>
      check.isSafe({ ...request, obstacles: request.obstacles.map(writtenOut) }, plan.inputs),
    ),
  );
});
