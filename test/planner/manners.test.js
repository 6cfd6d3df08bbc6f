import t from 'tap';
import { createPlanner } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';
import { circle, fly, pointMass, range } from '../support/planning.js';

const BODY = 0.3;
const IDENTITY = [
  [1, 0],
  [0, 1],
];
const ROBOTS = {
  'set their velocity': {
    system: { A: IDENTITY.map(() => [0, 0]), B: IDENTITY, position: IDENTITY },
    dt: 0.2,
    horizon: 20,
    cost: { Q: 1, R: 0.5 },
    inputLimits: { norm: 1.2 },
    risk: { beta: 0.05, radius: 0.04 },
  },
  'have mass': pointMass({
    inputLimits: { norm: 3 },
    stateLimits: { speed: 1.5 },
    cost: { Q: [1, 1, 0.5, 0.5], R: 0.1 },
  }),
};

/** Robots cross a circle. Each sees the others' positions and velocities, and takes those to stay as they are. */
async function crossCircle(options, count, seed) {
  const random = new RandomStream(seed, 'circle');
  const planners = await Promise.all(range(count, () => createPlanner({ ...options, robotRadius: BODY })));
  const homes = range(count, (i) => [Math.cos, Math.sin].map((f) => 4 * f((2 * Math.PI * i) / count)));
  const hasMass = options.system.A.length > 2;
  let states = homes.map((home) => [
    ...home.map((x) => x + (seed && 0.03 * random.normal())),
    ...(hasMass ? [0, 0] : []),
  ]);
  let velocities = homes.map(() => [0, 0]);
  const isThere = (state, i) => Math.hypot(state[0] + homes[i][0], state[1] + homes[i][1]) < 0.2;
  const result = { gap: Infinity, sides: [] };
  for (let time = 0; time < 20 && !states.every(isThere); time += options.dt) {
    const seen = states.map((state, i) => ({
      shape: circle(BODY),
      position: state.slice(0, 2),
      velocity: velocities[i],
      noise: 0.05,
    }));
    const plans = planners.map((planner, i) =>
      planner.plan({ state: states[i], reference: { goal: homes[i].map((x) => -x) }, obstacles: seen.toSpliced(i, 1) }),
    );
    states = plans.map((plan) => plan.states[1]);
    velocities = plans.map((plan) => (hasMass ? plan.states[1].slice(2) : plan.inputs[0]));
    const gaps = states.flatMap(([x, y], i) =>
      states.slice(0, i).map((other) => Math.hypot(x - other[0], y - other[1])),
    );
    result.gap = Math.min(result.gap, ...gaps.map((gap) => gap - 2 * BODY));
    if (Math.abs(states[0][0]) < 0.5) result.sides.push(Math.sign(states[0][1]));
  }
  for (const planner of planners) planner.dispose();
  return { ...result, haveArrived: states.every(isThere) };
}

for (const [kind, options] of Object.entries(ROBOTS)) {
  t.test(`two robots that ${kind} pass each other on the right`, async (t) => {
    for (const seed of range(4)) {
      const { gap, sides, haveArrived } = await crossCircle(options, 2, seed);
      t.ok(gap > 0 && haveArrived, `seed ${seed}: ${gap} m`);
      // The first robot heads along -x, so its right is +y.
      t.same([...new Set(sides)], [1]);
    }
  });

  for (const count of [4, 8]) {
    t.test(`${count} robots that ${kind} cross a circle`, async (t) => {
      for (const seed of range(2)) {
        const { gap, haveArrived } = await crossCircle(options, count, seed);
        t.ok(gap > 0 && haveArrived, `seed ${seed}: ${gap} m`);
      }
    });
  }
}

for (const [name, limits, goal] of [
  ['speed', { stateLimits: { speed: 1.5 } }, [40, 17]],
  ['thrust', { inputLimits: { norm: 2 } }, [900, 400]],
  ['speed and thrust', { inputLimits: { norm: 3 }, stateLimits: { speed: 2 } }, [-30, 50]],
]) {
  t.test(`cruising at a limit on ${name} is smooth`, async (t) => {
    const flight = await fly(pointMass(limits), [0, 0, 0.5, -1], 100, () => ({ reference: { goal } }));
    const inputs = flight.slice(30).map(({ plan }) => plan.inputs[0]);
    const changes = inputs.slice(1).map(([x, y], step) => Math.hypot(x - inputs[step][0], y - inputs[step][1]));
    t.ok(Math.max(...changes) < 0.01, `${Math.max(...changes)} m/s²`);
  });
}
