import t from 'tap';
import { createController } from '../../dist/control/controller.js';
import { lqr } from '../../dist/control/lqr.js';
import { assertClose } from '../support/close.js';
import { BASELINE, moveMass } from '../support/designs.js';

const { system } = BASELINE;

t.test('at a short period the gain nears the continuous one, which is known for a mass', async (t) => {
  const gain = lqr({ system, samplePeriod: 1e-5, Q: [81, 1, 18, 1], R: 1 });
  assertClose(t, gain.flat(), [-9, 0, -6, 0, 0, -1, 0, -Math.sqrt(3)], 1e-3);
});

t.test('at a long period no nearby gain costs less in the controller', async (t) => {
  const samplePeriod = 0.3;
  const costOf = (gain) => {
    const controller = createController({ system, gain, samplePeriod });
    const state = [1, -2, 0.5, 1];
    let cost = 0;
    for (let step = 0; step < 300; step++) {
      const input = controller.step(state, [0, 0, 0, 0]);
      cost += 3 * Math.hypot(...state) ** 2 + 0.5 * Math.hypot(...input) ** 2;
      moveMass(state, input, samplePeriod);
    }
    return cost;
  };
  const best = lqr({ system, samplePeriod, Q: 3, R: 0.5 });
  for (let entry = 0; entry < 8; entry++) {
    for (const change of [-0.01, 0.01]) {
      const changed = best.map((row, i) => row.map((value, j) => (4 * i + j === entry ? value + change : value)));
      t.ok(costOf(changed) > costOf(best));
    }
  }
});

t.test('a problem without a stabilizing gain is refused', async (t) => {
  const options = { system, samplePeriod: 0.01, Q: 1, R: 1 };
  const unreachable = {
    A: [
      [1, 0],
      [0, 0],
    ],
    B: [0, 1],
    position: [1, 0],
  };
  t.throws(() => lqr({ ...options, system: unreachable }), { name: 'InputError', field: 'system' });
  t.throws(() => lqr({ ...options, Q: [0, 0, 1, 1] }), { name: 'InputError', expected: /Q that weighs/ });
  t.throws(() => lqr({ ...options, R: [1, 0] }), { name: 'InputError', field: 'R' });
});
