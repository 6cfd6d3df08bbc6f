import { join } from 'node:path';
import t from 'tap';
import { loadScenario } from '../../dist/io/scenario.js';
import { Actuator } from '../../dist/sim/hardware/actuator.js';
import { createLoop } from '../../dist/sim/loop.js';
import { readScenario } from '../../dist/sim/setup.js';
import { claimsFor, simulate } from '../../dist/sim/simulate.js';
import { scratch } from '../support/cli.js';
import { assertClose } from '../support/close.js';
import { FALLING } from '../support/models.js';
import { circle, crossing } from '../support/scenario.js';

const WIND = { drift: { type: 'constant', amplitude: [0, 2] } };
const SLOW = { samplePeriod: 0.01, l1: { bandwidth: 20, predictorGain: 0 }, gain: undefined };
const box = (size, position, rest) => ({ shape: { type: 'box', size }, position, ...rest });
const toGoal = (reference, rest) =>
  crossing({
    duration: 7,
    start: [0, 0, 0, 0],
    reference: { type: 'goal', position: [4, 0], ...reference },
    controller: SLOW,
    planner: { dt: 0.1, horizon: 15, inputLimits: { min: -3, max: 3 }, robotRadius: 0.1 },
    ...rest,
  });

t.test("an actuator's step response is that of its delay and its lag", async (t) => {
  const actuator = new Actuator({ whole: 3, share: 0.25 }, Float64Array.of(0, 0.05), 0.01, new Float64Array(2));
  const total = [0, 0];
  for (let step = 0; step < 10; step++) actuator.apply(Float64Array.of(1, 1)).forEach((u, i) => (total[i] += 0.01 * u));
  const time = 0.1 - 0.0325;
  assertClose(t, total, [time, time - 0.05 * (1 - Math.exp(-time / 0.05))], 1e-4);
});

t.test("a loop that rings shows in the input's RMS, and not once the pilot is told of the delay", async (t) => {
  const rms = async (change, controller) => {
    const limits = { inputLimits: { min: -30, max: 30 } };
    return (
      await simulate(crossing({ duration: 3, uncertainty: WIND, ...change, controller: { ...limits, ...controller } }))
    ).inputRms;
  };
  assertClose(t, [await rms(), await rms({ delay: 0.04 })], [2, 2], 0.1);
  t.ok((await rms({ delay: 0.04 }, { delay: 0 })) > 10);
});

t.test("measurement noise reaches the input by L1's bandwidth and the gains", async (t) => {
  const noisy = crossing({
    measurementNoise: [0, 0, 0.01, 0],
    controller: { l1: { bandwidth: 500, predictorGain: 0 } },
  });
  const pole = Math.exp(-0.5);
  // A first-order filter of the difference of white noise.
  const expected = ((0.01 * (1 - pole)) / 0.001) * Math.sqrt(2 / (1 + pole));
  assertClose(t, (await simulate(noisy)).inputRms / expected, 1, 0.1);
});

t.test('integral action and the observer remove a steady wind, and a high gain shrinks it', async (t) => {
  const offset = async (method) =>
    (await simulate(crossing({ duration: 4, uncertainty: WIND }), { method, trace: true })).trace.positions.at(-1)[1];
  assertClose(t, [await offset('integral'), await offset('observer')], [0, 0], 1e-4);
  // Over a plan's 50 ms, a gain of 56 on the velocity lets this share of a push through.
  const share = (gain) => (1 - Math.exp(-gain * 0.05)) / (gain * 0.05);
  assertClose(t, (await offset('high-gain')) / (await offset('baseline')), share(56) / share(6), 0.05);
});

t.test('a run towards a goal says whether it arrived, and what is in its way', async (t) => {
  const obstacles = [circle(0.1, [9, 9]), box([0.4, 5], [2, 0])];
  const stuck = await simulate(toGoal({}, { obstacles }));
  t.hasStrict(stuck, { failed: false, arrived: false, arrivalTime: null, blockedBy: [1] });
  t.ok(stuck.goalDistance > 2.3 && stuck.goalDistance < 2.6);

  const routed = await simulate(toGoal({ speed: 2, tolerance: 0.01 }, { obstacles }), { trace: true });
  t.hasStrict(routed, { failed: false, arrived: true, blockedBy: [] });
  t.ok(routed.arrivalTime > (2 * Math.hypot(2, 2.5)) / 2 && routed.trace.frames[0].route.length > 2);
  t.equal((await simulate(crossing())).arrived, undefined, 'a curve has no end');
});

