import t from 'tap';
import { circle, fly, line, planOnce, pointMass, range } from '../support/planning.js';

const box = (size, position, more = {}) => ({ shape: { type: 'box', size }, position, ...more });
const speedOf = (state) => Math.hypot(state[2], state[3]);

t.test('it does not touch one obstacle to gain margin on another', async (t) => {
  // The gap is 0.2 m wide, and the upper wall asks for a margin ten times the lower's.
  const obstacles = [box([60, 1], [0, 0.6], { radius: 0.2 }), box([60, 1], [0, -0.6], { radius: 0.02 })];
  const options = pointMass();
  const plan = await planOnce(options, { state: [0, 0, 1, 0], reference: line(options, [1, 0]), obstacles });
  t.equal(plan.status, 'relaxed');
  t.ok(plan.states.every((state) => Math.abs(state[1]) < 0.1));
});

t.test('it does not break a speed limit to gain margin', async (t) => {
  const options = pointMass({ stateLimits: { speed: 1.5 }, risk: { beta: 0.05, radius: 0.3 } });
  const obstacles = [{ shape: circle(0.5), position: [-0.7, 0], velocity: [1, 0] }];
  const plan = await planOnce(options, { state: [0, 0, 1.4, 0], reference: { goal: [0, 0] }, obstacles });
  t.equal(plan.status, 'relaxed');
  t.ok(Math.max(...plan.states.map(speedOf)) <= 1.5 + 1e-9);
});

t.test('it does break a speed limit to avoid a contact', async (t) => {
  const options = pointMass({ stateLimits: { speed: 1 } });
  const obstacles = [box([1, 400], [-2, 0], { velocity: [2, 0] })];
  const plan = await planOnce(options, { state: [0, 0, 1, 0], reference: { goal: [0, 0] }, obstacles });
  t.equal(plan.status, 'relaxed');
  t.ok(plan.states.every((state, stage) => state[0] > -1.5 + 2 * stage * options.dt));
  t.equal(plan.diagnosis.violations.find(({ kind }) => kind === 'limit').field, 'planner.stateLimits.speed');
});

for (const thickness of [0.02, 3]) {
  t.test(`a wall ${thickness} m thick that it cannot stop for is met at full braking`, async (t) => {
    const options = pointMass();
    const obstacles = [box([thickness, 400], [2 + thickness / 2, 0])];
    const flight = await fly(options, [0, 0, 8, 0], 3, (time) => ({
      reference: line(options, [8, 0], time),
      obstacles,
    }));
    t.ok(flight.every(({ plan }) => plan.status === 'relaxed' && plan.inputs[0][0] < -7.9));
    t.match(flight[0].plan.diagnosis.message, /touching it after 0\.29/);
  });
}

t.test('a first call that runs out of time brakes, and names the limit', async (t) => {
  const options = pointMass({ timeLimitMs: 1e-6 });
  const obstacles = [{ shape: circle(1), position: [4, 0] }];
  const plan = await planOnce(options, { state: [0, 0, 3, 0], reference: { goal: [10, 0] }, obstacles });
  t.equal(plan.status, 'failed');
  t.match(plan.diagnosis.message, /timeLimitMs/);
  t.ok(plan.inputs[0][0] < -7.9 && speedOf(plan.states.at(-1)) < 1e-3);
  t.ok(plan.states.at(-1)[0] < 0.6);
});

t.test('it brakes in time for a wall that lies beyond its horizon', async (t) => {
  const options = pointMass({ horizon: 4, inputLimits: { norm: 1 } });
  const obstacles = [box([0.1, 400], [12.05, 0])];
  const flight = await fly(options, [0, 0, 3, 0], 100, () => ({ reference: { goal: [500, 0] }, obstacles }));
  t.ok(flight.every(({ state }) => state[0] < 12));
  t.ok(flight.at(-1).state[0] > 11);
});

