import t from 'tap';
import { createErrors, createPilot, createPlanner } from '../../dist/index.js';
import { laterObstacle } from '../../dist/pilot/later.js';
import { node } from '../support/cli.js';
import { assertClose } from '../support/close.js';
import { FALLING } from '../support/models.js';
import { DT, TruePlant, disc, fly, massPilot, massRates, towards } from '../support/piloting.js';

const REST = [0, 0, 0, 0];
const WIND = [0, 0, 1.5, -1];

t.test('under a delay and a wind', async (t) => {
  const settle = async (delay, told) => {
    const plant = new TruePlant(massRates, REST, { wind: WIND, delay });
    fly(await createPilot(massPilot({ delay: told })), plant, 12, towards([2, 1]));
    return Math.hypot(plant.state[0] - 2, plant.state[1] - 1, ...plant.state.slice(2));
  };
  for (const delay of [0, 0.004, 0.27, 0.276]) t.ok((await settle(delay, delay)) < 1e-4, `it settles at ${delay} s`);
  t.ok((await settle(0.27, 0)) > 0.5, 'which it does not if it is not told');
});

t.test('a plan under a delay starts where the robot will be', async (t) => {
  const pilot = await createPilot(massPilot({ delay: 0.276 }));
  const plant = new TruePlant(massRates, [0, 0, 1, 0], { delay: 0.276 });
  fly(pilot, plant, 0.5, towards([3, 1]));
  const { states } = pilot.plan({ state: plant.state, reference: { goal: [3, 1] } });
  fly(pilot, plant, 0.27);
  const [x, y, vx, vy] = plant.state;
  assertClose(t, states[0].slice(0, 2), [x + 0.006 * vx, y + 0.006 * vy], 2e-4);
});

t.test('a delay moves the reference and the obstacles on too', async (t) => {
  const pilot = await createPilot(massPilot({ delay: 0.25 }));
  const plant = new TruePlant(massRates, [0, 0, 1, 0], { delay: 0.25 });
  const line = (time) => ({ states: Array.from({ length: 21 }, (_, j) => [time + j * DT, 0, 1, 0]) });
  fly(pilot, plant, 2, (time) => ({ reference: line(time) }));
  assertClose(t, plant.state, [2, 0, 1, 0], 1e-6, 'it does not fall behind');

  const path = (start) => Array.from({ length: 20 }, (_, j) => [9 - 2 * (start + (j + 1) * DT), 3]);
  const errors = path(0).map(() => [[0, 0]]);
  const { shape } = disc(0.5);
  const forms = (start) => [
    disc(0.5, [9 - 2 * start, 3], { velocity: [-2, 0] }),
    { shape, samples: path(start).map((point) => [point]) },
    { shape, samples: Float32Array.from(path(start).flat()) },
    { shape, path: path(start), errors },
    { shape, path: path(start), errors: createErrors(errors) },
  ];
  const plan = pilot.plan({ state: plant.state, reference: line(2), obstacles: forms(0) });
  const planner = await createPlanner(massPilot().planner);
  const { margins } = planner.plan({ state: [2.25, 0, 1, 0], reference: line(2.25), obstacles: forms(0.25) });
  assertClose(t, plan.margins, margins, 1e-5, 'in every form');
});

t.test('a later prediction spreads at least as far as the first would have', async (t) => {
  const frame = { model: { dimension: 1 }, dt: DT, horizon: 20 };
  const { noise, positionNoise } = laterObstacle({ position: 0, noise: 0.5, positionNoise: 0.1 }, 0.4, '', frame);
  const excess = (time) => Math.hypot(noise[0] * time, positionNoise[0]) / Math.hypot(0.5 * (time + 0.4), 0.1) - 1;
  for (const time of [0.1, 0.5, 2]) t.ok(excess(time) > 0 && excess(time) < 0.5);
  assertClose(t, excess(1), 0, 1e-12);

  const fan = (start) => Array.from({ length: 20 }, (_, j) => [[-(j + 1 + start)], [j + 1 + start]]);
  assertClose(
    t,
    laterObstacle({ samples: fan(0) }, 3 * DT, '', frame).samples,
    fan(3),
    1e-9,
    'also past its last stage',
  );
});

