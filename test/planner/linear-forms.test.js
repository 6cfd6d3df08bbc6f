// What a linear model may have beyond A and B, each against another way to write the same problem.
import t from 'tap';
import { assertClose } from '../support/close.js';
import { circle, doubleIntegrator, line, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const options = pointMass({ horizon: 15, inputLimits: { min: -20, max: 20 } });
const request = {
  state: [0, 0, 3, 0],
  reference: line(options, [3, 0]),
  obstacles: [{ shape: circle(0.4), position: [2.5, 0.1] }],
};
const { A, B, position } = doubleIntegrator();

/** The exact step of a double integrator. */
const stepOf = (dt) => ({
  A: A.map((row, i) => row.map((entry, j) => dt * entry + Number(i === j))),
  B: range(4, (i) => range(2, (j) => (i % 2 !== j ? 0 : i < 2 ? dt ** 2 / 2 : dt))),
});

t.test('gravity as an offset, as a constant state and in formulas gives one plan', async (t) => {
  const reference = { ...request.reference, inputs: range(15, () => [0, 9.81]) };
  const level = await planOnce(options, request);
  const lifted = level.inputs.flatMap(([x, y]) => [x, y + 9.81]);
  const offset = { A, B, position, offset: [0, 0, 0, -9.81] };
  const formulas = {
    states: ['x', 'y', 'u', 'v'],
    inputs: ['a', 'b'],
    position: [0, 1],
    dynamics: ['u', 'v', 'a', 'b - 9.81'],
  };
  for (const system of [offset, formulas]) {
    assertClose(t, (await planOnce({ ...options, system }, { ...request, reference })).inputs.flat(), lifted, 0.01);
  }
  const system = {
    A: [...A.map((row, i) => [...row, i === 3 ? -1 : 0]), range(5, () => 0)],
    B: [...B, [0, 0]],
    position: position.map((row) => [...row, 0]),
  };
  const cost = { Q: [...options.cost.Q, 0], R: 0.1, Qf: [...options.cost.Qf, 0] };
  const states = reference.states.map((state) => [...state, 9.81]);
  const constant = { ...request, state: states[0], reference: { ...reference, states } };
  assertClose(t, (await planOnce({ ...options, system, cost }, constant)).inputs.flat(), lifted, 0.01);
});

t.test('a discrete model gives the plan of the continuous one that it steps', async (t) => {
  const discrete = await planOnce({ ...options, system: { ...stepOf(0.1), position, discrete: true } }, request);
  assertClose(t, discrete.inputs.flat(), (await planOnce(options, request)).inputs.flat(), 1e-3);
});

t.test('each stage moves by its own matrices, on every backend', async (t) => {
  const grip = (k) => (k < 5 || k > 9 ? 1 : 0);
  const system = {
    A,
    B: range(15, (k) => B.map((row) => row.map((entry) => grip(k) * entry))),
    offset: range(15, (k) => [0, 0, 0, 0.1 * k]),
    position,
  };
  const costs = [];
  for (const backend of ['daqp', 'osqp', 'highs', 'scs']) {
    const { status, states, inputs, cost } = await planOnce({ ...options, system, backend }, request);
    t.equal(status, 'optimal');
    const changes = inputs.flatMap((_, k) => [2, 3].map((i) => states[k + 1][i] - states[k][i]));
    assertClose(
      t,
      changes,
      inputs.flatMap(([x, y], k) => [0.1 * grip(k) * x, 0.1 * (grip(k) * y + 0.1 * k)]),
      1e-9,
    );
    assertClose(
      t,
      inputs.slice(5, 10).flat(),
      range(10, () => 0),
      1e-2,
    );
    costs.push(cost);
  }
  assertClose(t, Math.max(...costs) / Math.min(...costs), 1, 1e-3);
});

t.test('an angle goes the short way round, also when its measurement wraps', async (t) => {
  const system = {
    A: [
      [0, 0],
      [0, 0],
    ],
    B: [
      [1, 0],
      [0, 1],
    ],
    position: [[1, 0]],
    angles: [1],
  };
  await withPlanner({ system, dt: 0.1, horizon: 20, cost: { Q: 10, R: 0.1 }, risk: options.risk }, (planner) => {
    const turnFrom = (angle) =>
      planner.plan({ state: [0, angle], reference: { goal: [0, -3] } }).states.at(-1)[1] - angle;
    assertClose(t, [turnFrom(3), turnFrom(-3.1)], [2 * Math.PI - 6, 0.1], 1e-6);
  });
});
