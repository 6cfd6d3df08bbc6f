import ndarray from 'ndarray';
import t from 'tap';
import { lqr } from '../../dist/control/lqr.js';
import { RandomStream } from '../../dist/math/random.js';
import { PLANAR_MASS } from '../../dist/model/planar-mass.js';
import { stateIndex } from '../../dist/model/states.js';
import { faultAt } from '../../dist/model/system.js';
import { assertClose } from '../support/close.js';
import {
  FALLING,
  UNICYCLE,
  advance,
  differences,
  dynamicsOf,
  ratesOf,
  unicycleJacobian,
  unicycleRates,
  vector,
} from '../support/models.js';

// prettier-ignore
const SPRING = { A: [[0, 1], [-900, -2]], B: [0, 1], offset: [0.5, -3], position: [1, 0] };
const CHAIN = Array.from({ length: 30 }, (_, i) => `s${i}`);
const MODELS = {
  spring: SPRING,
  mass: PLANAR_MASS,
  discreteLinear: { ...FALLING, discrete: true, offset: [1, 2, 3] },
  unicycle: { model: 'unicycle' },
  drive: { model: 'differential-drive', substeps: 3 },
  bicycle: { model: 'bicycle' },
  quadrotor: { model: 'quadrotor', parameters: { drag: 0.3 } },
  function: { ...UNICYCLE, dynamics: unicycleRates, substeps: 2 },
  jacobian: { ...UNICYCLE, dynamics: unicycleRates, jacobian: unicycleJacobian },
  discrete: { ...UNICYCLE, discrete: true },
  tooLargeToUnroll: {
    states: CHAIN,
    inputs: 'u',
    position: 0,
    dynamics: CHAIN.map((s, i) => `sin(${CHAIN[i + 1] ?? 'u'}) * cos(${s}) - ${s}^3 * exp(-${s}^2) / 3 + u * ${s}`),
  },
};

for (const [name, system] of Object.entries(MODELS)) {
  t.test(`${name}: the Jacobians match differences, and the path stays within its bows`, async (t) => {
    const dynamics = dynamicsOf(system, 0.25);
    const { stateCount: n, inputCount: m } = dynamics;
    const random = new RandomStream(1, name);
    const draw = (length) => Array.from({ length }, () => random.between(-1.2, 1.2));
    dynamics.disturbance.set(draw(n));
    const [state, input] = [draw(n), draw(m)];
    const [next, bows, A, B] = [n, n, n * n, n * m].map((length) => new Float64Array(length));
    for (const share of [1, 0.3]) {
      dynamics.linearize(0, vector(state), vector(input), next, A, B, share);
      assertClose(t, next, advance(dynamics, state, input, share), 1e-14);
      assertClose(
        t,
        A,
        differences((x) => advance(dynamics, x, input, share), state),
        1e-7,
      );
      assertClose(
        t,
        B,
        differences((u) => advance(dynamics, state, u, share), input),
        1e-7,
      );
    }
    const local = ratesOf(dynamics, state, input);
    assertClose(
      t,
      local.rates,
      advance(dynamics, state, input, 4e-8).map((entry, i) => (entry - state[i]) / 1e-8),
      1e-2,
    );
    assertClose(
      t,
      local.A,
      differences((x) => ratesOf(dynamics, x, input).rates, state),
      1e-6,
    );
    let excess = -Infinity;
    for (let trial = 0; trial < 40; trial++) {
      const [x, u, share] = [vector(draw(n)), vector(draw(m)), trial % 2 ? 1 : 0.5];
      const end = advance(dynamics, x, u, share);
      dynamics.bows(0, x, u, end, share, bows);
      for (let part = 1 / 32; part < 1; part += 1 / 32) {
        const strays = advance(dynamics, x, u, part * share).map(
          (entry, i) => Math.abs(entry - x[i] - part * (end[i] - x[i])) - bows[i],
        );
        excess = Math.max(excess, ...strays);
      }
    }
    t.ok(excess < 1e-12, `strays ${excess} past its bow`);
  });
}

t.test('a unicycle drives its arc, to the fourth order in the step', async (t) => {
  const miss = (substeps) => {
    const [x, y] = advance(dynamicsOf({ model: 'unicycle', substeps }, 1), [0, 0, 0], [2, 1]);
    return Math.hypot(x - 2 * Math.sin(1), y - 2 * (1 - Math.cos(1)));
  };
  t.ok(miss(1) < 1e-3);
  assertClose(t, miss(2) / miss(4), 16, 0.2);
});

t.test('a bow is tight on a parabola, and sees a whole turn within a stage', async (t) => {
  const bowOf = (dynamics, state, input) => {
    const bows = new Float64Array(state.length);
    dynamics.bows(0, vector(state), vector(input), advance(dynamics, state, input), 1, bows);
    return bows;
  };
  assertClose(t, bowOf(dynamicsOf({ model: 'bicycle' }, 1), [0, 0, 0, 5], [8, 0])[0], 1.015, 0.015);
  assertClose(t, bowOf(dynamicsOf(PLANAR_MASS, 1), [0, 0, 5, 0], [8, 0])[0], 1.015, 0.015);
  t.ok(bowOf(dynamicsOf({ model: 'unicycle', substeps: 4 }, 2 * Math.PI), [0, 0, 0], [1, 1])[1] >= 2);
});

