import { readFileSync } from 'node:fs';
import t from 'tap';
import { createPlanner } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';
import { BACKENDS, createSolver } from '../../dist/solvers/index.js';
import { withClock, withTrap } from './faults.js';
import { distance, plantedProblem, problemOf } from './problems.js';

const random = new RandomStream(5);
const large = plantedProblem(random, 'dense', 30, 40);
const other = plantedProblem(random, 'dense', 30, 40);
const linear = plantedProblem(random, 'linear', 20, 40);
const tall = problemOf(
  40,
  Array.from({ length: 1500 }, () => [-1, Array.from({ length: 40 }, () => random.normal()), 1]),
  { linear: new Array(40).fill(1) },
);
const INFEASIBLE = problemOf(
  2,
  [
    [1, [1, 1], Infinity],
    [-Infinity, [1, 1], 0],
  ],
  { quadratic: [1, 1] },
);

/** The same problem about a moved origin: the matrices stay, and every vector and the solution change. */
function moved({ problem, solution }, step) {
  const sums = (matrix, count, isSymmetric) => {
    const total = new Array(count).fill(0);
    total.forEach((_, i) => {
      for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) {
        total[i] += step * matrix.values[k];
        if (isSymmetric && matrix.columns[k] !== i) total[matrix.columns[k]] += step * matrix.values[k];
      }
    });
    return total;
  };
  const rowShift = sums(problem.rows, problem.rowCount, false);
  const pull = sums(problem.quadratic, problem.variableCount, true);
  const shift = (list) => list.map((value) => value + step);
  const shiftRows = (list) => list.map((value, i) => value + rowShift[i]);
  return {
    problem: {
      ...problem,
      ...{ lower: shift(problem.lower), upper: shift(problem.upper) },
      ...{ rowLower: shiftRows(problem.rowLower), rowUpper: shiftRows(problem.rowUpper) },
      linear: problem.linear.map((value, j) => value - pull[j]),
    },
    solution: { x: shift(solution.x), rowDuals: solution.rowDuals },
  };
}

const memories = [];
/** Of DAQP and OSQP alone. After a trap, the others start a spare at a time of their own. */
const ownMemories = [];
const { Instance, instantiate } = WebAssembly;
const watch = (instance) =>
  memories.push(...Object.values(instance.exports).filter((part) => part instanceof WebAssembly.Memory));
WebAssembly.Instance = class extends Instance {
  constructor(...args) {
    super(...args);
    watch(this);
    if (this.exports.is_daqp ?? this.exports.is_osqp) ownMemories.push(this.exports.memory);
  }
};
WebAssembly.instantiate = async (...args) => {
  const made = await instantiate(...args);
  watch(made.instance ?? made);
  return made;
};
const memoryInUse = () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);

for (const backend of BACKENDS) {
  await t.test(backend, async (t) => {
    const solver = await createSolver(backend, { tolerance: 1e-8 });
    const solves = ({ problem, solution }, options) => distance(solver.solve(problem, options), solution) < 1e-4;
    const first = structuredClone(solver.solve(large.problem));

    t.ok(solves(moved(large, 0.5)), 'new vectors are taken up in place');
    t.ok(solves(other), 'and so are new matrices');

    const repeated = backend === 'highs' ? linear : large;
    solver.reset();
    const cold = solver.solve(repeated.problem).iterations;
    t.ok(solver.solve(repeated.problem).iterations < cold / 2, 'the last solution is the next start');

    const wrong = { x: large.solution.x.map(() => 50), rowDuals: large.solution.rowDuals.map((dual) => 1 - dual) };
    t.ok(solves(large, { warmStart: wrong }), 'a wrong start leads to the same solution');

    solver.reset();
    t.strictSame(solver.solve(large.problem), first, 'after a reset the result is that of a new solver, to the bit');

    solver.reset();
    let ticks = 0;
    const hurried = withClock(
      () => 1e6 * ticks++,
      () => solver.solve(large.problem),
    );
    t.strictSame(hurried, first, 'without a time limit the clock does not matter');

    solver.reset();
    const stopped = withClock(
      () => 1e6 * ticks++,
      () => solver.solve(large.problem, { timeLimitMs: 1 }),
    );
    t.ok(stopped.status === 'limit' && stopped.iterations < first.iterations, 'a time limit stops it early');
    t.ok(stopped.x.every(Number.isFinite), 'with a finite iterate');
    t.ok(solves(large), 'and does not outlast its call');

    for (const turn of ['a trap', 'a second trap', 'a third trap']) {
      const crashed = withTrap(() => solver.solve(large.problem, { timeLimitMs: 1000 }));
      t.match(crashed, { status: 'crashed', detail: /unreachable/ }, `${turn} is reported`);
      t.strictSame(solver.solve(large.problem), first, 'and the very next call works');
    }

    solver.dispose();
    solver.dispose();
    t.throws(
      () => solver.solve(large.problem),
      { name: 'InputError', message: /disposed/ },
      'a disposed solver says so',
    );

    const capped = await createSolver(backend, { maxIterations: 3 });
    t.equal(capped.solve(linear.problem).status, 'limit', 'an iteration limit holds');

    // Each set-up takes megabytes, so these would outgrow a module's first 16 MB if they were not freed.
    const cycle = () => [tall, INFEASIBLE].forEach((problem) => capped.solve(problem));
    for (let i = 0; i < 3; i++) cycle();
    const before = memoryInUse();
    for (let i = 0; i < 20; i++) cycle();
    t.equal(memoryInUse(), before, 'memory does not grow over set-ups and failures');
  });
}

