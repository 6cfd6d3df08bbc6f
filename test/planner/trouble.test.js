import t from 'tap';
import { assertClose } from '../support/close.js';
import { circle, fly, leastMargin, line, moving, planOnce, pointMass, range } from '../support/planning.js';

const options = pointMass();
const CRUISE = [2, 0];
const statuses = (flight) => flight.map(({ plan }) => plan.status);
const last = (flight) => flight.at(-1).state;

function assertAlwaysOptimal(t, flight, settings = options) {
  t.same([...new Set(statuses(flight))], ['optimal']);
  t.ok(flight.every(({ request, plan }) => leastMargin(settings, request, plan) >= 0));
}

function assertBackOnLine(t, flight) {
  const [x, y] = last(flight);
  t.ok(Math.hypot(x - CRUISE[0] * flight.length * options.dt, y) < 0.05, `ends at ${x}, ${y}`);
}

/** Relaxed at first, and optimal from some step on. */
function assertRecovers(t, flight, within) {
  const recovery = statuses(flight).indexOf('optimal');
  t.ok(recovery > 0 && recovery <= within, `recovers at step ${recovery}`);
  t.same(
    statuses(flight),
    flight.map((_, step) => (step < recovery ? 'relaxed' : 'optimal')),
  );
}

/** How often the plan's way past the obstacle changes from left to right or back. */
function sideChanges(flight) {
  const beside = flight.map(({ plan }) => plan.states.find((state) => Math.abs(state[1]) > 0.95));
  const sides = beside.filter(Boolean).map((state) => Math.sign(state[1]));
  return sides.filter((side, i) => i > 0 && side !== sides[i - 1]).length;
}

for (const noise of [0, 0.15]) {
  const kind = noise === 0 ? 'identical samples' : 'spread samples';
  const obstacle = (shape, position, velocity = [0, 0], time = 0) => {
    const now = position.map((entry, i) => entry + time * velocity[i]);
    return moving(options, shape, now, velocity, noise);
  };
  const alongLine = (obstaclesAt) => (time) => ({
    reference: line(options, CRUISE, time),
    obstacles: obstaclesAt(time),
  });

  for (const [name, start, speed] of [
    ['at rest', 3, 0],
    ['at rest beyond the horizon', 8, 0],
    ['coming head-on', 12, -1.5],
  ]) {
    t.test(`it goes round an obstacle dead centre, ${name}, with ${kind}`, async (t) => {
      const scene = alongLine((time) => [obstacle(circle(0.8), [start, 0], [speed, 0], time)]);
      const flight = await fly(options, [0, 0, ...CRUISE], 70, scene);
      assertAlwaysOptimal(t, flight);
      assertBackOnLine(t, flight);
      t.ok(Math.min(...flight.map(({ state }) => state[2])) > 0.5, 'it does not stop on the way');
      t.ok(sideChanges(flight) <= 1, 'it does not dither');
    });
  }

  for (const [width, thickness] of [
    [4, 0.4],
    [8, 0.05],
  ]) {
    const wall = obstacle({ type: 'box', size: [thickness, width] }, [6, 0]);
    const assertRoundTheEnd = (t, flight) => {
      assertAlwaysOptimal(t, flight);
      t.ok(Math.abs(flight.find(({ state }) => state[0] >= 6)?.state[1]) > width / 2, 'it passes the end');
    };

    t.test(`it goes round the end of a ${width} m wall across its line, with ${kind}`, async (t) => {
      const scene = alongLine(() => [wall]);
      const flight = await fly(options, [0, 0, ...CRUISE], 90, scene);
      assertRoundTheEnd(t, flight);
      assertBackOnLine(t, flight);
    });

    t.test(`it does not stay stalled at a ${width} m wall with the goal just behind, with ${kind}`, async (t) => {
      const flight = await fly(options, [5, 0, 0, 0], 90, () => ({ reference: { goal: [7.5, 0] }, obstacles: [wall] }));
      assertRoundTheEnd(t, flight);
      t.ok(Math.hypot(last(flight)[0] - 7.5, last(flight)[1]) < 0.1);
    });
  }

  t.test(`it lets go of a crossing obstacle and passes behind, with ${kind}`, async (t) => {
    // The obstacle starts off so that passing in front is best, and then speeds up.
    const speed = (time) => (time < 0.3 ? 0.5 : 1.5);
    const height = (time) => -1.5 + 0.5 * time + Math.max(0, time - 0.3);
    const scene = alongLine((time) => [obstacle(circle(0.8), [4.4, height(time)], [0, speed(time)])]);
    const flight = await fly(options, [0, 0, ...CRUISE], 50, scene);
    assertAlwaysOptimal(t, flight);
    t.ok(flight[0].plan.states[22][1] > 0, 'the first plan passes in front');
    const step = flight.findIndex(({ state }) => state[0] >= 4.4);
    t.ok(flight[step].state[1] < height((step + 1) * options.dt), 'the flight passes behind');
    assertBackOnLine(t, flight);
  });

  for (const shape of [circle(1), { type: 'box', size: [2, 2] }]) {
    for (const x of [0, 0.4]) {
      t.test(`from ${x} m off the centre of a ${shape.type} it moves out at once, with ${kind}`, async (t) => {
        const scene = () => ({ reference: { goal: [-4, 0] }, obstacles: [obstacle(shape, [0, 0])] });
        const flight = await fly(options, [x, 0, 0, 0], 60, scene);
        assertRecovers(t, flight, 7);
        t.ok(Math.hypot(...flight[0].plan.inputs[0]) > 7.9, 'at full thrust');
        t.match(flight[0].plan.diagnosis.violations[0], { kind: 'obstacle', field: 'request.obstacles[0]', stage: 1 });
        t.ok(Math.hypot(last(flight)[0] + 4, last(flight)[1]) < 0.05, 'and goes on to the goal');
      });
    }
  }

  t.test(`it waits near a goal that is inside an obstacle, and goes on when that leaves, with ${kind}`, async (t) => {
    const flight = await fly(options, [0, 0, 0, 0], 90, (time) => ({
      reference: { goal: [4, 0] },
      obstacles: time < 5 ? [obstacle(circle(1), [4, 0])] : [],
    }));
    assertAlwaysOptimal(t, flight);
    const [x, y, ...velocity] = flight[48].state;
    t.ok(Math.hypot(x - 4, y) > 1.25 && Math.hypot(x - 4, y) < 1.6 && Math.hypot(...velocity) < 0.2, 'it waits');
    t.ok(Math.hypot(last(flight)[0] - 4, last(flight)[1]) < 0.05, 'it arrives');
  });

  t.test(`it waits at a corridor that closes, and goes on when it opens, with ${kind}`, async (t) => {
    const walled = pointMass({ stateLimits: { min: [null, -1, null, null], max: [null, 1, null, null] } });
    const door = { type: 'box', size: [1, 3] };
    const flight = await fly(walled, [0, 0, 0, 0], 100, (time) => {
      const gap = time > 0.3 && time < 5 ? 0 : 1.2;
      return { reference: { goal: [8, 0] }, obstacles: [-1, 1].map((side) => obstacle(door, [6, side * (1.5 + gap)])) };
    });
    assertAlwaysOptimal(t, flight, walled);
    t.ok(flight[48].state[0] > 4.5 && flight[48].state[0] < 5.25, 'it waits');
    t.ok(Math.abs(last(flight)[0] - 8) < 0.05, 'it arrives');
  });

  t.test(`it has good inputs through many infeasible steps, and recovers, with ${kind}`, async (t) => {
    const limited = pointMass({ inputLimits: { ...options.inputLimits, rate: 40, norm: 9 } });
    const scene = alongLine((time) => (time < 2.95 ? [obstacle(circle(80), [0, 0])] : []));
    const flight = await fly(limited, [0, 0, ...CRUISE], 190, scene);
    assertRecovers(t, flight, 30);
    const inputs = flight.flatMap(({ plan }) => plan.inputs);
    t.ok(inputs.every((input) => input.every((entry) => Math.abs(entry) <= 8) && Math.hypot(...input) <= 9));
    const applied = flight.map(({ plan }) => plan.inputs[0]);
    t.ok(applied.slice(1).every((input, k) => input.every((entry, i) => Math.abs(entry - applied[k][i]) <= 4 + 1e-12)));
    assertBackOnLine(t, flight);
  });
}