t.test('it brakes in time when it goes on gaining speed for longer than its horizon', async (t) => {
  for (const [dt, horizon, rate] of [
    [0.1, 3, 8],
    [0.02, 20, 10],
    [0.02, 1, 2],
  ]) {
    const options = pointMass({ dt, horizon, inputLimits: { min: -8, max: 8, rate } });
    const obstacles = [box([0.1, 400], [40.05, 0])];
    const flight = await fly(options, [0, 0, 0, 0], Math.round(8 / dt) + 1, (_, step) => ({
      previousInput: step === 0 ? [0, 0] : undefined,
      reference: { goal: [500, 0] },
      obstacles,
    }));
    const farthest = Math.max(...flight.map(({ state }) => state[0]));
    t.ok(farthest > 35 && farthest < 40, `${horizon} stages of ${dt} s: ${farthest} m`);
  }
});

t.test('under a rate limit it brakes along a slanted corridor, and not into its wall', async (t) => {
  for (const angle of [0.3, 0.55, 2]) {
    const options = pointMass({ dt: 0.4, horizon: 4, inputLimits: { norm: 2, rate: 4 } });
    const at = (along, across) => [
      along * Math.cos(angle) - across * Math.sin(angle),
      along * Math.sin(angle) + across * Math.cos(angle),
    ];
    const sides = [-1, 1].map((side) => box([200, 0.1], at(0, 0.2 * side), { angle, radius: 0.01 }));
    const obstacles = [...sides, box([0.1, 400], at(12.05, 0), { angle })];
    const flight = await fly(options, [0, 0, ...at(3, 0)], 20, (_, step) => ({
      previousInput: step === 0 ? [0, 0] : undefined,
      reference: { goal: at(50, 0) },
      obstacles,
    }));
    t.ok(Math.max(...flight.map(({ state }) => Math.hypot(state[0], state[1]))) < 12, `at ${angle} rad`);
  }
});

t.test('rounding is no violation', async (t) => {
  const flight = await fly(pointMass({ endAtRest: true }), [0, 0, 0, 0], 150, () => ({ reference: { goal: [3, 1] } }));
  t.same([...new Set(flight.map(({ plan }) => plan.status))], ['optimal']);
});

t.test('a stuck robot says what blocks it, by name or by index', async (t) => {
  const options = pointMass();
  const aside = { shape: circle(0.3), position: [1, 4] };
  const blockers = async (...obstacles) => {
    const flight = await fly(options, [0, 0, 0, 0], 40, () => ({ reference: { goal: [6, 0] }, obstacles }));
    return flight.at(-1).plan.blockedBy;
  };
  t.same(await blockers(aside, box([0.4, 400], [3, 0], { name: 'rack' })), ['rack']);
  t.same(await blockers(aside, box([0.4, 400], [3, 0])), [1]);
  t.same(await blockers(aside, { shape: circle(0.5), position: [3, 0] }), []);
  const inside = {
    state: [0, 0, 0, 0],
    reference: { goal: [6, 0] },
    obstacles: [{ ...aside, position: [0, 0], name: 'child' }],
  };
  t.match((await planOnce(options, inside)).diagnosis.message, /child/);
});

t.test("an obstacle's own radius and beta act like the planner's, and its angle like turned vertices", async (t) => {
  const options = pointMass();
  const ask = (obstacle) => ({ state: [0, 0, 2, 0], reference: line(options, [2, 0]), obstacles: [obstacle] });
  const walker = { shape: circle(0.5), position: [3, 0.2], noise: 0.1 };
  const own = await planOnce(options, ask({ ...walker, radius: 0.2, beta: 0.2 }));
  const same = await planOnce({ ...options, risk: { beta: 0.2, radius: 0.2, samples: 40 } }, ask(walker));
  t.ok(Math.abs(own.cost / same.cost - 1) < 1e-6);
  t.ok(own.cost > 1.1 * (await planOnce(options, ask(walker))).cost);
  const [cos, sin] = [Math.cos(0.6), Math.sin(0.6)];
  const corners = range(4, (i) => [i < 2 ? 1 : -1, i % 2 ? 0.2 : -0.2]);
  const vertices = corners.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  const turned = await planOnce(options, ask(box([2, 0.4], [3, 0.2], { angle: 0.6 })));
  const drawn = await planOnce(options, ask({ shape: { type: 'polygon', vertices }, position: [3, 0.2] }));
  t.ok(Math.abs(turned.cost / drawn.cost - 1) < 1e-4);
});
