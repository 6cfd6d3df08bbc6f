import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import t from 'tap';
import { InputError } from '../../dist/input/errors.js';
import { assertClose } from '../support/close.js';
import { differences, dynamicsOf, ratesOf } from '../support/models.js';

const modelOf = (formula) =>
  dynamicsOf({ states: ['x', 'y'], inputs: 'push', position: 'x', parameters: { mass: 2 }, dynamics: [formula, '0'] });
const valueOf = (model, [x, y, push]) => ratesOf(model, [x, y], [push]).rates[0];

t.test('operators bind as in mathematics', async (t) => {
  const cases = {
    '-x^2': -9,
    '2^x^2': 512,
    '2 ** -y': 0.25,
    'x - y - 1': 0,
    'x / y / 2': 0.75,
    '1 + x * y ^ 2': 13,
    '(1 + x) * -y': -8,
    '+x - -y': 5,
    '.5e1 * push / mass': 10,
    'cos (pi)': -1,
    '(-x)^3': -27,
  };
  for (const [formula, value] of Object.entries(cases)) t.equal(valueOf(modelOf(formula), [3, 2, 4]), value, formula);
});

t.test('a mistake gets its field, its place and the nearest name', async (t) => {
  const cases = {
    'x + psuh': /^system\.dynamics\[0\]: found the unknown name "psuh" at character 5, .*nearest is "push"/,
    '2 * coss(x)': /"coss" at character 5, .*nearest is "cos"/,
    'x * (y + 1': /the end at character 11, expected "\)"/,
    'x y': /"y" at character 3, expected an operator/,
    '2x': /"x" at character 2, expected an operator/,
    'x +': /the end at character 4/,
    'atan2(x)': /atan2 of 1 at character 1, expected 2 arguments/,
    'x % 2': /"%" at character 3/,
    'x.constructor': /at character 2/,
    'constructor(x)': /unknown function "constructor"/,
    __proto__x: /unknown name/,
    '1e999': /a finite number/,
    '': /the end at character 1/,
    [`${'('.repeat(70)}x${')'.repeat(70)}`]: /at most 64 levels/,
    [`${'-'.repeat(3000)}x`]: /at most 64 levels/,
    [`${'x+'.repeat(2000)}x`]: /4001 characters, expected at most 4000/,
  };
  for (const [formula, message] of Object.entries(cases))
    t.throws(() => modelOf(formula), message, formula.slice(0, 20));
  t.equal(valueOf(modelOf(`${'x+'.repeat(1999)}x`), [1, 0, 0]), 2000, 'the longest sum is read');
});

const UNARY = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs'.split(' ');
const BINARY = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': Math.pow,
};
/** A formula's text, beside a function that gives its value and throws where any part of it is undefined or large. */
const term = (text, value) => ({
  text,
  value: (point) => {
    const result = value(point);
    fc.pre(Math.abs(result) < 100);
    return result;
  },
});
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, depthSize: 'xlarge' },
    fc.nat(2).map((i) => term(['x', 'y', 'push'][i], (point) => point[i])),
    fc.constantFrom(0, 1, 2, 0.5, 3.25).map((value) => term(String(value), () => value)),
    tie('formula').map((a) => term(`(-${a.text})`, (point) => -a.value(point))),
    fc
      .tuple(fc.constantFrom(...UNARY), tie('formula'))
      .map(([name, a]) => term(`${name}(${a.text})`, (p) => Math[name](a.value(p)))),
    ...[Object.keys(BINARY), ['atan2', 'min', 'max', 'hypot', 'pow']].map((names) => ({
      weight: 2,
      arbitrary: fc.tuple(fc.constantFrom(...names), tie('formula'), tie('formula')).map(([name, a, b]) => {
        const text = name in BINARY ? `(${a.text} ${name} ${b.text})` : `${name}(${a.text}, ${b.text})`;
        // A zero's sign is not kept, and only atan2 would show it.
        const first = (p) => (fc.pre(name !== 'atan2' || a.value(p) !== 0), a.value(p));
        return term(text, (p) => (BINARY[name] ?? Math[name])(first(p), b.value(p)));
      }),
    })),
  ),
}));

t.test('random formulas have the values of Math, and the slopes of differences', async (t) => {
  const point = [0.731, -0.417, 1.293];
  const agrees = ({ text, value }) => {
    const [expected, slopes, coarse] = [
      value(point),
      ...[1e-6, 1e-5].map((step) => differences((p) => [value(p)], point, step)),
    ];
    fc.pre(slopes.every((slope, i) => Math.abs(slope - coarse[i]) < 1e-6));
    const { rates, A, B } = ratesOf(modelOf(text), point.slice(0, 2), point.slice(2));
    return (
      Math.abs(rates[0] - expected) < 1e-9 && [A[0], A[1], B[0]].every((slope, i) => Math.abs(slope - slopes[i]) < 1e-5)
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(formula, agrees), { numRuns: 600, seed: 1 }));
});

t.test('any text is read or refused with its place', async (t) => {
  const pieces = [
    ...'()(),.+-*/^ \n[]"?:!=e_é𝑥',
    ...'x y 1 2.5 1e sin max this true null __proto__ toString **'.split(' '),
  ];
  const text = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 9 }), fc.string({ unit: 'binary' }));
  const isHandled = (formula) => {
    try {
      return typeof valueOf(modelOf(formula), [1, 2, 3]) === 'number';
    } catch (error) {
      return (
        error instanceof InputError && error.field === 'system.dynamics[0]' && /at character \d+$/.test(error.found)
      );
    }
  };
  t.doesNotThrow(() => fc.assert(fc.property(text, isHandled), { numRuns: 4000, seed: 1 }));
});

t.test('a slope that the chain rule makes 0 / 0 is still found', async (t) => {
  assertClose(t, ratesOf(modelOf('y - x * sqrt(x^2)'), [0, 1], [0]).A, [0, 1, 0, 0], 1e-5);
});

t.test('models work where generated code is forbidden', async (t) => {
  const program = `import { advance, dynamicsOf, FALLING } from '${new URL('../support/models.js', import.meta.url)}';
    console.log(advance(dynamicsOf({ model: 'unicycle' }, 1), [0, 0, 0], [2, 0])[0], advance(dynamicsOf(FALLING, 1), [0, 0, 2], [0])[0])`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '-e', program];
  assertClose(
    t,
    spawnSync(process.execPath, flags, { encoding: 'utf8' }).stdout.split(' ').map(Number),
    [2, -1],
    1e-12,
  );
});
