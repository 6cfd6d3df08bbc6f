import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { BACKENDS, createSolver } from '../../dist/solvers/index.js';
import { KINDS, distance, plantedProblem, problemOf, sparse, upperTriangle } from './problems.js';

const ACCURACY = 1e-4;

const BY_HAND = {
  'a point is projected on a half-plane': {
    problem: problemOf(2, [[2, [1, 1], Infinity]], { quadratic: [1, 1] }),
    solution: { x: [1, 1], rowDuals: [-1], boundDuals: [0, 0], objective: 1 },
  },
  'with no constraint the gradient vanishes': {
    problem: problemOf(2, [], {
      quadratic: upperTriangle([
        [2, 1],
        [1, 2],
      ]),
      linear: [-3, 0],
    }),
    solution: { x: [2, -1], rowDuals: [], objective: -3 },
  },
  'an equality and a bound hold together': {
    problem: problemOf(2, [[1, [1, 1], 1]], {
      quadratic: upperTriangle([
        [4, 1],
        [1, 2],
      ]),
      linear: [1, 1],
      lower: [0, 0],
      upper: [0.7, 0.7],
    }),
    solution: { x: [0.3, 0.7], rowDuals: [-2.9], boundDuals: [0, 0.2], objective: 1.88 },
  },
  'a linear program ends at a vertex': {
    problem: problemOf(
      2,
      [
        [-Infinity, [1, 2], 40],
        [-Infinity, [2, 1], 50],
      ],
      { linear: [-3, -5], lower: [0, 0] },
    ),
    solution: { x: [20, 10], rowDuals: [7 / 3, 1 / 3], objective: -110 },
  },
  'empty and free rows change nothing, and have no dual': {
    problem: problemOf(
      2,
      [
        [-1, [0, 0], 0],
        [-Infinity, [1, 0], Infinity],
        [-Infinity, [0, 1], -2],
      ],
      { quadratic: [1, 4] },
    ),
    solution: { x: [0, -2], rowDuals: [0, 0, 8], objective: 8 },
  },
  'a row given twice is met once': {
    problem: problemOf(
      2,
      [
        [1, [1, 0], Infinity],
        [1, [1, 0], Infinity],
        [2, [2, 0], 2],
      ],
      { quadratic: [1, 1] },
    ),
    solution: { x: [1, 0], objective: 0.5 },
  },
  'a variable between equal bounds is fixed': {
    problem: problemOf(2, [], { quadratic: [2, 2], linear: [0, -2], lower: [3, -Infinity], upper: [3, Infinity] }),
    solution: { x: [3, 1], boundDuals: [-6, 0], objective: 8 },
  },
  // The mean of the two least of x - 1, x - 2 and x - 4 is at least 0, by eta and three slacks.
  'the epigraph of a tail mean needs no curvature in its own variables': {
    problem: problemOf(
      5,
      [
        [1, [1, 1, 1, 0, 0], Infinity],
        [2, [1, 1, 0, 1, 0], Infinity],
        [4, [1, 1, 0, 0, 1], Infinity],
        [-Infinity, [0, 1, 0.5, 0.5, 0.5], 0],
      ],
      { quadratic: [1, 0, 0, 0, 0], lower: [-Infinity, -Infinity, 0, 0, 0] },
    ),
    solution: { rowDuals: [0, -1.5, -1.5, 3], objective: 4.5 },
  },
};

const WITHOUT_SOLUTION = {
  'rows that contradict each other': [
    'infeasible',
    problemOf(
      2,
      [
        [1, [1, 1], Infinity],
        [-Infinity, [1, 1], 0],
      ],
      { quadratic: [1, 1] },
    ),
  ],
  'equalities that contradict each other': [
    'infeasible',
    problemOf(
      2,
      [
        [1, [1, 1], 1],
        [3, [2, 2], 3],
      ],
      { quadratic: [1, 1] },
    ),
  ],
  'a row out of the reach of the bounds': [
    'infeasible',
    problemOf(2, [[3, [1, 1], 4]], { linear: [1, 1], upper: [1, 1] }),
  ],
  'an empty row that excludes zero': ['infeasible', problemOf(1, [[1, [0], 2]], { quadratic: [1] })],
  'crossed row limits': ['infeasible', problemOf(1, [[2, [1], 1]], { quadratic: [1] })],
  'crossed bounds': ['infeasible', problemOf(1, [], { quadratic: [1], lower: [2], upper: [1] })],
  'a cost that falls for ever': ['unbounded', problemOf(2, [[0, [1, -1], 1]], { linear: [-1, -1] })],
};

