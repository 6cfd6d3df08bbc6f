import { Matrix, solve } from 'ml-matrix';
import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { circle, crossing, leastMargin, moving, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const options = pointMass();

t.test('with nothing in the way, the plan solves the normal equations, without the solver', async (t) => {
  const [K, h] = [6, 0.1];
  const settings = pointMass({ horizon: K, inputLimits: undefined }, 1);
  const reference = { states: range(K + 1, (k) => [Math.sin(k), 0.3]), inputs: range(K, (k) => [0.1 * k]) };
  const plan = await planOnce(settings, { state: [0.5, -1], reference });
  // Each weighted error is one row of a least-squares problem in the inputs.
  const rows = range(K + 1).flatMap((k) => {
    const [position, velocity] = [10, 1].map((weight) => Math.sqrt(k === K ? 5 * weight : weight));
    const effect = (entry) => range(K, (j) => (j < k ? entry(j) : 0));
    return [
      [...effect((j) => position * h * h * (k - j - 0.5)), position * (Math.sin(k) - 0.5 + k * h)],
      [...effect(() => velocity * h), velocity * 1.3],
      [...range(K, (j) => Math.sqrt(0.1) * (j === k)), k < K ? Math.sqrt(0.1) * 0.1 * k : 0],
    ];
  });
  const [left, right] = [rows.map((row) => row.slice(0, K)), rows.map((row) => row.slice(K))].map((m) => new Matrix(m));
  const inputs = solve(left, right);
  assertClose(t, plan.inputs, inputs.to2DArray(), 1e-10);
  assertClose(t, plan.cost, left.mmul(inputs).sub(right).norm() ** 2, 1e-10);
  t.match(plan, { status: 'optimal', stats: { solves: 0 } });
});

t.test('one step past an obstacle is as good as the best point of a fine grid', async (t) => {
  const identity = range(2, (i) => range(2, (j) => Number(i === j)));
  const system = { A: range(2, () => [0, 0]), B: identity, position: identity };
  const risk = { beta: 0.12, radius: 0.1, order: 2, samples: 20 };
  const settings = { system, dt: 1, horizon: 1, cost: { Q: 1, R: 1 }, risk };
  const obstacle = moving(settings, circle(0.5), [2, 0.2], [0, 0], 0.2);
  const request = { state: [0, 0], reference: { goal: [3.6, 0] }, obstacles: [obstacle] };
  const plan = await planOnce(settings, request);
  const costOf = ([x, y]) => 3.6 ** 2 + x ** 2 + y ** 2 + (x - 3.6) ** 2 + y ** 2;
  const grid = range(300).flatMap((i) => range(300, (j) => [0.3 + i / 100, -1.5 + j / 100]));
  const best = grid
    .sort((a, b) => costOf(a) - costOf(b))
    .find((point) => leastMargin(settings, request, { inputs: [point] }) >= 0);
  t.ok(plan.cost <= costOf(best) && plan.cost > costOf(best) - 0.05, `${plan.cost} against ${costOf(best)}`);
});

t.test('the search is as good as many random starts', async (t) => {
  let wins = 0;
  for (const seed of range(10)) {
    const settings = pointMass({}, seed < 7 ? 2 : 3);
    const request = crossing(settings, seed, { count: 3, hasCorners: seed % 2 === 1 });
    const plan = await planOnce(settings, request);
    t.equal(plan.status, 'optimal');
    const random = new RandomStream(seed);
    const costs = await withPlanner({ ...settings, search: false, maxRounds: 15 }, (planner) =>
      range(12, () => {
        const push = plan.inputs[0].map(() => 2 * random.normal());
        const guess = range(25, (k) => push.map((entry) => (k < 8 ? entry : k < 16 ? -entry : 0)));
        const { status, cost } = planner.plan({ ...request, guess });
        return status === 'relaxed' ? Infinity : cost;
      }),
    );
    if (plan.cost <= 1.01 * Math.min(...costs)) wins++;
  }
  t.ok(wins >= 9, `${wins} of 10`);
});

t.test('every backend and encoding finds the same safe plan', async (t) => {
  const settings = pointMass({ horizon: 10, risk: { beta: 0.15, radius: 0.06, order: 2, samples: 10 } });
  const request = crossing(settings, 2, { count: 2, hasCorners: true });
  const expected = await planOnce(settings, request);
  t.ok(Math.min(...expected.margins.flat()) < 1e-5, 'an obstacle is in the way');
  for (const backend of ['daqp', 'osqp', 'highs', 'scs']) {
    for (const form of [{ encoding: 'cuts' }, { encoding: 'epigraph' }, { encoding: 'epigraph', screening: false }]) {
      const plan = await planOnce({ ...settings, backend, ...form }, request);
      const name = `${backend} ${Object.values(form)}`;
      t.ok(plan.status === 'optimal' && leastMargin(settings, request, plan) >= 0, name);
      assertClose(t, plan.cost / expected.cost, 1, 2e-3, name);
    }
  }
});

t.test('a violently unstable plant is planned as accurately as a tame one', async (t) => {
  const A = options.system.A.map((row, i) => row.map((entry, j) => (i === j + 2 ? 25 : entry)));
  const settings = pointMass({ system: { ...options.system, A }, horizon: 35, inputLimits: undefined });
  const request = crossing(settings, 1, { count: 2 });
  const plan = await planOnce(settings, request);
  t.equal(plan.status, 'optimal');
  t.ok(leastMargin(settings, request, plan) > -1e-6, 'also when rolled out without feedback, growing 4e7 times');
  assertClose(t, (await planOnce({ ...settings, backend: 'osqp' }, request)).cost / plan.cost, 1, 1e-3);
});

t.test('a warm start takes fewer rounds to the same plan', async (t) => {
  const request = crossing(options, 4);
  const [cold, warm] = await withPlanner(options, (planner) => [planner.plan(request), planner.plan(request)]);
  t.match(warm, { status: 'optimal', stats: { rounds: 1, candidates: 0 } });
  assertClose(t, warm.cost / cold.cost, 1, 1e-5);
});
