import t from 'tap';
import { multiply } from '../../dist/math/matrix.js';
import { RandomStream } from '../../dist/math/random.js';
import { PathSpread } from '../../dist/model/path-spread.js';
import { assertClose } from '../support/close.js';
import { advance, dynamicsOf, unicycleRates, vector } from '../support/models.js';

const [HORIZON, DT] = [8, 0.2];
const covarianceAt = ({ roots }, stage) => multiply(roots[stage - 1], roots[stage - 1]).data;

function atRest(system, gain, samplePeriod) {
  const dynamics = dynamicsOf(system, DT);
  const spread = new PathSpread(dynamics, HORIZON, samplePeriod);
  const isBounded = spread.propagate(
    new Float64Array(dynamics.stateCount),
    0,
    new Float64Array(dynamics.inputCount),
    0,
    gain,
  );
  return isBounded ? covarianceAt(spread, HORIZON) : undefined;
}

t.test('closed forms', async (t) => {
  const pushed = { states: ['x', 'v'], inputs: 'u', position: 'x', dynamics: ['v', 'u'], noise: [0, 0.5] };
  assertClose(t, atRest(pushed), (0.25 * 1.6 ** 3) / 3, 1e-12, 'a double integrator');
  const walk = { A: 0, B: 1, position: 1, noise: 0.5 };
  const pole = 1 - 3 * (DT / 7);
  const sampled = (0.25 * (DT / 7) * (1 - pole ** 112)) / (1 - pole ** 2);
  assertClose(t, atRest(walk, vector([-3]), DT / 7), sampled, 1e-12, 'a walk under sampled feedback');
  assertClose(t, atRest({ ...walk, A: 1, discrete: true }), 8 * 0.25, 1e-12, 'a discrete walk');
  t.equal(atRest({ ...walk, A: 100 }), undefined, 'unbounded growth is reported');
});

t.test('a turning unicycle spreads as its simulation does, with and without feedback', async (t) => {
  const noise = [0.01, 0.02, 0.05];
  const dynamics = dynamicsOf(
    { model: 'unicycle', noise: noise.map((size, i) => noise.map((_, j) => size * (i === j))) },
    DT,
  );
  const input = [2, 0.8];
  const states = [[0, 0, 0.3]];
  for (let k = 0; k < HORIZON; k++) states.push(Array.from(advance(dynamics, states[k], input)));
  const gainAt = ([, , heading]) => [
    -2 * Math.cos(heading),
    -2 * Math.sin(heading),
    0,
    2 * Math.sin(heading),
    -2 * Math.cos(heading),
    -3,
  ];
  for (const strength of [0, 1]) {
    const gains = states.slice(0, -1).map((state) => gainAt(state).map((entry) => strength * entry));
    const [holds, runs, random, expected] = [10, 6000, new RandomStream(1), [0, 0, 0, 0]];
    const h = DT / holds;
    for (let run = 0; run < runs; run++) {
      let [state, planned] = [states[0], states[0]];
      for (let step = 0; step < HORIZON * holds; step++) {
        const gain = gains[Math.floor(step / holds)];
        const applied = input.map((entry, row) =>
          state.reduce((sum, x, i) => sum + gain[3 * row + i] * (x - planned[i]), entry),
        );
        state = unicycleRates(state, applied).map(
          (rate, i) => state[i] + h * rate + Math.sqrt(h) * noise[i] * random.normal(),
        );
        planned = unicycleRates(planned, input).map((rate, i) => planned[i] + h * rate);
      }
      for (let at = 0; at < 4; at++)
        expected[at] += ((state[at >> 1] - planned[at >> 1]) * (state[at & 1] - planned[at & 1])) / runs;
    }
    const spread = new PathSpread(dynamics, HORIZON, strength ? h : DT);
    spread.propagate(vector(states.flat()), 3, vector(input), 0, strength ? vector(gains.flat()) : undefined);
    assertClose(t, covarianceAt(spread, HORIZON), expected, 0.1 * Math.max(...expected));
  }
});
