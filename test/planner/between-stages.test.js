import t from 'tap';
import { createPlanner } from '../../dist/index.js';
import { SafetyCheck, circle, fly, line, planOnce, pointMass, range } from '../support/planning.js';

const wallAt = (x, thickness, more = {}) => ({
  shape: { type: 'box', size: [thickness, 400] },
  position: [x, 0],
  ...more,
});
const isSafe = ({ status }) => status === 'optimal' || status === 'feasible';

/** A point mass's positions at many instants of each stage, in closed form. */
function densePath({ dt }, { states, inputs }, instants = 200) {
  return inputs.flatMap((input, stage) =>
    range(instants + 1, (i) => {
      const time = (dt * i) / instants;
      const axes = input.map(
        (a, axis) => states[stage][axis] + states[stage][input.length + axis] * time + (a * time ** 2) / 2,
      );
      return { time: stage * dt + time, at: axes };
    }),
  );
}
const farthest = (options, plan) => Math.max(...densePath(options, plan).map(({ at }) => at[0]));

const fast = pointMass({ dt: 0.3, horizon: 10 });
const rush = { state: [0, 0, 5, 0], reference: line(fast, [5, 0]), obstacles: [wallAt(5.25, 0.05)] };

t.test("the paper's problem steps through a thin wall, which the default does not", async (t) => {
  const through = await planOnce({ ...fast, betweenStages: 'ignore' }, rush);
  t.equal(through.status, 'optimal');
  t.ok(farthest(fast, through) > 6);
  for (const backend of ['daqp', 'osqp', 'highs', 'scs']) {
    for (const encoding of ['cuts', 'epigraph']) {
      const plan = await planOnce({ ...fast, backend, encoding }, rush);
      t.ok(isSafe(plan) && farthest(fast, plan) < 5.225, `${encoding} on ${backend}`);
    }
  }
});

for (const [thickness, dt] of [
  [0, 0.02],
  [0, 0.5],
  [0.05, 0.1],
  [0.6, 0.25],
]) {
  t.test(`it stops at a wall ${thickness} m thick, known or seen late, with steps of ${dt} s`, async (t) => {
    const options = pointMass({ dt, horizon: 12 });
    // Braking from 5 m/s takes 1.6 m, and one more step may pass before it starts.
    for (const sight of [100, 2 + 5 * dt]) {
      const flight = await fly(options, [0, 0, 5, 0], Math.ceil(3 / dt), (time) => ({
        reference: line(options, [5, 0], time),
        obstacles: 5 * time >= 6 - sight ? [wallAt(6 + thickness / 2, thickness)] : [],
      }));
      const flown = flight.map(({ plan }) => farthest(options, { ...plan, inputs: plan.inputs.slice(0, 1) }));
      t.ok(Math.max(...flown) < 6, 'it never touches');
      t.ok(
        flight.every(
          ({ request, plan }) => !isSafe(plan) || request.obstacles.length === 0 || farthest(options, plan) < 6,
        ),
      );
    }
  });
}

t.test('a plan whose inputs creep through a wall of no thickness is never called safe', async (t) => {
  const options = pointMass({ dt: 0.3, horizon: 5, maxRounds: 1, risk: { beta: 0.3, radius: 0.001 } });
  for (const angle of range(12, (i) => 0.26 * i)) {
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    const obstacles = [{ ...wallAt(0, 0), position: [0.45 * x, 0.45 * y], angle }];
    const plan = await planOnce(options, { state: [0, 0, x, y], reference: line(options, [x, y]), obstacles });
    const reach = Math.max(...densePath(options, plan).map(({ at }) => at[0] * x + at[1] * y));
    t.ok(!isSafe(plan) || reach < 0.45, `at ${angle} rad`);
  }
});

t.test('to miss a point by a rounding error is to go through it', async (t) => {
  const options = { ...pointMass({ dt: 0.5, horizon: 4 }), robotRadius: 0 };
  for (const x of [2.3, 2.5, 3.6]) {
    for (const y of [0, 1e-12, 1e-10, 1e-9, 1e-7]) {
      const obstacles = [{ shape: { type: 'circle', radius: 0 }, position: [x, y] }];
      const plan = await planOnce(options, { state: [0, 0, 4, 0], reference: line(options, [4, 0]), obstacles });
      const abreast = densePath(options, plan).find(({ at }) => at[0] >= x);
      t.ok(isSafe(plan) && Math.abs(abreast.at[1] - y) > 1e-4, `at ${x}, ${y}`);
    }
  }
});

t.test('an obstacle that would cross between two stages is dodged, in space too', async (t) => {
  for (const dimension of [2, 3]) {
    const options = pointMass({ dt: 0.25, horizon: 8 }, dimension);
    const [position, velocity] = [-22.5, 20].map((x) => range(dimension, (axis) => (axis === 0 ? x : 0)));
    const still = range(dimension, () => 0);
    const obstacles = [{ shape: { type: 'ball', radius: 0.3 }, position, velocity }];
    const request = { state: [...still, ...still], reference: { goal: still }, obstacles };
    const gap = (plan) =>
      Math.min(...densePath(options, plan).map(({ time, at }) => Math.hypot(at[0] + 22.5 - 20 * time, ...at.slice(1))));
    t.ok(gap(await planOnce({ ...options, betweenStages: 'ignore' }, request)) < 0.3);
    const plan = await planOnce(options, request);
    t.ok(plan.status === 'optimal' && gap(plan) > 0.3);
  }
});

t.test("'risk' holds the whole margin between the stages", async (t) => {
  const request = { ...rush, obstacles: [{ shape: circle(0.5), position: [5.25, 0.1] }] };
  const threshold = 0.04 / Math.sqrt(0.05);
  const gapWith = async (betweenStages) => {
    const plan = await planOnce({ ...fast, betweenStages }, request);
    t.equal(plan.status, 'optimal');
    const wanted = Math.hypot(plan.states[1][0] - 5.25, plan.states[1][1] - 0.1) - 0.5 - plan.margins[0][0];
    t.ok(wanted >= threshold);
    return Math.min(...densePath(fast, plan).map(({ at }) => Math.hypot(at[0] - 5.25, at[1] - 0.1) - 0.5)) / wanted;
  };
  const [clear, risk] = [await gapWith('clear'), await gapWith('risk')];
  t.ok(clear > 0 && clear < 0.5, `${clear}`);
  t.ok(risk >= 1 && risk < 1.2, `${risk}`);
});

t.test('an obstacle that appears is dealt with in that call, as well as by a new planner', async (t) => {
  const options = pointMass();
  const shapes = [circle(0.6), circle(1.2), { type: 'box', size: [0.1, 2] }, { type: 'box', size: [0.5, 3] }];
  const planner = await createPlanner(options);
  const check = new SafetyCheck(options);
  for (const shape of shapes) {
    for (const position of [
      [2.5, 0],
      [3, 0.4],
      [4, -0.2],
      [5.5, 0.1],
    ]) {
      planner.reset();
      planner.plan({ state: [-0.2, 0, 2, 0], reference: line(options, [2, 0], -0.1) });
      const request = { state: [0, 0, 2, 0], reference: line(options, [2, 0]), obstacles: [{ shape, position }] };
      const warm = planner.plan(request);
      planner.reset();
      const ratio = warm.cost / planner.plan(request).cost;
      t.ok(
        isSafe(warm) && check.isSafe(request, warm.inputs) && ratio < 1.05,
        `${JSON.stringify([shape, position])}: ${ratio}`,
      );
    }
  }
  planner.dispose();
});
