import ndarray from 'ndarray';
import t from 'tap';
import { createController } from '../../dist/control/controller.js';
import { node } from '../support/cli.js';
import { assertClose } from '../support/close.js';
import { BASELINE, WITH_L1, moveMass } from '../support/designs.js';

const ORIGIN = [0, 0, 0, 0];
const WIND = [2, -1];

/** Holds the mass at the origin against a constant wind, and returns its state. */
function hover(controller, steps, actuate = (input) => input) {
  const state = [...ORIGIN];
  for (let step = 0; step < steps; step++) {
    const applied = actuate(controller.step(state, ORIGIN));
    moveMass(state, [applied[0] + WIND[0], applied[1] + WIND[1]], BASELINE.samplePeriod);
  }
  return state;
}

t.test('the baseline law', async (t) => {
  t.test('is the gain times the error, plus the reference input', async (t) => {
    assertClose(t, createController(BASELINE).step([1, 2, 3, 4], [0.5, 0, 0, 1], [10, 20]), [-12.5, -16], 1e-12);
  });

  t.test('leaves the offset that a constant wind calls for', async (t) => {
    assertClose(t, hover(createController(BASELINE), 10_000), [2 / 9, -1 / 9, 0, 0], 1e-9);
  });

  t.test('takes lists, typed arrays, columns, ndarrays and plain numbers', async (t) => {
    const controller = createController(BASELINE);
    const entries = [1, 2, 3, 4];
    const forms = [Float64Array.from(entries), Float32Array.from(entries), entries.map((x) => [x]), ndarray(entries)];
    for (const state of forms) assertClose(t, controller.step(state, ORIGIN), [-27, -42], 0);
    assertClose(
      t,
      createController({ system: { A: 1, B: 1, position: 1 }, gain: -3, samplePeriod: 0.01 }).step(2, 1, 5),
      2,
      0,
    );
  });
});

t.test('L1', async (t) => {
  t.test('leaves the share 1 - exp(-lambda_s Ts) of a constant wind', async (t) => {
    const controller = createController(WITH_L1);
    const left = 1 - Math.exp(-0.1);
    assertClose(t, hover(controller, 10_000), [(2 * left) / 9, -left / 9, 0, 0], 1e-9);
    assertClose(t, controller.adaptiveState().compensation, [-2 * (1 - left), 1 - left], 1e-9);
  });

  t.test('cancels all of it with a predictor gain of 0', async (t) => {
    assertClose(
      t,
      hover(createController({ ...BASELINE, l1: { bandwidth: 50, predictorGain: 0 } }), 10_000),
      ORIGIN,
      1e-9,
    );
  });

  t.test("follows the paper's continuous predictor, adaptation law and filter on an unstable plant", async (t) => {
    const [samplePeriod, bandwidth, predictorGain, parts] = [0.001, 50, 100, 400];
    const system = {
      A: [
        [0, 1],
        [4, -0.5],
      ],
      B: [0, 2],
      position: [1, 0],
    };
    const controller = createController({ system, gain: [-8, -3], samplePeriod, l1: { bandwidth, predictorGain } });
    let [state, predicted, estimate, filtered, worst] = [[0.3, 0], [0.3, 0], [0, 0], 0, 0];
    for (let step = 0; step < 400; step++) {
      const [input] = controller.step(state, [0, 0]);
      worst = Math.max(worst, Math.abs(filtered - controller.adaptiveState().compensation[0]));
      estimate = state.map(
        (x, i) => (predictorGain * (predicted[i] - x)) / (1 - Math.exp(predictorGain * samplePeriod)),
      );
      for (let part = 0, h = samplePeriod / parts; part < parts; part++) {
        const wind = 1 + Math.sin(20 * (step * samplePeriod + part * h));
        const rate = [state[1], 4 * state[0] - 0.5 * state[1] + 2 * input];
        predicted = predicted.map((x, i) => x + h * (rate[i] + estimate[i] - predictorGain * (x - state[i])));
        state = [state[0] + h * rate[0], state[1] + h * (rate[1] + 2 * wind)];
        filtered -= h * bandwidth * (filtered + estimate[1] / 2);
      }
    }
    t.ok(Math.abs(filtered) > 1);
    t.ok(worst < 2e-3, `differs by ${worst}`);
  });

  t.test('shares the work between two actuators that do the same', async (t) => {
    const system = { A: 0, B: [[1, 1]], position: 1 };
    const l1 = { bandwidth: 50, predictorGain: 0 };
    const controller = createController({ system, gain: [-5, -5], samplePeriod: 0.01, l1 });
    let state = 0;
    for (let step = 0; step < 500; step++) state += 0.01 * controller.step(state, 0).reduce((sum, u) => sum + u, 3);
    assertClose(t, [state, ...controller.adaptiveState().compensation], [0, -1.5, -1.5], 1e-9);
  });

  t.test('tells the state of its next step without taking it', async (t) => {
    const controller = createController(WITH_L1);
    const state = hover(controller, 20);
    const [before, foreseen] = [controller.adaptiveState(), controller.adaptiveState(state)];
    t.same(controller.adaptiveState(), before);
    controller.step(state, ORIGIN);
    t.same(controller.adaptiveState(), foreseen);
    t.notSame(foreseen, before);
  });

  t.test('acts as new after a reset', async (t) => {
    const controller = createController(WITH_L1);
    const first = hover(controller, 100);
    controller.reset();
    t.same(hover(controller, 100), first);
  });
});

