import ndarray from 'ndarray';
import t from 'tap';
import { InputError, createPlanner } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { circle, crossing, moving, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const options = pointMass({ horizon: 12 });
const request = crossing(options, 5, { count: 2 });
const expected = await planOnce(options, request);
const withoutTimes = ({ stats, ...plan }) => ({ ...plan, rounds: stats.rounds });
const withSamples = (convert) => ({
  ...request,
  obstacles: request.obstacles.map(({ shape, samples }) => ({ shape, samples: convert(samples) })),
});

t.test('samples and matrices may be typed arrays or ndarrays', async (t) => {
  const flat = (nested) => Float64Array.from(nested.flat(2));
  const byAxis = (samples) => Float64Array.from([0, 1].flatMap((axis) => samples.flat().map((point) => point[axis])));
  for (const convert of [
    flat,
    (samples) => ndarray(flat(samples), [12, 40, 2]),
    (samples) => ndarray(byAxis(samples), [2, 12, 40]).transpose(1, 2, 0),
    (samples) => samples.map((stage) => stage.map((point) => Float64Array.from(point))),
  ]) {
    const system = { ...options.system, A: ndarray(flat(options.system.A), [4, 4]) };
    assertClose(t, (await planOnce({ ...options, system }, withSamples(convert))).inputs, expected.inputs, 1e-9);
  }
});

t.test('an obstacle by position and velocity is its own samples', async (t) => {
  const scene = { state: [0, 0, 2, 0], reference: { goal: [4, 0] } };
  const given = { shape: circle(0.5), position: [2, 1], velocity: [0, -1] };
  const sampled = await planOnce(options, { ...scene, obstacles: [moving(options, given.shape, [2, 1], [0, -1])] });
  assertClose(t, (await planOnce(options, { ...scene, obstacles: given })).inputs, sampled.inputs, 1e-9);
  t.ok((await planOnce(options, { ...scene, obstacles: [{ ...given, noise: 0.2 }] })).cost > sampled.cost);
});

t.test('obstacles may change in number, shape and sample count from call to call', async (t) => {
  await withPlanner(options, (planner) => {
    const fewer = withSamples((samples) => samples.map((stage) => stage.slice(0, 7)));
    const shape = circle(0.1);
    const obstacles = [fewer.obstacles[0], request.obstacles[1], { shape, position: [50, 0] }];
    const before = planner.plan({ ...request, obstacles });
    shape.radius = 1.1;
    assertClose(t, planner.plan({ ...request, obstacles }).margins[2][0], before.margins[2][0] - 1, 1e-3);
    t.same(planner.plan({ ...request, obstacles: [] }).margins, []);
    t.equal(planner.plan(request).status, 'optimal');
  });
});

t.test("the robot's noise is sampled from its covariance, by the seed alone", async (t) => {
  const noisy = { ...options, system: { ...options.system, noise: [0, 0, 0.3, 0] } };
  const last = await withPlanner(noisy, (planner) => planner.positionSamples(4000).at(-1));
  const variances = [0, 1].map((axis) => last.reduce((sum, sample) => sum + sample[axis] ** 2, 0) / last.length);
  assertClose(t, variances, [(0.3 ** 2 * 1.2 ** 3) / 3, 0], 0.004);
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => planOnce({ ...noisy, seed }, request)));
  t.same(withoutTimes(again), withoutTimes(first));
  t.not(other.cost, first.cost);
  await withPlanner({ ...noisy, risk: { ...options.risk, redraw: true } }, (planner) => {
    const costs = range(2, () => planner.plan(request).cost);
    t.ok(Math.abs(costs[1] - costs[0]) > 0.01, 'redrawing changes the constraint');
    planner.reset();
    t.equal(planner.plan(request).cost, costs[0]);
  });
});

t.test('a plan survives the next call and a trip through JSON', async (t) => {
  await withPlanner(options, (planner) => {
    const plan = planner.plan(request);
    const copy = JSON.parse(JSON.stringify(plan));
    planner.plan({ ...request, state: [1, 1, 0, 0] });
    t.strictSame(plan, copy);
    const { total, ...phases } = plan.stats.time;
    assertClose(
      t,
      Object.values(phases).reduce((sum, part) => sum + part),
      total,
      1e-6,
    );
  });
});

