import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { BACKENDS, createSolver } from '../../dist/solvers/index.js';
import { GuardedSolver } from '../../dist/solvers/solver.js';
import { VerifiedEngine } from '../../dist/solvers/verify/verified-engine.js';
import {
  KINDS,
  distance,
  inOtherUnits,
  infeasibleProblem,
  plantedProblem,
  problemOf,
  sparse,
  unboundedProblem,
  upperTriangle,
} from './problems.js';

const NONE = Infinity;
const STIFF = upperTriangle([
  [2e6, 1e6],
  [1e6, 2e6],
]);
const BADLY_SCALED = {
  'a bound under a weak diagonal': [
    problemOf(2, [], { quadratic: [1, 1e-10], lower: [-NONE, 0.05], upper: [NONE, 0.051] }),
    [0, 0.05],
  ],
  'a tiny diagonal': [
    problemOf(2, [[-NONE, [1, 1], 1]], {
      quadratic: [1e-14, 1e-14],
      linear: [-1, -2],
      lower: [0, 0],
      upper: [0.7, 0.7],
    }),
    [0.3, 0.7],
  ],
  'a short row under a stiff cost': [
    problemOf(2, [[-NONE, [1e-3, 1e-3], 1e-3]], { quadratic: STIFF, linear: [-3e6, -3e6] }),
    [0.5, 0.5],
  ],
  'a cost in tiny units': [
    problemOf(2, [[-NONE, [1, 1], 2]], { quadratic: [2e-12, 2e-12], linear: [-2e-12, -6e-12] }),
    [0, 2],
  ],
  '1e20 for no limit': [
    problemOf(2, [[-1e20, [1, 1], 2]], {
      quadratic: [2, 2],
      linear: [-2, -6],
      lower: [0.5, -1e20],
      upper: [1e20, 1e30],
    }),
    [0.5, 1.5],
  ],
};

for (const backend of BACKENDS) {
  await t.test(backend, async (t) => {
    const solver = await createSolver(backend);
    const solveAfresh = (problem) => (solver.reset(), solver.solve(problem));
    for (const [name, [problem, x]] of Object.entries(BADLY_SCALED)) {
      const result = solveAfresh(problem);
      t.ok(result.status === 'solved' && distance(result, { x }) < 2e-3, name, { result });
    }

    const random = new RandomStream(7);
    const verdicts = { solved: [], infeasible: [], unbounded: [] };
    for (let i = 0; i < 12; i++) {
      const [kind, n, rowCount] = [KINDS[i % 4], 2 + random.index(8), random.index(12)];
      const { problem, solution } = plantedProblem(random, kind, n, rowCount);
      const changed = inOtherUnits(random, problem, 3);
      const { status, objective } = solveAfresh(changed.problem);
      const isOff =
        Math.abs(objective / changed.price - solution.objective) > 1e-4 * (1 + Math.abs(solution.objective));
      verdicts.solved.push(status === 'solved' && isOff ? 'wrong' : status);
      const statusOf = (given) => solveAfresh(inOtherUnits(random, given, 2).problem).status;
      verdicts.infeasible.push(statusOf(infeasibleProblem(random, kind, n, rowCount)));
      verdicts.unbounded.push(statusOf(unboundedProblem(random, i % 2 === 0, n, rowCount)));
    }
    for (const [truth, statuses] of Object.entries(verdicts)) {
      const claims = statuses.filter((status) => !['limit', 'inaccurate', 'error'].includes(status));
      t.same(claims, new Array(Math.max(claims.length, 6)).fill(truth), `in any units, ${truth} or no claim`);
    }

    const both = problemOf(
      2,
      [
        [1, [1, 0], NONE],
        [-NONE, [1, 0], 0],
      ],
      { linear: [0, -1] },
    );
    t.equal(solveAfresh(both).status, 'infeasible', 'a falling cost does not make an empty set unbounded');

    const hard = plantedProblem(random, 'semidefinite', 30, 40).problem;
    const { iterations } = (await createSolver(backend, { tolerance: 1e-15, maxIterations: 90 })).solve(hard);
    t.ok(iterations <= 91, 'the iteration limit is for all tries together', { iterations });
  });
}