t.test('under saturation', async (t) => {
  const trueEstimate = WIND.map((entry) => entry * Math.exp(-0.1));

  t.test('L1 still estimates the wind alone, and does not wind up', async (t) => {
    const controller = createController({ ...WITH_L1, inputLimits: { min: -0.5, max: 0.5 } });
    const state = hover(controller, 3000);
    assertClose(t, controller.step(state, ORIGIN), [-0.5, 0.5], 0);
    t.ok(controller.saturated);
    assertClose(t, controller.adaptiveState().estimate, trueEstimate, 1e-9);
  });

  t.test('the same holds for an actuator whose input is reported back', async (t) => {
    const controller = createController(WITH_L1);
    hover(controller, 3000, (input) => {
      const applied = input.map(Math.tanh);
      controller.setAppliedInput(applied);
      return applied;
    });
    assertClose(t, controller.adaptiveState().estimate, trueEstimate, 1e-9);
  });

  t.test('a limit on the norm keeps the direction, and a box beside it is met too', async (t) => {
    const limited = (inputLimits, input) => createController({ ...BASELINE, inputLimits }).step(ORIGIN, ORIGIN, input);
    assertClose(t, limited({ norm: 1 }, [30, -40]), [0.6, -0.8], 1e-15);
    assertClose(t, limited({ norm: 5, min: [4, null] }, [0, 9]), [4, 3], 1e-15);
    assertClose(t, limited({ norm: Infinity, max: [null, 2] }, [30, 40]), [30, 2], 0);
  });
});

t.test('the returned input', async (t) => {
  t.test('is one reused array, unless the caller brings another', async (t) => {
    const controller = createController(BASELINE);
    const own = new Float64Array(2);
    t.equal(controller.step([1, 0, 0, 0], ORIGIN, undefined, own), own);
    t.equal(controller.step(ORIGIN, ORIGIN), controller.step(ORIGIN, ORIGIN));
    assertClose(t, own, [-9, 0], 0);
  });

  t.test('may be changed without harm to the controller', async (t) => {
    const spoil = (input) => [Array.from(input), input.fill(NaN)][0];
    t.same(hover(createController(WITH_L1), 50, spoil), hover(createController(WITH_L1), 50));
  });

  t.test('costs no allocation, from lists or from typed arrays', async (t) => {
    const script = `
      import { GCProfiler } from 'node:v8';
      import { createController } from '${new URL('../../dist/control/controller.js', import.meta.url)}';
      const controller = createController(${JSON.stringify({ ...WITH_L1, inputLimits: { max: 1.5, norm: 2.5 } })});
      const [state, target, input] = [[0.1, 0.2, 0.3, 0.4], new Float64Array(4), [0.5, 0.5]];
      const run = (steps) => { for (let i = 0; i < steps; i++) controller.step(state, target, input); };
      for (let i = 0; i < 10; i++) run(20000);
      const profiler = new GCProfiler();
      profiler.start();
      const before = process.memoryUsage().heapUsed;
      run(500000);
      const bytes = process.memoryUsage().heapUsed - before;
      console.log(JSON.stringify({ bytes, collections: profiler.stop().statistics.length }));`;
    const flags = ['--no-concurrent-recompilation', '--no-concurrent-osr', '--input-type=module'];
    const { bytes, collections } = JSON.parse(node([...flags, '--eval', script]).stdout);
    t.equal(collections, 0);
    t.ok(bytes < 500_000, `${bytes} bytes, which is less than one per step`);
  });
});