t.test('a disturbance that no input matches leaves no offset', async (t) => {
  // prettier-ignore
  const system = { A: [[0, 1, 0], [0, 0, 9.81], [0, 0, -10]], B: [0, 0, 10], position: [1, 0, 0] };
  const planner = { system, cost: { Q: [10, 1, 10], R: 10 }, inputLimits: { min: -0.5, max: 0.5 } };
  const offset = async (reference, controller, rest) => {
    const rates = ([, speed, tilt], [command]) => [speed, 9.81 * tilt, 10 * (command - tilt)];
    const plant = new TruePlant(rates, [0, 0, 0], { wind: [0, 1.5, 0] });
    const pilot = await createPilot(massPilot({ planner, controller }));
    fly(pilot, plant, 10, () => ({ reference, ...rest }));
    return [Math.abs(plant.state[0] - 1), pilot.disturbance()];
  };
  const rows = (row) => new Array(21).fill(row);
  for (const reference of [{ goal: [1] }, { goal: [1, 0, 0] }, { states: rows([1, 0, 0]) }, { positions: rows([1]) }]) {
    assertClose(t, await offset(reference), [0, [0, 1.5, 0]], 1e-3, Object.keys(reference)[0]);
  }
  const without = { disturbanceBandwidth: 0 };
  t.ok((await offset({ goal: [1] }, without))[0] > 0.2, 'L1 alone leaves one');
  assertClose(
    t,
    (await offset({ goal: [1] }, without, { disturbance: [0, 1.5, 0] }))[0],
    0,
    1e-3,
    'but for a known wind',
  );
  assertClose(t, await offset({ goal: [1] }, {}, { disturbance: [0, 1, 0] }), [0, [0, 0.5, 0]], 1e-3, 'half known');
});

t.test('gravity is held, as a constant state or as an offset', async (t) => {
  const limits = { inputLimits: { min: 0, max: 20 } };
  // prettier-ignore
  const withOffset = { A: [[0, 1], [0, 0]], B: [0, 1], position: [1, 0], offset: [0, -9.81] };
  for (const [system, start] of [
    [FALLING, [0, 0, 9.81]],
    [withOffset, [0, 0]],
  ]) {
    const cost = { Q: [10, 1, 0].slice(0, start.length), R: 0.1 };
    const pilot = await createPilot(massPilot({ planner: { system, cost, ...limits }, controller: limits }));
    const plant = new TruePlant(([, speed], [thrust]) => [speed, thrust - 9.81, 0].slice(0, start.length), start);
    fly(pilot, plant, 0.5);
    assertClose(t, plant.state, start, 1e-6, 'before any plan');
    fly(pilot, plant, 6, towards([2]));
    assertClose(t, plant.state.slice(0, 2), [2, 0], 1e-4);
  }
});

t.test('with no new plan it flies the last one, brakes, and says so', async (t) => {
  const pilot = await createPilot(massPilot());
  const plant = new TruePlant(massRates, [0, 0, 2, 1], { wind: WIND });
  const line = (time) => ({
    reference: { positions: Array.from({ length: 21 }, (_, j) => [2 * (time + j * DT), time + j * DT]) },
  });
  t.equal(pilot.mode, 'waiting');
  fly(pilot, plant, 3, line);
  const plan = pilot.plan({ state: plant.state, ...line(3) });
  const modes = [];
  fly(pilot, plant, 2, undefined, () => modes.push(pilot.mode));
  t.same([modes.lastIndexOf('tracking'), modes.lastIndexOf('overdue')], [9, 199]);
  assertClose(t, plant.state, plan.states[20], 2e-3);
  fly(pilot, plant, 6);
  t.equal(pilot.mode, 'braking');
  assertClose(t, plant.state.slice(2), [0, 0], 1e-6, 'it is at rest, in the wind');
  // At the limit of 4, 2 m/s take half a metre.
  t.ok(plant.state[0] - 10 > 0.49 && plant.state[0] - 10 < 0.7);
  assertClose(t, plant.state[0], 2 * plant.state[1], 0.01, 'on its line');
  fly(pilot, plant, DT, towards([0, 0]));
  t.equal(pilot.mode, 'tracking');
});

t.test('a named obstacle is remembered for the time that is set', async (t) => {
  const pilot = await createPilot(massPilot({ memory: 0.3 }));
  const plant = new TruePlant(massRates, REST);
  const walker = disc(0.5, [5, 0], { name: 'walker', velocity: [-1, 0] });
  const step = (obstacles) => fly(pilot, plant, DT, towards([0, 0], { obstacles }));
  const [seen] = step([walker, disc(1, [0, 9])]).margins;
  walker.position[0] = NaN;
  t.throws(() => step([walker, disc(-1, [1, 1], { name: 'bad' })]), { name: 'InputError' });
  const plans = [1, 2, 3, 4].map(() => step([]));
  t.same(
    plans.map(({ remembered }) => remembered),
    [['walker'], ['walker'], ['walker'], []],
  );
  assertClose(t, plans[2].margins[0][0], seen[3], 1e-9, 'it has walked on');
});

