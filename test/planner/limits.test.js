import t from 'tap';
import { assertClose } from '../support/close.js';
import { circle, crossing, leastMargin, moving, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const short = (changes) => pointMass({ horizon: 12, ...changes });
const request = crossing(short(), 5, { count: 2 });
const largest = (rows, measure) => Math.max(...rows.map(measure));

/** At the limit to within the solver's accuracy, and not past it. */
function assertTight(t, value, limit, name = 'the limit') {
  t.ok(value <= limit * (1 + 1e-12) && value > limit * (1 - 2e-3), `${name}: ${value} against ${limit}`);
}

t.test('polytopes bound the inputs and the states', async (t) => {
  const A = [1, -1].flatMap((x) => [1, -1].map((y) => [x, y]));
  const stateLimits = { A: A.map((row) => [0, 0, ...row]), b: [3.2, 3.2, 3.2, 3.2] };
  const far = { state: [0, 0, 0, 0], reference: { goal: [20, 9] } };
  const plan = await planOnce(short({ inputLimits: { A, b: [5, 5, 5, 5] }, stateLimits }), far);
  t.equal(plan.status, 'optimal');
  assertTight(
    t,
    largest(plan.inputs, ([x, y]) => Math.abs(x) + Math.abs(y)),
    5,
  );
  assertTight(
    t,
    largest(plan.states, ([, , x, y]) => Math.abs(x) + Math.abs(y)),
    3.2,
  );
});

t.test('the rate is limited along the plan, and from the input before it', async (t) => {
  await withPlanner(short({ inputLimits: { rate: [20, 30] } }), (planner) => {
    const first = planner.plan({ ...request, previousInput: [-20, 0] });
    const second = planner.plan({ ...request, state: [-9, 3, 0, 0] });
    for (const inputs of [
      [[-20, 0], ...first.inputs],
      [first.inputs[0], ...second.inputs],
    ]) {
      assertTight(t, Math.abs(inputs[1][0] - inputs[0][0]), 2, 'the first change');
      assertTight(
        t,
        largest(inputs.slice(1), (input, k) => Math.abs(input[1] - inputs[k][1])),
        3,
      );
    }
  });
});

t.test('limits on thrust and speed give the same plan as cones and as cuts', async (t) => {
  const options = short({ inputLimits: { norm: 5 }, stateLimits: { speed: 2.6 } });
  const cones = await planOnce({ ...options, backend: 'scs' }, request);
  for (const backend of ['scs', 'daqp', 'osqp', 'highs']) {
    const plan = await planOnce({ ...options, backend }, request);
    t.equal(plan.status, 'optimal', backend);
    assertTight(
      t,
      largest(plan.inputs, (input) => Math.hypot(...input)),
      5,
    );
    assertTight(
      t,
      largest(plan.states, (state) => Math.hypot(...state.slice(2))),
      2.6,
    );
    assertClose(t, plan.cost / cones.cost, 1, 2e-3);
  }
});

t.test('a 1-norm cost goes straight to the goal, and keeps clear of obstacles', async (t) => {
  const system = { A: 0, B: 1, position: 1 };
  const cost = { Q: 1, R: 0.1, norm: 1 };
  const direct = await planOnce(short({ system, cost, inputLimits: { max: 4 } }), { state: 0, reference: { goal: 1 } });
  assertClose(t, direct.inputs, [4, 4, 2, ...range(9, () => 0)], 1e-4);
  assertClose(t, direct.cost, 1 + 0.6 + 0.2 + 0.1 * 10, 1e-4);
  for (const encoding of ['cuts', 'epigraph']) {
    const options = short({ cost: { ...cost, Q: [10, 10, 1, 1] }, encoding });
    const plan = await planOnce(options, request);
    t.equal(plan.status, 'optimal');
    assertClose(t, leastMargin({ ...options, inputLimits: undefined }, request, plan), 5e-4, 5e-4);
  }
});

t.test('the Riccati terminal cost makes a short horizon plan like an endless one', async (t) => {
  const cost = { Q: [10, 10, 1, 1], R: 0.1 };
  const toGoal = { state: [0, 0, 0, 0], reference: { goal: [0.3, -0.2] } };
  const endless = await planOnce(short({ cost, horizon: 150 }), toGoal);
  const brief = await planOnce(short({ cost: { ...cost, Qf: 'riccati' }, horizon: 2 }), toGoal);
  assertClose(t, [brief.cost, brief.inputs], [endless.cost, endless.inputs.slice(0, 2)], 1e-9);
});

t.test('the horizon can end at rest', async (t) => {
  for (const [backend, tolerance] of Object.entries({ daqp: 1e-7, osqp: 1e-3 })) {
    const plan = await planOnce(short({ endAtRest: true, backend }), request);
    t.equal(plan.status, 'optimal');
    assertClose(t, plan.states.at(-1).slice(2), [0, 0], tolerance);
  }
});

const beside = (shape) => ({
  state: [0, 0, 2, 0],
  reference: { goal: [4, 0] },
  obstacles: [moving(short(), shape, [2, 0.2], [0, 0], 0.1)],
});

t.test("a robot's radius and a user's own shape act like the larger circle", async (t) => {
  const expected = await planOnce(short(), beside(circle(0.7)));
  const custom = {
    type: 'custom',
    distance: (point) => Math.hypot(...point) - 0.7,
    gradient: (point) => point.map((entry) => entry / Math.hypot(...point)),
  };
  assertClose(t, (await planOnce(short({ robotRadius: 0.3 }), beside(circle(0.4)))).inputs, expected.inputs, 1e-6);
  assertClose(t, (await planOnce(short(), beside(custom))).inputs, expected.inputs, 1e-6);
});

t.test('the back-off is kept where it can be, and given up where it cannot', async (t) => {
  const options = short({ backoff: { perStage: 0.03, stages: 5 } });
  const roomy = await planOnce(options, beside(circle(0.7)));
  assertClose(t, Math.min(...roomy.margins[0].map((margin, k) => margin - 0.03 * Math.min(k + 1, 5))), 5e-6, 5e-6);
  const walls = [-1, 1].map((side) => ({ shape: { type: 'box', size: [99, 1] }, position: [0, 0.8 * side] }));
  const narrow = await planOnce(options, { ...beside(), obstacles: walls });
  t.equal(narrow.status, 'optimal');
  assertClose(t, Math.min(...narrow.margins.flat()), 0.047, 1e-3);
});

for (const backend of ['daqp', 'osqp', 'highs', 'scs']) {
  t.test(`on ${backend}, a limit on rounds or time returns the best verified plan so far`, async (t) => {
    const scene = beside(circle(0.7));
    const stopped = await planOnce(short({ backend, maxRounds: 1 }), scene);
    t.match(stopped, { status: 'feasible', stats: { rounds: 1 } });
    t.ok(leastMargin(short(), scene, stopped) >= 0);
    const instant = short({ backend, timeLimitMs: 1e-9 });
    t.match(await planOnce(instant, { ...scene, guess: stopped.inputs }), { status: 'feasible', cost: stopped.cost });
    t.match(await planOnce(instant, scene), { status: 'failed', diagnosis: { solver: /time limit/ } });
  });
}