t.test('bad input', async (t) => {
  t.test('to a step is refused, and leaves the controller as it was', async (t) => {
    const [controller, twin] = [createController(WITH_L1), createController(WITH_L1)];
    const state = hover(controller, 10);
    hover(twin, 10);
    const other = [5, 5, 5, 5];
    for (const [field, ...args] of [
      ['state[2]', [1, 1, NaN, 1], ORIGIN],
      ['state[0]', Float64Array.of(Infinity, 1, 1, 1), ORIGIN],
      ['state[1]', [1, '2', 1, 1], ORIGIN],
      ['state[3]', [1, 1, 1, null], ORIGIN],
      ['state', [1, 1, 1], ORIGIN],
      ['referenceState', other],
      ['referenceInput', other, ORIGIN, new Float64Array(3)],
      ['referenceInput[1]', other, ORIGIN, [0, NaN]],
      ['out', other, ORIGIN, [0, 0], [0, 0]],
    ]) {
      t.throws(() => controller.step(...args), { name: 'InputError', field });
    }
    t.throws(() => controller.setAppliedInput([1, NaN]), { field: 'input[1]' });
    t.same(controller.step(state, ORIGIN), twin.step(state, ORIGIN));
    t.same(controller.adaptiveState(), twin.adaptiveState());
  });

  t.test('in the options names its field', async (t) => {
    const negated = BASELINE.gain.map((row) => row.map((entry) => -entry));
    const spring = {
      system: {
        A: [
          [0, 1],
          [-1, -0.5],
        ],
        B: [0, 1],
        position: [1, 0],
      },
      gain: [0, 0],
    };
    for (const [change, error] of [
      [{ gain: negated }, { field: 'gain', expected: /its negative/ }],
      [
        {
          gain: [
            [0, 0, -6, 0],
            [0, 0, 0, -6],
          ],
        },
        { field: 'gain', found: /size 1$/ },
      ],
      [{ samplePeriod: 0.5 }, { field: 'gain', expected: /sampled plant$/ }],
      [{ ...spring, samplePeriod: 4, l1: { bandwidth: 1, predictorGain: 0 } }, { found: /times larger/ }],
      [{ system: { A: 1000, B: 1, position: 1 }, gain: -2000, samplePeriod: 10 }, { field: 'samplePeriod' }],
      [
        {
          system: {
            ...spring.system,
            B: [
              [1e-300, 0],
              [0, 1e-310],
            ],
          },
          gain: [
            [0, 0],
            [0, 0],
          ],
        },
        { field: 'system.B' },
      ],
      [{ gain: [1, 2, 3] }, { field: 'gain' }],
      [{ samplePeriod: 0 }, { field: 'samplePeriod' }],
      [{ l1: { bandwith: 50, predictorGain: 100 } }, { field: 'l1.bandwith', expected: '"bandwidth"' }],
      [{ inputLimits: { min: 1, max: -1 } }, { field: 'inputLimits.min[0]' }],
      [{ inputLimits: { min: 1, norm: 1 } }, { field: 'inputLimits.norm' }],
    ]) {
      t.throws(() => createController({ ...WITH_L1, ...change }), { name: 'InputError', ...error });
    }
  });
});
