import t from 'tap';
import { liftPositions } from '../../dist/model/lift/lift.js';
import { PLANAR_MASS } from '../../dist/model/planar-mass.js';
import { assertClose } from '../support/close.js';
import { FALLING, UNICYCLE, advance, dynamicsOf, unicycleRates, vector } from '../support/models.js';

const [HORIZON, DT] = [20, 0.1];

function lift(system, positionAt, measured) {
  const dynamics = dynamicsOf(system, DT);
  const { stateCount: n, inputCount: m, dimension } = dynamics;
  const positions = Array.from({ length: HORIZON + 1 }, (_, k) => positionAt(k * DT).slice(0, dimension));
  const [states, inputs] = [new Float64Array((HORIZON + 1) * n), new Float64Array(HORIZON * m)];
  liftPositions(dynamics, vector(positions.flat()), vector(measured ?? new Float64Array(n)), states, inputs);
  const [state, input] = [(k) => states.slice(k * n, (k + 1) * n), (k) => inputs.slice(k * m, (k + 1) * m)];
  return { dynamics, positions, state, input, all: [...states, ...inputs] };
}

/** 2 m/s on a radius of 5 m. The direction of travel passes pi on the way. */
const circle = (time) => [5 * Math.cos(1.2 + 0.4 * time), 5 * Math.sin(1.2 + 0.4 * time), 1];

const BOAT = {
  states: ['x', 'y', 'heading', 'surge', 'sway', 'yaw'],
  inputs: ['push', 'twist'],
  position: ['x', 'y'],
  dynamics: [
    'surge * cos(heading) - sway * sin(heading)',
    'surge * sin(heading) + sway * cos(heading) + 0.3',
    'yaw',
    'push + sway * yaw - surge',
    '-surge * yaw - 3 * sway',
    'twist - yaw',
  ],
};
const MODELS = {
  mass: PLANAR_MASS,
  // prettier-ignore
  mixed: { ...PLANAR_MASS, position: [[1, 1, 0, 0], [1, -2, 0, 0]], offset: [0.1, 0, 0, -9] },
  unicycle: { model: 'unicycle' },
  drive: { model: 'differential-drive' },
  bicycle: { model: 'bicycle' },
  quadrotor: { model: 'quadrotor', parameters: { mass: 2000, drag: 0.2 } },
  function: { ...UNICYCLE, dynamics: unicycleRates },
  compass: { ...UNICYCLE, dynamics: ['speed * sin(heading)', 'speed * cos(heading)', 'turn'] },
  discrete: {
    ...UNICYCLE,
    discrete: true,
    dynamics: ['x + speed * cos(heading) / 10', 'y + speed * sin(heading) / 10', 'heading + turn / 10'],
  },
  boat: BOAT,
};

for (const [name, system] of Object.entries(MODELS)) {
  t.test(`${name}: the lifted inputs fly the positions`, async (t) => {
    const { dynamics, positions, state, input } = lift(system, circle);
    const { position } = dynamics;
    let flown = state(0);
    for (let k = 0; k < HORIZON; k++) flown = advance(dynamics, flown, input(k));
    const reached = positions[0].map((_, axis) =>
      flown.reduce((sum, entry, i) => sum + position.get(axis, i) * entry, 0),
    );
    assertClose(t, reached, positions[HORIZON], name === 'boat' ? 0.06 : 0.01);
  });
}

t.test('a car on a circle has the steering of its geometry', async (t) => {
  const { state, input } = lift({ model: 'bicycle' }, circle);
  assertClose(t, state(10), [...circle(1).slice(0, 2), 1.6 + Math.PI / 2, 2], 1e-3);
  assertClose(t, input(10), [0, Math.atan(2.7 / 5)], 1e-3);
});

t.test('a vehicle faces the way it goes, from any measured heading', async (t) => {
  for (const measured of [0, Math.PI / 2, 3, -2, 100]) {
    const { state, input } = lift({ model: 'unicycle' }, (time) => [-Math.max(time, 0.5), 0], [0, 0, measured]);
    assertClose(t, [Math.cos(state(0)[2]), ...input(10)], [-1, 1, 0], 1e-6);
    t.ok(Math.abs(state(HORIZON)[2] - measured) <= Math.PI + 1e-9, 'on the nearest turn');
  }
});

t.test('positions at rest give the rest point', async (t) => {
  const still = () => [1, 2, 3];
  const hover = lift({ model: 'quadrotor' }, still, [0, 0, 0, 1, 2, 3, 0.4, -0.3]);
  assertClose(t, [hover.state(5), hover.input(5)], [1, 2, 3, 0, 0, 0, 0, 0, 9.81, 0, 0], 1e-6);
  assertClose(t, lift({ model: 'bicycle' }, still, [0, 0, 0.7, 3]).state(5), [1, 2, 0.7, 0], 1e-6);
  const held = lift(FALLING, still, [5, 5, 9.81]);
  assertClose(t, [held.state(5), held.input(5)], [1, 0, 9.81, 9.81], 1e-6);
});

t.test('a sharp corner and a stop keep the steering on its branch', async (t) => {
  const { input, all } = lift({ model: 'bicycle' }, (time) => [
    Math.min(time, 0.8),
    Math.min(Math.max(time - 0.8, 0), 0.6),
  ]);
  t.ok(all.every(Number.isFinite));
  for (let k = 0; k < HORIZON; k++) t.ok(Math.abs(input(k)[1]) < Math.PI / 2);
});