for (const [name, stateLimits, field] of [
  ['a box', { min: [null, null, -2.5, -2.5], max: [null, null, 2.5, 2.5] }, 'planner.stateLimits.max[2]'],
  ['a norm', { speed: 2.5 }, 'planner.stateLimits.speed'],
]) {
  t.test(`above a speed limit given as ${name}, it brakes at once`, async (t) => {
    const flight = await fly(pointMass({ stateLimits }), [0, 0, 6, 0], 20, () => ({ reference: { goal: [50, 0] } }));
    assertRecovers(t, flight, 4);
    t.ok(range(4).every((step) => flight[step].plan.inputs[0][0] < -7.99));
    const { message, violations, solver } = flight[0].plan.diagnosis;
    t.match(violations, [{ kind: 'limit', field, stage: 1 }]);
    t.ok(Math.abs(violations[0].amount - 2.7) < 1e-3);
    t.match(solver, /daqp: .*infeasible/i);
    t.ok(message.includes(field) && message.includes('2.7'));
  });
}

t.test('fresh samples at every step do not make it dither before a centred obstacle', async (t) => {
  for (const seed of range(5)) {
    const flight = await fly(options, [0, 0, ...CRUISE], 60, (time, step) => ({
      reference: line(options, CRUISE, time),
      obstacles: [moving(options, circle(0.8), [7, 0], [0, 0], 0.1, 100 * seed + step)],
    }));
    t.ok(sideChanges(flight) <= 1, `seed ${seed}`);
    assertBackOnLine(t, flight);
  }
});

t.test('a step on which nothing has changed does not search', async (t) => {
  const obstacles = [moving(options, circle(1), [4, 0])];
  const flight = await fly(options, [0, 0, 0, 0], 120, () => ({ reference: { goal: [4, 0] }, obstacles }));
  t.ok(flight[0].plan.stats.candidates > 0);
  t.same([...new Set(flight.slice(60).map(({ plan }) => plan.stats.candidates))], [0]);
});

t.test('it finds a safe plan among samples that are far sparser than the obstacle is wide', async (t) => {
  const long = pointMass({ horizon: 60 });
  for (const seed of range(4)) {
    const obstacles = range(3, (i) => moving(long, circle(0.6), [8 + 2 * i, 0], [0, 0], 0.6, 10 * seed + i));
    assertAlwaysOptimal(
      t,
      await fly(long, [0, 0, ...CRUISE], 1, () => ({ reference: line(long, CRUISE), obstacles })),
      long,
    );
  }
});

t.test('input limits that leave no room give a relaxed plan, and not a failed one', async (t) => {
  const scene = {
    state: [0, 0, ...CRUISE],
    reference: { goal: [4, 0] },
    obstacles: [moving(options, circle(1), [0.5, 0])],
  };
  const pinned = await planOnce(pointMass({ inputLimits: { norm: 5, rate: 0 } }), { ...scene, previousInput: [3, 4] });
  t.equal(pinned.status, 'relaxed');
  assertClose(
    t,
    pinned.inputs,
    range(options.horizon, () => [3, 4]),
    1e-9,
  );
});