t.test('linear models take an offset, a discrete step and matrices by stage', async (t) => {
  const falling = dynamicsOf({ ...PLANAR_MASS, offset: [0, 0, 0, -10] }, 2);
  assertClose(t, advance(falling, [0, 0, 1, 0], [0, 0]), [2, -20, 1, -20], 1e-12);
  for (const A of [[[[2]], [[3]]], ndarray([2, 3], [2, 1, 1])]) {
    const staged = dynamicsOf({ A, B: 1, offset: [[10], [20]], position: 1, discrete: true }, 0.1, 2);
    assertClose(
      t,
      [0, 1].map((stage) => advance(staged, [1], [5], 1, stage)),
      [17, 28],
      1e-12,
    );
  }
  const column = dynamicsOf({ ...SPRING, offset: [[1], [2]] });
  assertClose(t, ratesOf(column, [0, 0], [0]).rates, [1, 2], 0);
});

t.test('parameters last for one call, and bad ones change nothing', async (t) => {
  const byFunction = {
    states: 'x',
    inputs: 'u',
    position: 'x',
    parameters: { gain: 2 },
    dynamics: (_, [u], { gain }) => [gain * u],
  };
  for (const system of [byFunction, { ...byFunction, dynamics: 'gain * u' }]) {
    const dynamics = dynamicsOf(system, 1);
    dynamics.setParameters({ gain: 6 }, 'parameters');
    t.throws(() => dynamics.setParameters({ gain: 1, gian: 1 }, 'parameters'), /parameters\.gian.*"gain"/);
    t.throws(() => dynamics.setParameters({ gain: NaN }, 'parameters'), /parameters\.gain: found NaN/);
    assertClose(t, advance(dynamics, [0], [1]), [6], 1e-14);
    dynamics.setParameters(undefined, 'parameters');
    assertClose(t, advance(dynamics, [0], [1]), [2], 1e-14);
  }
});

t.test('an undefined model gives NaN, and says why when asked', async (t) => {
  const root = { states: 'x', inputs: 'u', position: 'x', dynamics: 'sqrt(x) + u' };
  const throwing = ([x], [u]) => {
    if (x < 0) throw new Error('below ground');
    return [x + u];
  };
  for (const [dynamics, reason] of [
    [root.dynamics, /NaN for "x"/],
    [throwing, /throws "below ground"/],
  ]) {
    const model = dynamicsOf({ ...root, dynamics });
    t.same(Array.from(advance(model, [-1], [0])), [NaN]);
    t.match(faultAt(model, vector([-1]), vector([0])), reason);
    t.equal(faultAt(model, vector([1]), vector([0])), undefined);
  }
});

t.test('a bad description names its field', async (t) => {
  const flipped = (state, input) => {
    const { A, B } = unicycleJacobian(state, input);
    A[0][2] *= -1;
    return { A, B };
  };
  const byFunction = { ...UNICYCLE, dynamics: unicycleRates };
  const cases = [
    [{ ...byFunction, jacobian: flipped }, /^system\.jacobian\(\)\.A\[0\]\[2\].*slope of "x" by "heading"/],
    [{ ...byFunction, jacobian: () => 3 }, /^system\.jacobian\(\): found 3/],
    [{ ...byFunction, dynamics: () => [1, 2] }, /^system\.dynamics\(\): found a list of 2, expected a list of 3/],
    [{ ...UNICYCLE, jacobian: unicycleJacobian }, /^system\.jacobian/],
    [{ ...UNICYCLE, dynamics: ['1', '2'] }, /^system\.dynamics: found a list of 2/],
    [{ ...UNICYCLE, angles: ['haeding'] }, /^system\.angles\[0\].*nearest is "heading"/],
    [{ ...UNICYCLE, angels: [] }, /^system\.angels.*"angles"/],
    [{ ...UNICYCLE, position: ['x', 'x'] }, /^system\.position\[1\]/],
    [{ ...UNICYCLE, inputs: [] }, /^system\.inputs/],
    [{ ...UNICYCLE, parameters: { turn: 1 } }, /^system\.parameters: found "turn"/],
    [{ ...UNICYCLE, discrete: true, substeps: 2 }, /^system\.substeps/],
    [{ model: 'car' }, /^system\.model.*"bicycle"/],
    [{ model: 'bicycle', parameters: { wheelbase: 0 } }, /^system\.parameters\.wheelbase/],
    [{ ...SPRING, angles: [2] }, /^system\.angles\[0\].*from 0 to 1/],
    [{ ...SPRING, offset: [1] }, /^system\.offset: found a list of 1/],
    [{ ...SPRING, A: [SPRING.A, SPRING.A] }, /^system\.A: found 2 stages.*each of the 3/],
    [{ ...SPRING, A: [SPRING.A, SPRING.A, [[1]]] }, /^system\.A\[2\]/],
  ];
  for (const [system, message] of cases) t.throws(() => dynamicsOf(system, 0.1, 3), message, String(message));
  t.equal(stateIndex(dynamicsOf(UNICYCLE), 'heading', 'footprint'), 2);
});

t.test('the optimal gain holds against a constant state', async (t) => {
  const [[height, rate, gravity]] = lqr({ system: FALLING, samplePeriod: 0.01, Q: [81, 18, 0], R: 1 });
  // prettier-ignore
  const [plain] = lqr({ system: { A: [[0, 1], [0, 0]], B: [0, 1], position: [1, 0] }, samplePeriod: 0.01, Q: [81, 18], R: 1 });
  assertClose(t, [height, rate, gravity], [...plain, 1], 1e-9);
});