await t.test('DAQP takes the active rows from the duals that it is given', async (t) => {
  const { problem, solution } = plantedProblem(random, 'diagonal', 30, 40, false);
  const solver = await createSolver('daqp');
  t.ok(solver.solve(problem).iterations > 5);
  solver.reset();
  const rowDuals = solution.rowDuals.slice(0, 15);
  t.equal(solver.solve(problem, { warmStart: { rowDuals } }).iterations, 1, 'rows past the end count as inactive');
});

await t.test('DAQP gives up on an optimum above the objective limit, and only then', async (t) => {
  const solver = await createSolver('daqp');
  for (const kind of ['diagonal', 'dense']) {
    const { problem, solution } = plantedProblem(random, kind, 30, 40);
    const statusUnder = (gap) => solver.solve(problem, { objectiveLimit: solution.objective + gap }).status;
    t.same([-1e-3, 1e-3, -1e-3, Infinity].map(statusUnder), ['infeasible', 'solved', 'infeasible', 'solved'], kind);
  }
});

await t.test('OSQP stops early under an objective limit that is out of reach, and never under another', async (t) => {
  const solver = await createSolver('osqp', { tolerance: 1e-9 });
  let stopped = 0;
  for (let i = 0; i < 10; i++) {
    const { problem, solution } = plantedProblem(random, 'diagonal', 30, 60);
    const solveUnder = (gap) => {
      solver.reset();
      const { status, iterations } = solver.solve(problem, { objectiveLimit: solution.objective + gap });
      return { status, iterations };
    };
    const [above, below] = [1e-4, -0.1].map(solveUnder);
    t.equal(above.status, 'solved');
    if (below.status === 'infeasible' && below.iterations < above.iterations) stopped++;
  }
  t.ok(stopped >= 5, `${stopped} of 10 stopped early`);
});

await t.test('DAQP follows buffers that are reused while the number of rows and variables changes', async (t) => {
  const solver = await createSolver('daqp', { tolerance: 1e-9 });
  const rows = { starts: new Int32Array(99), columns: new Int32Array(5000), values: new Float64Array(5000) };
  const gaps = Array.from({ length: 60 }, (_, i) => {
    const { problem, solution } = plantedProblem(random, 'diagonal', 1 + random.index(40), random.index(i + 1), false);
    for (const part of Object.keys(rows)) rows[part].set(problem.rows[part]);
    if (i % 3 === 0) solver.solve(INFEASIBLE);
    return distance(solver.solve({ ...problem, rows }), solution);
  });
  t.ok(Math.max(...gaps) < 1e-8);
});

await t.test('a solver outlives the loss of its whole memory', async (t) => {
  for (const backend of ['daqp', 'osqp']) {
    const solver = await createSolver(backend);
    const first = structuredClone(solver.solve(large.problem));
    new Uint8Array(ownMemories.at(-1).buffer).fill(0xff);
    solver.reset();
    t.strictSame(solver.solve(large.problem), first, backend);
  }
});

await t.test('after a trap the planner reports a failure, and plans again on the next call', async (t) => {
  const file = JSON.parse(readFileSync(new URL('../../examples/problems/crossing.json', import.meta.url), 'utf8'));
  const request = { ...file.request, obstacles: file.request.obstacles.slice(0, 1) };
  for (const backend of BACKENDS) {
    const planner = await createPlanner({ ...file.planner, backend, timeLimitMs: 1e6 });
    const { status, inputs } = withTrap(() => planner.plan(request));
    t.equal(status, 'failed', backend);
    t.ok(inputs.flat().every((input) => Math.abs(input) <= file.planner.inputLimits.max));
    t.match(planner.plan(request).status, /optimal|feasible/);
  }
});

await t.test('a disposed instance serves one next solver, and leaves no trace in its results', async (t) => {
  for (const backend of ['daqp', 'osqp']) {
    const solver = await createSolver(backend);
    const first = structuredClone(solver.solve(large.problem));
    solver.solve(linear.problem);
    solver.dispose();
    solver.dispose();
    const instances = ownMemories.length;
    t.strictSame((await createSolver(backend)).solve(large.problem), first, backend);
    await createSolver(backend);
    t.equal(ownMemories.length, instances + 1);
  }
});
