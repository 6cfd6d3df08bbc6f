import t from 'tap';
import { createController } from '../../dist/control/controller.js';
import { spectralNorm } from '../../dist/math/decompose.js';
import { zeros } from '../../dist/math/matrix.js';
import { RandomStream } from '../../dist/math/random.js';
import { OperatorNorm } from '../../dist/certificate/system/operator-norm.js';
import { systemRadius } from '../../dist/certificate/system/system-radius.js';
import { assertClose } from '../support/close.js';
import { BASELINE, WITH_L1, moveMass } from '../support/designs.js';

const uncertainty = { drift: 3, diffusion: 0.2 };
const TIMES = [0.02, 0.1, 0.5, 2.5];
const ORIGIN = [0, 0, 0, 0];

function isJustAbove(t, bound, exact, share) {
  t.ok(bound >= exact * (1 - 1e-12) && bound <= exact * (1 + share), `${bound} is just above ${exact}`);
}

t.test('with constant bounds', async (t) => {
  t.test('a mass gets the reference values, with and without L1', async (t) => {
    const millimetres = (design, digits) =>
      systemRadius({ ...design, uncertainty, order: 1 }, TIMES).map(
        (radius, i) => +(1000 * radius).toPrecision(digits[i]),
      );
    t.same(millimetres(BASELINE, [2, 3, 3, 3]), [0.89, 15.3, 162, 351]);
    t.same(millimetres(WITH_L1, [2, 2, 2, 2]), [0.81, 8.5, 41, 58]);
  });

  t.test('a first-order lag gets its closed form from above, at any time, order and period', async (t) => {
    for (const [samplePeriod, order] of [
      [0.001, 1],
      [0.3, 2],
      [5, 1.5],
    ]) {
      const lag = { system: { A: -4, B: 2, position: 1 }, gain: 0, samplePeriod, uncertainty, order };
      const times = [0.7, 0.00037, 0, 0.3, 10];
      systemRadius(lag, times).forEach((radius, i) => {
        const drift = (6 * (1 - Math.exp(-4 * times[i]))) / 4;
        const noise = 0.4 * Math.sqrt(((2 * order - 1) * (1 - Math.exp(-8 * times[i]))) / 8);
        isJustAbove(t, radius, drift + noise, 2e-3);
      });
    }
  });

  t.test('a response that changes sign within a sample period is not missed', async (t) => {
    const system = {
      A: [
        [-1, 40],
        [-40, -1],
      ],
      B: [0, 1],
      position: [1, 0],
    };
    const [radius] = systemRadius({ system, gain: [0, 0], samplePeriod: Math.PI / 20, uncertainty: { drift: 1 } }, 1);
    let exact = 0;
    for (let time = 5e-7; time < 1; time += 1e-6) exact += 1e-6 * Math.abs(Math.exp(-time) * Math.sin(40 * time));
    isJustAbove(t, radius, exact, 1e-3);
  });

  t.test('the radius is continuous across a sample', async (t) => {
    const [before, at, after] = systemRadius({ ...WITH_L1, uncertainty }, [0.1 - 1e-8, 0.1, 0.1 + 1e-8]);
    t.ok(before < at && at < after);
    assertClose(t, before, after, 1e-8);
  });

  t.test("it does not depend on the state's units", async (t) => {
    const { A, position } = BASELINE.system;
    const system = {
      ...BASELINE.system,
      A: A.map((row) => row.map((entry) => entry * 1e6)),
      position: position.map((row) => row.map((entry) => entry / 1e6)),
    };
    const gain = [
      [-9e-6, 0, -6, 0],
      [0, -9e-6, 0, -6],
    ];
    const inMicrons = systemRadius({ ...WITH_L1, system, gain, uncertainty }, TIMES);
    assertClose(t, inMicrons, systemRadius({ ...WITH_L1, uncertainty }, TIMES), 1e-10);
  });

  t.test('the whole state can be measured in place of the position', async (t) => {
    const position = ORIGIN.map((_, i) => ORIGIN.map((_, j) => Number(i === j)));
    const asPosition = systemRadius({ ...WITH_L1, system: { ...WITH_L1.system, position }, uncertainty }, TIMES);
    t.same(systemRadius({ ...WITH_L1, uncertainty, of: 'state' }, TIMES), asPosition);
  });
});

