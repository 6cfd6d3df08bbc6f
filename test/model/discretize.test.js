import t from 'tap';
import { toNested } from '../../dist/math/matrix.js';
import { discretize } from '../../dist/model/discretize.js';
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
