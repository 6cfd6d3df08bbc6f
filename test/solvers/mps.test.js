import loadHighs from 'highs';
import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { writeMps } from '../../dist/solvers/index.js';
import { KINDS, distance, plantedProblem, problemOf, sparse } from './problems.js';

const highs = await loadHighs();

/** Reads the text with HiGHS's own parser, and solves it. */
function solveText(text) {
  return highs.withModel({ format: 'mps', data: text }, (model) => {
    model.options.set({ output_flag: false });
    model.run();
    const { colValue } = model.getSolution();
    const names = Array.from(colValue, (_, j) => model.getColName(j));
    return { x: colValue, objective: model.getObjectiveValue(), names };
  });
}

await t.test('another program reads the file and finds the known optimum, constant included', async (t) => {
  const random = new RandomStream(3);
  for (const kind of KINDS) {
    const gaps = Array.from({ length: 10 }, () => {
      const { problem, solution } = plantedProblem(random, kind, 2 + random.index(8), random.index(12));
      const constant = random.normal();
      return distance(solveText(writeMps(problem, { constant })), {
        x: solution.x,
        objective: solution.objective + constant,
      });
    });
    t.ok(Math.max(...gaps) < 1e-4, kind, { gaps });
  }
});

const problem = problemOf(2, [[-Infinity, [1, 0], -2]], { quadratic: [1, 0] });

await t.test('variables keep their names, are free by default, and exist even if nothing uses them', async (t) => {
  const text = writeMps(problem, { name: 'step', variableNames: ['u[0]', 'spare'], rowNames: ['wall'] });
  t.match(solveText(text), { names: ['u[0]', 'spare'], x: { 0: -2 } });
  t.match(text, /^NAME step\n[^]* L wall\n[^]*ENDATA\n$/);
});

await t.test('what the format cannot hold is refused', async (t) => {
  t.throws(() => writeMps(problem, { variableNames: ['a b', 'c'] }), { field: 'options.variableNames[0]' });
  t.throws(() => writeMps(problem, { variableNames: ['a', 'a'] }), { field: 'options.variableNames[1]' });
  t.throws(() => writeMps(problem, { rowNames: [] }), { field: 'options.rowNames' });
  t.throws(() => writeMps(problem, { constant: NaN }), { field: 'options.constant' });
  t.throws(() => writeMps({ ...problem, rowLower: [0] }), { field: 'problem.rowLower[0]' });
  const cones = { sizes: [1], matrix: sparse([[1, 0]]), offset: [0] };
  t.throws(() => writeMps({ ...problem, cones }), { field: 'problem.cones' });
});

await t.test('a range keeps its limit near zero, however far the other one is', async (t) => {
  for (const far of [1e10, 1e19, 1e20, 1e300]) {
    const below = problemOf(1, [[-far, [1], 2.1]], { linear: [-1] });
    const above = problemOf(1, [[-2.1, [1], far]], { linear: [1] });
    t.same(
      [below, above].map((given) => solveText(writeMps(given)).x[0]),
      [2.1, -2.1],
      String(far),
    );
  }
});

await t.test('a name is refused if it is a keyword, and otherwise read back', async (t) => {
  const bounded = problemOf(2, [[1, [1, 1], 3]], { quadratic: [1, 1], linear: [-5, -5], upper: [1, 9] });
  const keywords = ['RHS', 'BOUND', 'NAME', 'OBJSENSE', 'RANGE', 'ENDATA', 'name', 'QSection', "'MARKER'"];
  const others = ['rhs', 'bound', 'range', 'rows', 'max', 'MIN', 'maximum', 'endata', 'N', 'UP', '1e3'];
  for (const name of [...keywords, ...others]) {
    for (const options of [{ variableNames: [name, 'y'] }, { rowNames: [name] }]) {
      if (keywords.includes(name)) t.throws(() => writeMps(bounded, options), { expected: /keyword/ }, name);
      else t.ok(distance(solveText(writeMps(bounded, options)), { x: [1, 2] }) < 1e-5, name);
    }
  }
});
