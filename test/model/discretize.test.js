import t from 'tap';
import { covarianceRoot } from '../../dist/math/decompose.js';
import { add, fromNested, multiply, toNested } from '../../dist/math/matrix.js';
import { RandomStream } from '../../dist/math/random.js';
import { discretize } from '../../dist/model/discretize.js';
import { propagateCovariance, repeatSpread } from '../../dist/model/moments.js';
import { readSystem } from '../../dist/model/system.js';
import { assertClose } from '../support/close.js';

const systemOf = (A, B, noise) => readSystem({ A, B, noise, position: [A.map((_, i) => Number(i === 0))] }, 'system');
const square = (a, b, c, d) => [
  [a, b],
  [c, d],
];

t.test('a double integrator has its polynomial discretization', async (t) => {
  const [h, sigma] = [0.3, 0.7];
  const { A, B, covariance } = discretize(systemOf(square(0, 1, 0, 0), [0, 1], [0, sigma]), h);
  assertClose(t, toNested(A), square(1, h, 0, 1), 1e-15);
  assertClose(t, toNested(B), [h ** 2 / 2, h], 1e-15);
  const expected = [h ** 3 / 3, h ** 2 / 2, h ** 2 / 2, h].map((entry) => sigma ** 2 * entry);
  assertClose(t, toNested(covariance), expected, 1e-15);
});

t.test('an oscillator turns by its angle, over many periods', async (t) => {
  const [omega, h] = [3, 20];
  const [c, s] = [Math.cos(omega * h), Math.sin(omega * h)];
  const { A, B } = discretize(systemOf(square(0, 1, -(omega ** 2), 0), [0, 1]), h);
  assertClose(t, toNested(A), square(c, s / omega, -omega * s, c), 1e-11);
  assertClose(t, toNested(B), [(1 - c) / omega ** 2, s / omega], 1e-11);
});

t.test('a scalar plant has the Ornstein-Uhlenbeck moments, stiff or unstable', async (t) => {
  for (const a of [-5000, -1, 4]) {
    const { A, B, covariance } = discretize(systemOf([[a]], 2, 3), 0.5);
    const expected = [Math.exp(a / 2), (2 * Math.expm1(a / 2)) / a, (9 * Math.expm1(a)) / (2 * a)];
    assertClose(t, [A, B, covariance].map(toNested), expected, 1e-12 * Math.max(...expected));
  }
});

t.test('the covariance along the horizon is that of simulated paths, with and without feedback', async (t) => {
  const system = systemOf(square(0, 1, -2, -0.3), [0, 1], [0.2, 0.6]);
  for (const gain of [undefined, [-9, -6]]) {
    const held = discretize(system, 0.002);
    const closed = gain && { ...held, A: add(held.A, multiply(held.B, fromNested([gain]))) };
    const step = closed ? repeatSpread(closed, 100) : discretize(system, 0.2);
    const predicted = toNested(propagateCovariance(step, 5).at(-1)).flat();
    const random = new RandomStream(1);
    const [paths, h] = [6000, 0.002];
    const measured = [0, 0, 0, 0];
    for (let path = 0; path < paths; path++) {
      let x = 0;
      let v = 0;
      for (let i = 0; i < 500; i++) {
        const kick = Math.sqrt(h) * random.normal();
        const force = -2 * x - 0.3 * v + (gain ? gain[0] * x + gain[1] * v : 0);
        x += h * v + 0.2 * kick;
        v += h * force + 0.6 * kick;
      }
      [x * x, x * v, x * v, v * v].forEach((product, i) => (measured[i] += product / paths));
    }
    assertClose(t, measured, predicted, 0.06 * Math.max(...predicted));
  }
});

t.test('a singular or zero covariance has a square root', async (t) => {
  for (const covariance of [square(1, 2, 2, 4), square(0, 0, 0, 0), square(1e-12, 0, 0, 0)]) {
    const root = covarianceRoot(fromNested(covariance));
    assertClose(t, toNested(multiply(root, root)), covariance, 1e-14 * covariance[0][0]);
  }
});