for (const backend of BACKENDS) {
  await t.test(backend, async (t) => {
    const solver = await createSolver(backend, { tolerance: 1e-8 });
    t.teardown(() => solver.dispose());

    for (const [name, { problem, solution }] of Object.entries(BY_HAND)) {
      const result = solver.solve(problem);
      t.ok(result.status === 'solved' && distance(result, solution) < ACCURACY, name, { result });
    }

    for (const [name, [status, problem]] of Object.entries(WITHOUT_SOLUTION)) {
      const result = solver.solve(problem);
      t.match(result, { status, x: new Float64Array(problem.variableCount), objective: 0 }, `${name}: ${status}`);
    }

    for (const kind of KINDS) {
      const random = new RandomStream(2, kind);
      const verdicts = Array.from({ length: 20 }, (_, i) => {
        const hasBounds = i % 2 === 0 || kind === 'linear' || kind === 'semidefinite';
        const { problem, solution } = plantedProblem(random, kind, 1 + random.index(10), random.index(15), hasBounds);
        const result = solver.solve(problem);
        if (result.status !== 'solved') return result.status;
        return distance(result, solution) < ACCURACY ? 'right' : 'wrong';
      });
      // A first-order solver may run out of iterations at a sharp vertex, but must then say so.
      const mayBeSlow = kind === 'linear' && (backend === 'osqp' || backend === 'scs');
      const finished = verdicts.filter((verdict) => !mayBeSlow || (verdict !== 'limit' && verdict !== 'inaccurate'));
      const expected = new Array(Math.max(finished.length, 12)).fill('right');
      t.same(finished, expected, `planted solutions and duals of ${kind} problems are found`);
    }

    const padding = [NaN, NaN];
    const result = solver.solve({
      variableCount: 2,
      rowCount: 1,
      quadratic: Float64Array.of(1, 1, ...padding),
      rows: {
        starts: Int32Array.of(0, 2, -1),
        columns: Int32Array.of(0, 1, 9),
        values: Float64Array.of(1, 1, ...padding),
      },
      rowLower: Float64Array.of(2, ...padding),
      rowUpper: Float64Array.of(Infinity, ...padding),
    });
    t.ok(distance(result, { x: [1, 1], rowDuals: [-1] }) < ACCURACY, 'the unused end of a buffer is not read');
  });
}

await t.test('DAQP keeps a row however short it is', async (t) => {
  const solver = await createSolver('daqp', { tolerance: 1e-12 });
  const result = solver.solve(problemOf(2, [[2e-8, [1e-8, 1e-8], Infinity]], { quadratic: [1, 1] }));
  t.ok(distance(result, { x: [1, 1] }) < 1e-9);
  t.ok(Math.abs(result.rowDuals[0] / -1e8 - 1) < 1e-9);
});

await t.test('DAQP solves for many variables and few rows, and turns down what cannot fit in memory', async (t) => {
  const solver = await createSolver('daqp');
  const n = 40_000;
  const problem = problemOf(n, [[n, new Array(n).fill(1), Infinity]], { quadratic: new Array(n).fill(1) });
  t.ok(solver.solve(problem).x.every((value) => Math.abs(value - 1) < 1e-9));
  t.match(solver.solve({ ...problem, quadratic: new Array(n).fill(0) }), { status: 'error', detail: /too large/ });
});

await t.test('HiGHS keeps limits that are close to zero', async (t) => {
  const solver = await createSolver('highs', { tolerance: 1e-9 });
  const rows = [
    [5e-5, [1, 0, 0], Infinity],
    [1, [0, 1, 1], Infinity],
  ];
  t.ok(distance(solver.solve(problemOf(3, rows, { quadratic: [1, 1, 1] })), { x: [5e-5, 0.5, 0.5] }) < 1e-7);
});

await t.test('HiGHS does not call an unbounded QP solved', async (t) => {
  const problem = problemOf(2, [], {
    quadratic: upperTriangle([
      [4, 2],
      [2, 1],
    ]),
    linear: [1, 2],
    upper: [Infinity, 3],
  });
  t.match((await createSolver('highs')).solve(problem).status, /error|unbounded/);
});

await t.test('SCS projects a point on a ball, with the dual of the cone', async (t) => {
  const solver = await createSolver('scs', { tolerance: 1e-9 });
  const cones = {
    sizes: [3],
    matrix: sparse([
      [0, 0],
      [1, 0],
      [0, 1],
    ]),
    offset: [1, 0, 0],
  };
  const result = solver.solve(problemOf(2, [], { quadratic: [1, 1], linear: [-3, -4], cones }));
  t.equal(result.status, 'solved');
  t.ok(distance(result, { x: [0.6, 0.8], coneDuals: [4, -2.4, -3.2], objective: -4.5 }) < 1e-6);

  const cut = solver.solve(problemOf(2, [[0.8, [1, 0], Infinity]], { linear: [0, -1], cones }));
  t.ok(distance(cut, { x: [0.8, 0.6], rowDuals: [-4 / 3] }) < 1e-6, 'and takes rows beside it');
});
