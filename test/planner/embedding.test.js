import t from 'tap';
import { createRiskConstraint, epigraphBlock } from '../../dist/index.js';
import { createSolver } from '../../dist/solvers/index.js';
import { assertClose } from '../support/close.js';
import { crossing, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const options = pointMass({ horizon: 12, risk: { beta: 0.07, radius: 0.05, order: 2, samples: 30 } });
const request = crossing(options, 5, { count: 2, hasCorners: true });
const plan = await planOnce(options, request);
const risk = { beta: 0.07, radius: 0.05, order: 2 };
const positions = plan.states.slice(1).map((state) => state.slice(0, 2));
const slope = (valueAt, step) => (valueAt(step) - valueAt(-step)) / (2 * step);
const nudged = (vector, index, step) => vector.with(index, vector[index] + step);

t.test("the constraint alone gives the planner's margins, and their derivatives", async (t) => {
  for (const [obstacle, { shape, samples }] of request.obstacles.entries()) {
    const constraints = samples.map((stage) => createRiskConstraint({ ...risk, shape, samples: stage }));
    const values = constraints.map((constraint, k) => constraint.evaluate(positions[k]).value);
    assertClose(t, values, plan.margins[obstacle], 1e-12);
    const { evaluate } = constraints[6];
    for (const point of [request.state.slice(0, 2), samples[6][0].map((entry) => entry + 0.01)]) {
      const differences = range(2, (i) => slope((step) => evaluate(nudged(point, i, step)).value, 1e-7));
      assertClose(t, evaluate(point).gradient, differences, 1e-6);
    }
  }
});

t.test("the epigraph block keeps another model's positions just clear", async (t) => {
  const block = epigraphBlock({ ...risk, positions, obstacles: request.obstacles });
  t.equal(block.variableCount, 12 * (2 + 2 * 31));
  t.same([block.variableNames[3], block.variableNames[24], block.rowNames[30]], ['p_2_1', 'eta_0_1', 'risk_0_1']);
  const wanted = request.reference.states.slice(1).flatMap((state) => state.slice(0, 2));
  const solver = await createSolver('osqp', { tolerance: 1e-7, maxIterations: 100_000 });
  const { x, status } = solver.solve({
    ...block,
    variableNames: undefined,
    quadratic: range(block.variableCount, (i) => Number(i < 24)),
    linear: range(block.variableCount, (i) => -(wanted[i] ?? 0)),
  });
  t.equal(status, 'solved');
  const margins = request.obstacles.flatMap(({ shape, samples }) =>
    samples.map((stage, k) =>
      createRiskConstraint({ ...risk, shape, samples: stage }).evaluate(x.slice(2 * k, 2 * k + 2)),
    ),
  );
  assertClose(t, Math.min(...margins.map(({ value }) => value)), 5e-3, 5.01e-3);
  solver.dispose();
});

t.test("a user's rows hold, and one that cannot is reported", async (t) => {
  const rows = [
    { terms: { stage: 12, state: [1, 1, 0, 0] }, min: 0.5, max: 0.5 },
    { terms: range(12, (stage) => ({ stage, input: [1, 0] })), max: -9 },
  ];
  const { status, states, inputs } = await planOnce(options, { ...request, obstacles: [], rows });
  t.equal(status, 'optimal');
  assertClose(t, states[12][0] + states[12][1], 0.5, 1e-7);
  t.ok(inputs.reduce((sum, [x]) => sum + x, 0) <= -9);
  const impossible = await planOnce(options, { ...request, rows: { terms: { stage: 0, input: [1, 0] }, min: 10 } });
  t.match(impossible.diagnosis.violations, [{ kind: 'limit', field: 'request.rows[0]', stage: 0 }]);
});

t.test("a user's cost terms act like the same change of weights", async (t) => {
  // 2 (u - 1)^2 + 4 u is 2 u^2 + 2.
  const costTerms = range(12, (stage) => ({ terms: { stage, input: [0, 1] }, weight: 2, target: 1, slope: 4 }));
  const added = await planOnce(options, { ...request, costTerms });
  const heavier = await planOnce({ ...options, cost: { ...options.cost, R: [0.1, 2.1] } }, request);
  assertClose(t, added.cost, heavier.cost + 24, 1e-4);
  assertClose(t, added.inputs, heavier.inputs, 1e-2);
});

for (const [name, changes, tolerance] of [
  ['boxes', { stateLimits: { max: [null, null, 2.5, 2.5], min: [null, null, -2.5, -2.5] } }, 1e-3],
  ['norms', { inputLimits: { norm: 6 }, stateLimits: { speed: 3 } }, 2e-2],
  ['cones', { inputLimits: { norm: 6 }, stateLimits: { speed: 3 }, backend: 'scs', encoding: 'epigraph' }, 3e-2],
]) {
  t.test(`sensitivities agree with finite differences, with ${name} as limits`, async (t) => {
    await withPlanner({ ...options, ...changes }, (planner) => {
      const { sensitivity, multipliers, margins, inputs } = planner.analyze(request);
      const step = name === 'boxes' ? 1e-5 : 2e-3;
      const costOf = (change) => planner.analyze({ ...request, ...change }).cost;
      const byState = range(4, (i) => slope((by) => costOf({ state: nudged(request.state, i, by) }), step));
      assertClose(t, sensitivity.state, byState, tolerance * Math.hypot(...byState));
      const byRadius = slope((by) => costOf({ radius: 0.05 + by }), step);
      assertClose(t, sensitivity.radius / byRadius, 1, tolerance);
      t.ok(multipliers.obstacles.flat().every((value, i) => value < 1e-3 * byRadius || margins.flat()[i] < 2e-3));
      t.ok(multipliers.limits.length > 0);
      t.same(planner.analyze(request).inputs, inputs, 'it keeps no state');
    });
  });
}

t.test("a row's multiplier is the cost that loosening it saves", async (t) => {
  await withPlanner(options, (planner) => {
    const at = (min) =>
      planner.analyze({ ...request, obstacles: [], rows: { terms: { stage: 8, input: [1, 0] }, min } });
    const { value } = at(3).multipliers.limits.find(({ field }) => field === 'request.rows[0]');
    assertClose(
      t,
      value,
      slope((step) => at(3 + step).cost, 1e-4),
      1e-5,
    );
  });
});

t.test('an analysis leaves the warm start alone', async (t) => {
  const next = { ...request, state: plan.states[1] };
  const [plain, interrupted] = await Promise.all(
    [false, true].map((interrupts) =>
      withPlanner(options, (planner) => {
        planner.plan(request);
        if (interrupts) planner.analyze(crossing(options, 9));
        return planner.plan(next).inputs;
      }),
    ),
  );
  t.same(interrupted, plain);
});
