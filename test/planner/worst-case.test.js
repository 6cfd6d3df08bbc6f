import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { createPlanner } from '../../dist/planner/create.js';
import { worstCaseProbability } from '../../dist/planner/embedding/worst-case.js';
import { assertClose } from '../support/close.js';
import { BASELINE } from '../support/designs.js';

const UNIT = [
  [1, 0],
  [0, 1],
];
const STILL = {
  system: {
    A: [
      [0, 0],
      [0, 0],
    ],
    B: UNIT,
    position: UNIT,
  },
  dt: 1,
  horizon: 1,
  cost: { Q: 1, R: 1 },
};
const CIRCLE = { type: 'circle', radius: 0.5 };
const AT_ORIGIN = {
  states: [
    [0, 0],
    [0, 0],
  ],
};

function probabilityAtOrigin(samples, risk, robotRadius) {
  const request = { state: [0, 0], reference: { goal: [0, 0] }, obstacles: { shape: CIRCLE, samples: [samples] } };
  return worstCaseProbability({ ...STILL, risk, robotRadius }, request, AT_ORIGIN)[0][0];
}

/** Tries every set of samples to move into collision, with every choice of one more to move in part. */
function bruteForce(gaps, radius, order) {
  // Robot and obstacle each go half the gap, which is the shortest way in their joint space.
  const costs = gaps.map((gap) => Math.hypot(Math.max(gap, 0) / 2, Math.max(gap, 0) / 2) ** (2 * order) / gaps.length);
  let best = 0;
  for (let set = 0; set < 2 ** gaps.length; set++) {
    const [moved, left] = [1, 0].map((bit) => costs.filter((_, i) => ((set >> i) & 1) === bit));
    const budget = moved.reduce((rest, cost) => rest - cost, radius ** (2 * order));
    if (budget >= 0)
      best = Math.max(best, moved.length + Math.max(0, ...left.map((cost) => Math.min(1, budget / cost))));
  }
  return best / gaps.length;
}

t.test('the dual agrees with a search over all ways to move the samples', async (t) => {
  const random = new RandomStream(1);
  for (let trial = 0; trial < 60; trial++) {
    const samples = Array.from({ length: 1 + random.index(9) }, () => [0.5 + random.normal(), random.normal()]);
    const risk = {
      beta: random.between(0.01, 0.5),
      radius: 10 ** random.between(-2, 0),
      order: [1, 1.5, 3][trial % 3],
    };
    const gaps = samples.map((sample) => Math.hypot(...sample) - CIRCLE.radius - 0.1);
    assertClose(t, probabilityAtOrigin(samples, risk, 0.1), bruteForce(gaps, risk.radius, risk.order), 1e-12);
  }
});

t.test('extreme distances still give a probability', async (t) => {
  const risk = { beta: 0.05, radius: 1e-12, order: 10 };
  t.equal(
    probabilityAtOrigin(
      [
        [0, 0],
        [0.5, 0],
      ],
      risk,
    ),
    1,
  );
  t.equal(
    probabilityAtOrigin(
      [
        [1e12, 0],
        [1e13, 0],
      ],
      risk,
    ),
    0,
  );
  t.equal(
    probabilityAtOrigin(
      [
        [0, 0],
        [1e12, 0],
        [1e13, 0],
        [1e13, 0],
      ],
      risk,
    ),
    0.25,
  );
});

t.test("for a planner's own plan", async (t) => {
  const options = {
    system: BASELINE.system,
    dt: 0.1,
    horizon: 15,
    cost: { Q: [10, 10, 1, 1], R: 0.1 },
    risk: { beta: 0.07, radius: 0.03 },
    seed: 5,
  };
  const obstacles = [
    { shape: CIRCLE, position: [2, 0.1], noise: 0.2 },
    { shape: { type: 'box', size: [1, 1] }, position: [0, 4], velocity: [1, 0], positionNoise: 0.1 },
  ];
  const request = { state: [0, 0, 0, 0], reference: { goal: [4, 0] }, obstacles };
  const planner = await createPlanner(options);
  t.teardown(() => planner.dispose());
  const plan = planner.plan(request);
  const largest = (request, plan) => Math.max(...worstCaseProbability(options, request, plan).flat());

  t.test('it reaches beta where the constraint is active, and passes it in a larger ball', async (t) => {
    t.equal(plan.status, 'optimal');
    assertClose(t, largest(request, plan), 0.07, 1e-4);
    t.ok(largest({ ...request, radius: 0.04 }, plan) > 0.08);
  });

  t.test('it is above beta exactly where a relaxed plan has a negative margin', async (t) => {
    const cornered = { ...request, state: [1.5, 0, 0, 0] };
    const limited = await createPlanner({ ...options, inputLimits: { min: -2, max: 2 } });
    const relaxed = limited.plan(cornered);
    limited.dispose();
    t.equal(relaxed.status, 'relaxed');
    t.same(
      worstCaseProbability(options, cornered, relaxed).map((row) =>
        row.map((probability) => probability > 0.07 + 1e-5),
      ),
      relaxed.margins.map((row) => row.map((margin) => margin < -1e-5)),
    );
  });

  t.test('states of the wrong size are refused', async (t) => {
    t.throws(() => largest(request, { states: plan.states.slice(1) }), { name: 'InputError', field: 'plan.states' });
    t.throws(() => largest(request), { name: 'InputError', field: 'plan.states' });
  });
});
