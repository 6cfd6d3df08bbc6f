import { Worker } from 'node:worker_threads';
import t from 'tap';
import { createErrors, createMap, createPilot } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { DT, TruePlant, disc, fly, massPilot, massRates, towards } from '../support/piloting.js';

const REST = [0, 0, 0, 0];
const LIBRARY = new URL('../../dist/index.js', import.meta.url);
const ownWorker = (code) =>
  new Worker(`import('${LIBRARY}').then(({ servePlanner }) => { ${code} })`, { eval: true, execArgv: [] });

const pilot = await createPilot(massPilot({ worker: true, memory: 1 }));
t.teardown(() => pilot.dispose());
t.beforeEach(() => pilot.reset());

t.test('plans that come on time are those of the same thread, with a map that changes', async (t) => {
  const errors = createErrors(
    Array.from({ length: 20 }, (_, j) => [
      [0.01 * j, 0],
      [0, -0.01 * j],
    ]),
  );
  const run = async (one) => {
    const plant = new TruePlant(massRates, REST, { wind: [0, 0, 1, 0] });
    const map = createMap({
      resolution: 0.1,
      origin: [1, 0.1, 0.3],
      cells: [
        [1, 0, -1],
        [0, 0, 1],
      ],
    });
    const walker = { shape: disc(0.2).shape, name: 'walker', path: new Array(20).fill([3, -0.3]), errors };
    const margins = [];
    for (let step = 0; step < 12; step++) {
      if (step === 4)
        map.mark([
          [2, -0.1],
          [-7, 9],
        ]);
      const obstacles = step % 3 === 0 ? [walker, disc(1, [0, 5])] : [disc(1, [0, 5])];
      margins.push((await one.plan({ state: plant.state, reference: { goal: [5, 0] }, obstacles, map })).margins);
      fly(one, plant, DT);
    }
    return [plant.state, margins];
  };
  t.strictSame(await run(pilot), await run(await createPilot(massPilot({ memory: 1 }))));
});

t.test('a late plan is joined at the right point', async (t) => {
  const plant = new TruePlant(massRates, REST);
  const request = { state: REST, reference: { goal: [3, 1] } };
  const first = await pilot.plan(request);
  const late = pilot.plan(request);
  fly(pilot, plant, 0.33);
  assertClose(t, (await late).states, first.states, 1e-6);
  t.equal(pilot.mode, 'overdue');
  fly(pilot, plant, 0.17);
  assertClose(t, plant.state, first.states[5], 1e-5);

  const stale = pilot.plan({ ...request, state: plant.state });
  fly(pilot, plant, 2.1);
  await stale;
  t.equal(pilot.mode, 'braking', 'and one that has run out on its way is not flown');
});

t.test('a request that waits gives way to a newer one, and is a copy', async (t) => {
  const state = [...REST];
  const answers = [1, 2, 3].map((x) => ((state[0] = x), pilot.plan({ state, reference: { goal: [0, 0] } })));
  state[0] = NaN;
  t.same(
    (await Promise.all(answers)).map(({ states }) => states[0][0]),
    [1, 3, 3],
  );
});

t.test('a plan from before a reset is not flown', async (t) => {
  const answer = pilot.plan({ state: REST, reference: { goal: [3, 1] } });
  pilot.reset();
  await answer;
  t.equal(pilot.mode, 'waiting');
});

t.test('bad input is refused with its field, and the worker goes on', async (t) => {
  const plan = (obstacles) => pilot.plan({ state: REST, ...towards([1, 0], { obstacles })() });
  await t.rejects(plan(disc(-1, [1, 1], { name: 'bad' })), {
    name: 'InputError',
    field: /^request.obstacles\[0\].shape/,
  });
  await t.rejects(plan({ shape: { distance: () => 1 }, position: [1, 1] }), {
    field: 'request.obstacles[0].shape.distance',
  });
  t.match(await plan([]), { status: 'optimal', remembered: { length: 0 } });
  await t.rejects(createPilot(massPilot({ worker: true, planner: { risk: { beta: 0.1, radius: 0 } } })), {
    field: 'planner.risk.radius',
  });
});

t.test("a model of functions needs a worker of one's own, whose end is survived", async (t) => {
  const names = { states: ['x', 'y', 'vx', 'vy'], inputs: ['ax', 'ay'], position: ['x', 'y'] };
  const planner = { system: { ...names, dynamics: massRates } };
  await t.rejects(createPilot(massPilot({ planner, worker: true })), {
    field: 'planner.system.dynamics',
    expected: /servePlanner/,
  });

  const worker = ownWorker(`servePlanner({ system: { ...${JSON.stringify(names)}, dynamics: ${massRates} } })`);
  const own = await createPilot(massPilot({ planner, worker }));
  const plant = new TruePlant(massRates, REST);
  const request = { state: REST, reference: { goal: [30, 0] } };
  t.equal((await own.plan(request)).status, 'optimal');
  await worker.terminate();
  await t.rejects(own.plan(request), /worker has stopped/);
  fly(own, plant, 9);
  t.ok(own.mode === 'braking' && plant.state[0] > 5 && Math.abs(plant.state[2]) < 1e-3);
  await t.rejects(createPilot(massPilot({ worker: ownWorker('throw new Error("no luck")') })), /no luck/);
});