t.test('a certificate', async (t) => {
  const uncertainty = { drift: 2 };
  const obstacles = disc(0.4, [2, 0.2], { name: 'post' });
  const brokenBy = async (options, plant, request = towards([4, 0], { obstacles })) => {
    const broken = new Set();
    const pilot = await createPilot(massPilot({ uncertainty, ...options }));
    fly(pilot, new TruePlant(massRates, REST, { wind: WIND, ...plant }), 1.5, request, (_, { certificate }) => {
      if (certificate.holds !== (certificate.broken.length === 0)) broken.add('It contradicts itself.');
      for (const sentence of certificate.broken) broken.add(sentence);
    });
    return [...broken].join(' ');
  };
  t.equal(await brokenBy({}), '', 'holds within its bounds');
  t.match(await brokenBy({ delay: 0.02 }, { delay: 0.02 }), /delayed/);
  t.match(await brokenBy({}, { wind: [0, 0, 4, 0] }), /past its stated bounds/);
  t.match(await brokenBy({}, { wind: [0.3, 0, 0, 0] }), /further from its last plan/);
  t.match(await brokenBy({ controller: { inputLimits: { min: -4, max: 4 } } }), /saturated/);
  t.match(await brokenBy({ controller: { disturbanceBandwidth: 2 } }), /allows for a disturbance/);
  t.match(await brokenBy({ memory: 1 }, {}, (time) => towards([4, 0], time === 0 && { obstacles })()), /remembered/);

  const pilot = await createPilot(massPilot({ uncertainty, mission: { duration: 10, risk: 0.01 } }));
  const plant = new TruePlant(massRates, REST);
  t.match(fly(pilot, plant, 0.25, towards([1, 0])).certificate, { scope: 'mission', holds: true });
  fly(pilot, plant, 0.1);
  t.match(fly(pilot, plant, 0.3, towards([1, 0])).certificate, { holds: false, broken: [/on time/] });
  pilot.reset();
  t.ok(fly(pilot, plant, DT, towards([1, 0])).certificate.holds);
});

t.test('bad input names its field, and a reset or a refusal leaves no trace', async (t) => {
  const car = { system: { model: 'bicycle' } };
  for (const [options, field] of [
    [{ delay: -1 }, 'delay'],
    [{ delay: 1e6 }, 'delay'],
    [{ dealy: 1 }, 'dealy'],
    [{ worker: 'yes' }, 'worker'],
    [{ controller: { samplePeriod: 0.03 } }, 'controller.samplePeriod'],
    [{ controller: { gain: [1, 2] } }, 'controller.gain'],
    [{ mission: { duration: 1, risk: 0.1 } }, 'uncertainty'],
    [{ planner: car, uncertainty: { drift: 1 } }, 'planner.system'],
  ]) {
    await t.rejects(createPilot(massPilot(options)), { name: 'InputError', field });
  }

  const pilot = await createPilot(massPilot({ delay: 0.05, memory: 1 }));
  const run = (between) => {
    const plant = new TruePlant(massRates, REST, { wind: WIND, delay: 0.05 });
    fly(pilot, plant, 0.3, towards([3, 0], { obstacles: disc(0.3, [1, 0.1], { name: 'post' }) }));
    between?.();
    fly(pilot, plant, 0.3, towards([3, 0]));
    pilot.reset();
    return plant.state;
  };
  const refusals = () => {
    const request = { state: REST, reference: { goal: [1, 1] } };
    t.throws(() => pilot.step([0, NaN, 0, 0]), { field: 'state[1]' });
    t.throws(() => pilot.step(REST, [0, 0]), { field: 'out' });
    t.throws(() => pilot.plan(null), { field: 'request' });
    for (const [change, field] of [
      [{ reference: undefined }, 'request.reference'],
      [{ reference: { states: [REST] } }, 'request.reference.states'],
      [{ obstacles: [null] }, 'request.obstacles[0]'],
      [{ obstacles: { ...disc(1), samples: [[[0, 0]]] } }, 'request.obstacles[0].samples'],
      [{ disturbance: [1] }, 'request.disturbance'],
    ]) {
      t.throws(() => pilot.plan({ ...request, ...change }), { name: 'InputError', field });
    }
  };
  t.strictSame(run(refusals), run());
});

t.test('a step allocates nothing, while it tracks or brakes', async (t) => {
  const car = { system: { model: 'bicycle' }, inputLimits: { min: [-4, -0.5], max: [4, 0.5] } };
  const cases = [{}, car].map((planner) => massPilot({ planner, delay: 0.00025, controller: { samplePeriod: 1e-4 } }));
  const script = `
    import { GCProfiler } from 'node:v8';
    import { createPilot } from '${new URL('../../dist/index.js', import.meta.url)}';
    const state = [0.1, 0.2, 0.3, 0.4];
    const found = [];
    for (const options of ${JSON.stringify(cases)}) {
      const pilot = await createPilot(options);
      const run = () => { for (let i = 0; i < 30000; i++) pilot.step(state); };
      const plan = () => pilot.plan({ state, reference: { goal: [1, 1] } });
      for (let i = 0; i < 3; i++) plan(), run();
      plan();
      const profiler = new GCProfiler();
      profiler.start();
      const before = process.memoryUsage().heapUsed;
      run();
      found.push([process.memoryUsage().heapUsed - before, profiler.stop().statistics.length, pilot.mode]);
    }
    console.log(JSON.stringify(found));`;
  const flags = ['--no-concurrent-recompilation', '--no-concurrent-osr', '--input-type=module'];
  for (const [bytes, ...rest] of JSON.parse(node([...flags, '--eval', script]).stdout)) {
    t.same(rest, [0, 'braking']);
    t.ok(bytes < 120_000, `${bytes} bytes, which is less than a quarter of a number per step`);
  }
});
