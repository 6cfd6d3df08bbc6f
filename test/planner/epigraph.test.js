import t from 'tap';
import { buildPlanner } from '../../dist/planner/create.js';
import { TUNINGS } from '../../dist/planner/problem/tuning.js';
import { MOST_DENSE_VARIABLES } from '../../dist/planner/subproblem/tuning.js';
import { createUnverifiedSolver } from '../../dist/solvers/create.js';
import { crossing, leastMargin, planOnce, pointMass } from '../support/planning.js';

const options = pointMass({ encoding: 'epigraph' });
const INPUTS = 2 * options.horizon;

/** A solver that notes each epigraph's number of variables. It ends every epigraph with `status`, if that is given. */
async function watched(backend, status) {
  const solver = await createUnverifiedSolver(backend, TUNINGS[backend].tolerance);
  const sizes = [];
  const solve = (problem, settings) => {
    // Only an epigraph has bounds on its variables.
    if (problem.lower) sizes.push(problem.variableCount);
    const result = solver.solve(problem, settings);
    return status && problem.lower ? { ...result, status } : result;
  };
  return { backend, sizes, solve, reset: () => solver.reset(), dispose: () => solver.dispose() };
}

async function isAsGoodAsCuts(t, request, plan) {
  const { cost } = await planOnce({ ...options, encoding: 'cuts' }, request);
  t.equal(plan.status, 'optimal');
  t.ok(leastMargin(options, request, plan) > -1e-9, 'the independent check agrees');
  t.ok(Math.abs(plan.cost / cost - 1) < 5e-3, `it costs ${plan.cost}, and the cuts' plan ${cost}`);
}

t.test('a solver that gives up on the epigraph gets the cuts', async (t) => {
  const request = crossing(options, 4, { count: 2 });
  for (const status of ['limit', 'error']) {
    const osqp = await watched('osqp', status);
    const planner = buildPlanner(options, osqp);
    const epigraphs = () => osqp.sizes.length;
    await isAsGoodAsCuts(t, request, planner.plan(request));
    t.equal(epigraphs(), 1, `one ${status} is enough`);
    planner.plan(request);
    t.equal(epigraphs(), 2, 'and the next call asks again');
  }
});

t.test('DAQP is spared an epigraph of thousands of variables', async (t) => {
  const request = crossing(options, 5);
  const daqp = await watched('daqp');
  await isAsGoodAsCuts(t, request, buildPlanner({ ...options, screening: false }, daqp).plan(request));
  t.ok(Math.max(0, ...daqp.sizes) <= INPUTS + MOST_DENSE_VARIABLES);
});