t.test('contact is judged on the turning body, and on the map', async (t) => {
  const footprint = { shape: { type: 'box', size: [2, 0.2] }, heading: 'heading' };
  const spin = (rest) =>
    simulate(
      {
        ...crossing({ controller: SLOW, planner: { cost: { Q: 1, R: 1 }, footprint } }),
        system: { model: 'unicycle' },
        reference: {
          type: 'states',
          times: [0, 2],
          states: [
            [0, 0, 0],
            [0, 0, 2 * Math.PI],
          ],
          inputs: [
            [0, Math.PI],
            [0, Math.PI],
          ],
        },
        ...rest,
      },
      { method: 'blind' },
    );
  assertClose(t, (await spin({ obstacles: circle(0.3, [0, 1.5]) })).clearance, 1.2 - Math.hypot(1, 0.1), 1e-3);
  t.match(await spin({ obstacles: box([1, 0.1], [0, 1.4], { angle: Math.PI / 2 }) }), { collisions: 1 });
  t.match(await spin({ map: { resolution: 0.1, origin: [0, 0.8], cells: [[1]] } }), { collisions: 1 });
});

t.test('a lidar shows the planner what it has seen, and no more', async (t) => {
  const map = {
    resolution: 0.25,
    origin: [2, -0.5],
    cells: [
      [1, 0, 0, 1],
      [1, 0, 0, 1],
      [1, 0, 0, 1],
      [1, 0, 0, 1],
    ],
  };
  const scenario = toGoal(
    { speed: 1.5 },
    { map, lidar: { range: 3.5 }, obstacles: [circle(0.3, [0, 1]), circle(0.3, [9, 9], { noise: 0.1 })] },
  );
  const loop = await createLoop(readScenario(scenario), { method: 'l1', seed: 1 });
  t.teardown(() => loop.dispose());
  loop.step();
  const states = [
    [1, 0.1],
    [2.1, 0.1],
    [2.8, 0.1],
    [0.1, 0.72],
  ].map((point) => loop.request.map.stateAt(point));
  t.same(states, ['free', 'occupied', 'unknown', 'occupied']);
  t.equal(loop.request.obstacles.length, 1, 'the one that moves');
  while (!loop.done) loop.step();
  t.match(loop.outcome, { arrived: true, collisions: 0 });
});

t.test("a scenario's ROS map is read into it, as plain JSON", async (t) => {
  const folder = scratch(t, {
    'room.pgm': 'P2 2 2 255 0 255 255 255\n',
    'room.yaml':
      'image: room.pgm\nresolution: 0.5\norigin: [1, 2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n',
    'room.json': JSON.stringify(crossing({ map: 'room.yaml' })),
  });
  t.hasStrict(JSON.parse(JSON.stringify(loadScenario(join(folder, 'room.json')).map)), {
    cells: [
      [0, 0],
      [1, 0],
    ],
  });
});

t.test('every kind of linear model follows a curve', async (t) => {
  // prettier-ignore
  const systems = [
    [FALLING, [0, 1, 9.81]],
    [{ A: [[0, 1], [0, 0]], B: [0, 1], offset: [0, -9.81], position: [1, 0] }],
    [{ A: [[1, 0.05], [0, 1]], B: [0.00125, 0.05], discrete: true, position: [1, 0] }],
  ];
  for (const [system, start] of systems) {
    const reference = { type: 'curve', amplitude: 1, frequency: 1 };
    const controller = { ...SLOW, samplePeriod: 0.05 };
    const planner = { cost: { Q: start ? [10, 1, 0] : [10, 1], R: 0.1 } };
    const scenario = { ...crossing({ duration: 3, reference, controller, planner }), system, start };
    const { trace } = await simulate(
      { ...scenario, uncertainty: { drift: { type: 'constant', amplitude: 1 } } },
      { trace: true },
    );
    assertClose(t, trace.positions.at(-1), Math.sin(3), 5e-3);
  }
});

t.test('a certificate claims nothing that it does not cover', async (t) => {
  const base = { duration: 0.2, planner: { inputLimits: { min: -9, max: 9 } } };
  const disturbance = { type: 'constant', amplitude: [1e-6, 0, 0, 0] };
  for (const [change, reason] of [
    [{ delay: 0.01, controller: { delay: 0 } }, /delayed/],
    [{ actuatorLag: 1e-4 }, /lags/],
    [{ measurementNoise: 1e-9 }, /measured with noise/],
    [{ uncertainty: { disturbance } }, /does not enter with the inputs/],
  ]) {
    const scenario = crossing({ ...base, ...change });
    t.match(claimsFor(scenario, ['certified'])[0].guarantee, /^Nothing is guaranteed/);
    t.match((await simulate(scenario, { method: 'certified' })).brokenAssumptions.join(' '), reason);
  }
  await t.rejects(simulate(loadScenario('windy-quadrotor'), { method: 'certified' }), /nonlinear/);
});
