import t from 'tap';
import { createController, createPilot, lqr } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { FALLING, UNICYCLE, unicycleRates } from '../support/models.js';
import { DT, TS, TruePlant, carRates, fly, massPilot, quadrotorRates, towards } from '../support/piloting.js';

const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));
const L1 = { bandwidth: 20, predictorGain: 0 };

const QUADROTOR = massPilot({
  planner: {
    system: { model: 'quadrotor' },
    cost: { Q: [10, 10, 10, 1, 1, 1, 5, 5], R: [0.1, 1, 1] },
    inputLimits: { min: [2, -3, -3], max: [18, 3, 3] },
  },
  controller: { inputLimits: { min: [0, -5, -5], max: [25, 5, 5] } },
});
const CAR = massPilot({
  planner: {
    system: { model: 'bicycle' },
    cost: { Q: [5, 5, 1, 1], R: [0.5, 5] },
    inputLimits: { min: [-4, -0.5], max: [2, 0.5] },
  },
  controller: { inputLimits: { min: [-6, -0.6], max: [4, 0.6] } },
});
const alongCircle = (time) => ({
  reference: {
    positions: Array.from({ length: 21 }, (_, j) => [
      20 * Math.sin(0.4 * (time + j * DT)),
      20 - 20 * Math.cos(0.4 * (time + j * DT)),
    ]),
  },
});

t.test('L1 predicts with the true model, through turn after turn', async (t) => {
  const controller = createController({
    system: UNICYCLE,
    gain: [
      [0, 0, 0],
      [0, 0, -4],
    ],
    samplePeriod: TS,
    l1: L1,
  });
  const plant = new TruePlant((state, [speed, turn]) => unicycleRates(state, [speed - 0.3, turn + 0.5]), [0, 0, 0]);
  let worst = 0;
  for (let sample = 0; sample < 1000; sample++) {
    const [x, y, heading] = plant.state;
    plant.step(controller.step([x, y, wrap(heading)], [x, y, 2 * plant.time], [1, 2]));
    if (sample > 100)
      worst = Math.max(worst, ...controller.adaptiveState().estimate.map((e, i) => Math.abs(e - [-0.3, 0.5][i])));
  }
  assertClose(t, [worst, plant.state[2]], [0, 20], 2e-3);
});

t.test("L1 does not answer a parked car's noise with its steering", async (t) => {
  const gain = [
    [0, 0, 0, -1],
    [0, 0, 0, 0],
  ];
  const controller = createController({ system: { model: 'bicycle' }, gain, samplePeriod: TS, l1: L1 });
  let most = 0;
  for (let sample = 0; sample < 200; sample++) {
    const state = [0, 0, 1e-4 * Math.sin(sample), 1e-4];
    most = Math.max(most, Math.abs(controller.step(state, state)[1]));
  }
  t.ok(most < 1e-3, `${most} rad`);
});

t.test('a gain can be found at an operating point, and replaced', async (t) => {
  const options = { samplePeriod: TS, Q: 1, R: 1 };
  const gain = lqr({ ...options, system: UNICYCLE, state: [0, 0, Math.PI / 2], input: [2, 0] });
  // prettier-ignore
  const linear = { A: [[0, 0, -2], [0, 0, 0], [0, 0, 0]], B: [[0, 0], [1, 0], [0, 1]], position: [1, 0, 0] };
  assertClose(t, gain, lqr({ ...options, system: linear }), 1e-6);

  const controller = createController({ system: FALLING, gain: [-9, -6, 0], samplePeriod: TS });
  controller.setGain([-4, -4, 1]);
  t.throws(() => controller.setGain([4, 4, 0]), { field: 'gain', expected: /negative/ });
  assertClose(t, controller.step([1, 0, 10], [0, 0, 0]), [6], 0);
});

t.test('a quadrotor leans into a wind, with the wrong mass, and leaves no offset', async (t) => {
  const heavier = (state, [thrust, ...turns]) => quadrotorRates(state, [thrust / 1.2, ...turns]);
  const plant = new TruePlant(heavier, new Array(8).fill(0), { wind: [0, 0, 0, 3, 0, 0, 0, 0] });
  fly(await createPilot(QUADROTOR), plant, 12, towards([1, 2, 1]));
  assertClose(t, plant.state, [1, 2, 1, 0, 0, 0, 0, -Math.atan(3 / 9.81)], 3e-3);
});

t.test(
  'the gain follows the plan: a car that is pushed off comes back to it, with no new plan and no L1',
  async (t) => {
    const pilot = await createPilot({ ...CAR, controller: { ...CAR.controller, l1: undefined } });
    const plant = new TruePlant(carRates, [0, 0, 0, 8]);
    fly(pilot, plant, 7, alongCircle);
    const { states } = pilot.plan({ state: plant.state, ...alongCircle(7) });
    plant.state[1] += 0.3;
    fly(pilot, plant, 1.8);
    t.ok(states[0][2] < Math.PI && states[18][2] > Math.PI);
    assertClose(t, plant.state.slice(0, 2), states[18].slice(0, 2), 0.03);
  },
);

t.test('vehicles brake from speed', async (t) => {
  const car = new TruePlant(carRates, [0, 0, 0, 8]);
  const driver = await createPilot(CAR);
  let slowest = Infinity;
  fly(driver, car, 1, alongCircle);
  fly(driver, car, 12, undefined, (state) => (slowest = Math.min(slowest, state[3])));
  t.ok(Math.abs(car.state[3]) < 1e-3 && slowest > -0.1, `the car stops, and hardly reverses: ${slowest}`);

  const drone = new TruePlant(quadrotorRates, [0, 0, 0, 15, -5, 0, 0, 0]);
  let [tilt, drop] = [0, 0];
  fly(await createPilot(QUADROTOR), drone, 12, undefined, ([, , z, , , , roll, pitch]) => {
    [tilt, drop] = [Math.max(tilt, Math.abs(roll), Math.abs(pitch)), Math.max(drop, Math.abs(z))];
  });
  assertClose(t, drone.state.slice(3), [0, 0, 0, 0, 0], 1e-3, 'the quadrotor hovers');
  t.ok(tilt < 0.7 && drop < 0.5, `it tilts by ${tilt} and drops by ${drop}`);
});

t.test("a request's parameters reach the controller too", async (t) => {
  const pilot = await createPilot(QUADROTOR);
  const plant = new TruePlant(
    (state, [thrust, ...turns]) => quadrotorRates(state, [thrust / 1.5, ...turns]),
    new Array(8).fill(0),
  );
  fly(pilot, plant, 4, towards([0, 0, 0], { parameters: { mass: 1.5 } }));
  assertClose(t, [plant.state, pilot.adaptiveState().compensation], new Array(11).fill(0), 1e-3);
});