t.test('bad options are refused by name', async (t) => {
  for (const [field, change] of Object.entries({
    'planner.cost.R': { cost: { Q: 1, R: [1, 0] } },
    'planner.cost.Q': { cost: { Q: [1, 1, 1], R: 1 } },
    'planner.risk.beta': { risk: { beta: 1, radius: 0.04 } },
    'planner.risk.radius': { risk: { beta: 0.05, radius: 0 } },
    'planner.inputLimits.min[1]': { inputLimits: { min: [0, 2], max: [1, 1] } },
    'planner.inputLimits': { inputLimits: { max: 1, A: [[-1, -1]], b: [-3] } },
    'planner.inputLimits.norm': { inputLimits: { min: 1, norm: 1 } },
    'planner.backend': { backend: 'daqp', cost: { Q: 1, R: 1, norm: 1 } },
    'planner.horizon': { horizon: 1e6 },
    'planner.feedback.gain': { feedback: { gain: options.system.position, samplePeriod: 0.01 } },
    'planner.horizn': { horizn: 3 },
    'planner.system.position': { system: { ...options.system, position: [0, 0, 0, 0] } },
  })) {
    await t.rejects(createPlanner({ ...options, ...change }), { name: 'InputError', field });
  }
});

t.test('a bad request is refused by name, and leaves the planner as it was', async (t) => {
  const spoiled = (entry) => withSamples((samples) => samples.with(3, samples[3].with(7, [0, entry])));
  const cases = [
    ['request.state[1]', { ...request, state: [0, NaN, 0, 0] }],
    ['request.reference.states', { ...request, reference: { states: request.reference.states.slice(1) } }],
    ['request.obstacle', { ...request, obstacle: [] }],
    ['request.guess', { ...request, guess: [[0, 0]] }],
    ['request.obstacles[0]', { ...request, obstacles: [{ shape: circle(1) }] }],
    ['request.obstacles[0].shape.radius', { ...request, obstacles: [{ shape: circle(-1), position: [0, 0] }] }],
    ['request.obstacles[0].samples', withSamples((samples) => samples.slice(1))],
    ['request.obstacles[0].samples[0][0][0]', withSamples(() => new Float64Array(24).fill(NaN))],
    ...[NaN, Infinity, null, '1', 1e200].map((entry) => ['request.obstacles[0].samples[3][7][1]', spoiled(entry)]),
    [
      'request.obstacles[0].shape.distance()',
      {
        ...request,
        obstacles: { shape: { type: 'custom', distance: () => NaN, gradient: () => [1, 0] }, position: [0, 0] },
      },
    ],
  ];
  const next = { ...request, state: expected.states[1] };
  const undisturbed = await withPlanner(options, (planner) => planner.plan(request) && planner.plan(next));
  await withPlanner(options, (planner) => {
    planner.plan(request);
    for (const [field, bad] of cases) {
      const error = t.throws(() => planner.plan(bad), InputError);
      t.equal(error.field, field);
    }
    t.same(withoutTimes(planner.plan(next)), withoutTimes(undisturbed));
  });
});

t.test('a sample that is no point is refused by name, in any dimension', async (t) => {
  for (const dimension of [1, 2, 3, 4]) {
    const settings = pointMass({ horizon: 12 }, dimension);
    const scene = crossing(settings, 1, { count: 1 });
    const [{ shape, samples }] = scene.obstacles;
    const point = samples[0][0];
    await withPlanner(settings, (planner) => {
      for (const bad of [null, undefined, [...point, 0], point.with(-1, '1'), point.with(-1, NaN)]) {
        for (const sample of [0, 7]) {
          const obstacles = [{ shape, samples: samples.with(3, samples[3].with(sample, bad)) }];
          const { field } = t.throws(() => planner.plan({ ...scene, obstacles }), InputError);
          t.ok(field.startsWith('request.obstacles[0].samples[3]'), field);
        }
      }
    });
  }
});

t.test('a planner that was disposed of says so', async (t) => {
  const planner = await withPlanner(options, (planner) => planner);
  t.throws(() => planner.plan(request), /disposed/);
});