/** The status that is reported when a backend gives this verdict and these vectors, whatever it is asked. */
function statusAfter(problem, status, vectors, options) {
  const solve = (task, result) => {
    if (task.problem !== problem) return ['error', 'only the problem as given is answered'];
    for (const [name, values] of Object.entries(vectors)) result[name].set(values);
    return [status, status];
  };
  const engine = new VerifiedEngine({ solve, defaultIterations: () => 100, release() {}, recover() {} });
  return new GuardedSolver('scs', engine, { tolerance: 1e-6 }).solve(problem, options).status;
}

await t.test("a backend's word is not taken", async (t) => {
  const problem = problemOf(2, [[2, [1, 1], NONE]], { quadratic: [1, 1] });
  const optimum = { x: [1, 1], rowDuals: [-1] };
  t.equal(statusAfter(problem, 'limit', optimum), 'solved', 'an optimum is known by its residuals');
  t.equal(statusAfter(problem, 'solved', { x: [0.5, 0.5], rowDuals: [-0.5] }), 'error', 'a row is broken');
  t.equal(statusAfter(problem, 'solved', { x: [2, 0], rowDuals: [-1] }), 'error', 'the point is not stationary');
  t.equal(statusAfter(problem, 'solved', { x: [2, 2], rowDuals: [-2] }), 'error', 'a slack row has a dual');
  t.equal(statusAfter(problem, 'solved', { ...optimum, x: [1.0002, 0.9998] }), 'inaccurate');
  t.equal(statusAfter(problem, 'infeasible', optimum), 'error', 'the duals are no certificate');
  t.equal(statusAfter(problem, 'infeasible', optimum, { objectiveLimit: 1.1 }), 'error');
  t.equal(statusAfter(problem, 'infeasible', optimum, { objectiveLimit: 0.9 }), 'infeasible', 'but bound the cost');
  t.equal(statusAfter({ ...problem, linear: [-1, -1] }, 'unbounded', optimum), 'error', 'the cost bends');

  const wedge = (tilt) =>
    problemOf(2, [
      [1, [1, tilt], NONE],
      [-NONE, [1, 0], 0],
    ]);
  t.equal(statusAfter(wedge(0), 'infeasible', { rowDuals: [-1, 1] }), 'infeasible');
  t.equal(statusAfter(wedge(1e-12), 'infeasible', { rowDuals: [-1, 1] }), 'error', 'feasible, however far out');
});

await t.test('cones have certificates too', async (t) => {
  const solver = await createSolver('scs');
  const disc = {
    sizes: [3],
    matrix: sparse([
      [0, 0],
      [1, 0],
      [0, 1],
    ]),
    offset: [1, 0, 0],
  };
  t.equal(solver.solve(problemOf(2, [[2, [1, 1], NONE]], { quadratic: [1, 1], cones: disc })).status, 'infeasible');
  const wedge = {
    sizes: [2],
    matrix: sparse([
      [1, 0],
      [0, 1],
    ]),
    offset: [0, 0],
  };
  t.equal(solver.solve(problemOf(2, [], { linear: [1, 2], cones: wedge })).status, 'unbounded');
  t.equal(solver.solve(problemOf(2, [], { linear: [2, 1], cones: wedge })).status, 'solved');
});

await t.test('the regularization of HiGHS does not show in a solution that is far out', async (t) => {
  const problem = problemOf(2, [], { quadratic: [1, 0], linear: [-1, -1e-2], upper: [NONE, 3e5] });
  t.ok(distance((await createSolver('highs')).solve(problem), { x: [1, 3e5] }) < 1e-4);
});

await t.test('a guess at the iteration limit is not a verdict', async (t) => {
  const problem = infeasibleProblem(new RandomStream(1), 'dense', 4, 3);
  const guesses = [];
  for (let maxIterations = 1; maxIterations < 300; maxIterations++) {
    const solver = await createSolver('osqp', { maxIterations });
    const { status, detail } = solver.solve(problem);
    if (/possibly/.test(detail)) guesses.push(status);
    solver.dispose();
  }
  t.same([...new Set(guesses)], ['limit']);
});
