import t from 'tap';
import { createSolver } from '../../dist/solvers/index.js';
import { distance, problemOf, sparse } from './problems.js';

const good = problemOf(2, [[2, [1, 1], Infinity]], { quadratic: [1, 1] });
const rows = (change) => ({ rows: { ...good.rows, ...change } });

const typedRows = (columns, values) => rows({ columns: Int32Array.from(columns), values: Float64Array.from(values) });

const MALFORMED = [
  ['problem.rows.columns[0]', typedRows([-1, 1], [1, 1])],
  ['problem.rows.columns[1]', typedRows([0, 2], [1, 1])],
  ['problem.rows.columns[1]', typedRows([1, 0], [1, 1])],
  ['problem.rows.values[0]', typedRows([0, 1], [-Infinity, 1])],
  ['problem.rows.values[1]', typedRows([0, 1], [1, NaN])],
  ['problem.variableCount', { variableCount: 0 }],
  ['problem.rowCount', { rowCount: 1.5 }],
  ['problem.quadratic', { quadratic: [1] }],
  ['problem.quadratic[1]', { quadratic: [1, -1] }],
  [
    'problem.quadratic[0]',
    {
      quadratic: [
        [1, 0],
        [0, 1],
      ],
    },
  ],
  [
    'problem.quadratic.columns[2]',
    {
      quadratic: sparse([
        [2, 1],
        [1, 2],
      ]),
    },
  ],
  [
    'problem.quadratic.values[1]',
    {
      quadratic: sparse([
        [2, 0],
        [0, -2],
      ]),
    },
  ],
  ['problem.linear[0]', { linear: [Infinity, 0] }],
  ['problem.rows', { rows: undefined }],
  ['problem.rows.starts', rows({ starts: [0] })],
  ['problem.rows.starts[1]', rows({ starts: [2, 0] })],
  ['problem.rows.columns[1]', rows({ columns: [0, 2] })],
  ['problem.rows.columns[1]', rows({ columns: [1, 1] })],
  ['problem.rows.values', rows({ values: [1] })],
  ['problem.rows.values[1]', rows({ values: [1, NaN] })],
  ['problem.rowLower[0]', { rowLower: [Infinity] }],
  ['problem.rowUpper[0]', { rowUpper: [null] }],
  ['problem.lower[1]', { lower: [0, NaN] }],
  ['problem.upper', { upper: 3 }],
  ['problem.cones.sizes[0]', { cones: { sizes: [0] } }],
  ['problem.cones', { cones: { sizes: [1], matrix: sparse([[1, 0]]), offset: [0] } }],
];

await t.test('a malformed problem is refused by its field, and the solver stays usable', async (t) => {
  const solver = await createSolver('daqp');
  for (const [field, change] of MALFORMED) {
    t.throws(() => solver.solve({ ...good, ...change }), { name: 'InputError', message: `${field}: found` }, field);
  }
  t.throws(() => solver.solve(good, { warmStart: { x: [0, NaN] } }), { field: 'options.warmStart.x[1]' });
  t.throws(() => solver.solve(good, { timeLimitMs: NaN }), { field: 'options.timeLimitMs' });
  t.ok(distance(solver.solve(good), { x: [1, 1] }) < 1e-9);
});

await t.test('a wrong backend or setting is refused', async (t) => {
  await t.rejects(createSolver('gurobi'), { name: 'InputError', field: 'backend', expected: /"daqp"/ });
  await t.rejects(createSolver('daqp', { tolerance: 0 }), { field: 'settings.tolerance' });
  await t.rejects(createSolver('daqp', { tolerence: 1e-3 }), { expected: '"tolerance"' });
  await t.rejects(createSolver('daqp', { wasm: 3 }), { field: 'settings.wasm' });
});