t.test("online, it is the distance that L1's present state causes when the wind drops", async (t) => {
  const controller = createController(WITH_L1);
  const state = [...ORIGIN];
  for (let step = 0; step < 30; step++)
    moveMass(
      state,
      controller.step(state, ORIGIN).map((u) => u + 3),
      0.001,
    );
  const quiet = { ...WITH_L1, system: { ...WITH_L1.system, noise: undefined }, uncertainty: { drift: 0 } };
  const [radius] = systemRadius({ ...quiet, adaptiveState: controller.adaptiveState(state) }, 0.2004);

  const baseline = createController(BASELINE);
  const nominal = [...state];
  for (let step = 0; step <= 200; step++) {
    moveMass(state, controller.step(state, ORIGIN), step < 200 ? 0.001 : 0.0004);
    moveMass(nominal, baseline.step(nominal, ORIGIN), step < 200 ? 0.001 : 0.0004);
  }
  t.ok(radius > 0.005);
  assertClose(t, radius, Math.hypot(state[0] - nominal[0], state[1] - nominal[1]), 1e-10);
});

t.test('with bounds that grow', async (t) => {
  t.test('a lag whose drift grows with its state gets the closed form from above', async (t) => {
    // The worst error obeys e' = -4 e + 1 + growth (2 + e).
    for (const growth of [1, 6]) {
      const lag = { system: { A: -4, B: 1, position: 1 }, gain: 0, samplePeriod: 0.001, nominalSize: 2 };
      const times = [0.0005, 0.1, 1];
      systemRadius({ ...lag, uncertainty: { drift: 1, driftGrowth: growth } }, times).forEach((radius, i) => {
        isJustAbove(t, radius, ((1 + 2 * growth) * Math.expm1((growth - 4) * times[i])) / (growth - 4), growth / 100);
      });
    }
  });

  t.test('the nominal noise counts towards the size of the state', async (t) => {
    // The state's mean square is at least the nominal 1/2, and the error's is half that of the extra noise.
    const lag = { system: { A: -1, B: 1, noise: 1, position: 1 }, gain: 0, samplePeriod: 0.01, nominalSize: 0 };
    const [radius] = systemRadius({ ...lag, uncertainty: { drift: 0, diffusionGrowth: 0.5 } }, 10);
    t.ok(radius > 0.25 && radius < 0.6, `${radius} is above 0.5 sqrt(1/2) sqrt(1/2)`);
  });

  t.test('a drag is bounded more closely when it is known to depend on the velocity alone', async (t) => {
    const radiusFor = (growsWith) =>
      systemRadius({ ...BASELINE, uncertainty: { drift: 1, driftGrowth: 1, growsWith }, nominalSize: 1 }, 2)[0];
    t.ok(
      radiusFor([
        [0, 0, 1, 0],
        [0, 0, 0, 1],
      ]) < radiusFor(undefined),
    );
  });

  t.test('growth that outruns the sample period gives an infinite radius', async (t) => {
    t.same(systemRadius({ ...WITH_L1, uncertainty: { drift: 1, driftGrowth: 1e4 }, nominalSize: 1 }, [0, 1]), [
      0,
      Infinity,
    ]);
  });
});

t.test('the fast spectral norm agrees with the SVD, and is never below it', async (t) => {
  const random = new RandomStream(1);
  for (const [rows, columns] of [
    [1, 4],
    [2, 2],
    [3, 7],
    [6, 3],
    [10, 10],
  ]) {
    const matrix = zeros(rows, columns);
    random.fillNormal(matrix.data);
    isJustAbove(t, new OperatorNorm(rows, columns).of(matrix.data), spectralNorm(matrix), 1e-8);
  }
});

t.test('bad input names its field', async (t) => {
  for (const [field, change, times = TIMES] of [
    ['uncertainty', { uncertainty: undefined }],
    ['uncertainty.drift', { uncertainty: { drift: -1 } }],
    ['uncertainty.growsWith', { uncertainty: { drift: 1, growsWith: [1, 0] } }],
    ['nominalSize', { uncertainty: { drift: 1, driftGrowth: 1 } }],
    ['order', { order: 0.5 }],
    ['gain', { gain: [ORIGIN, ORIGIN] }],
    ['adaptiveState.estimate', { adaptiveState: { compensation: [0, 0], estimate: [0] } }],
    ['times[1]', {}, [1, -1]],
    ['times[0]', {}, [NaN]],
    ['times[0]', {}, [1e9]],
    ['times', {}, [2000.0001, 2000.0002]],
  ]) {
    t.throws(() => systemRadius({ ...WITH_L1, uncertainty, ...change }, times), { name: 'InputError', field });
  }
});
