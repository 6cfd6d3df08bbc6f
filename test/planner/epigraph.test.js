import t from 'tap';
import { buildPlanner } from '../../dist/planner/create.js';
import { TUNINGS } from '../../dist/planner/problem/tuning.js';
import { pairSolvers } from '../../dist/planner/subproblem/handover.js';
import { MOST_DENSE_VARIABLES, MOST_EPIGRAPH_SOLVES } from '../../dist/planner/subproblem/tuning.js';
import { createUnverifiedSolver } from '../../dist/solvers/create.js';
import { crossing, leastMargin, planOnce, pointMass } from '../support/planning.js';

const options = pointMass({ encoding: 'epigraph' });
const INPUTS = 2 * options.horizon;

/** A solver that notes each problem's number of variables. With `status` it claims that in place of its own. */
async function watched(backend, status) {
  const solver = await createUnverifiedSolver(backend, TUNINGS[backend].tolerance);
  const sizes = [];
  const solve = (problem, settings) => {
    sizes.push(problem.variableCount);
    const result = solver.solve(problem, settings);
    return status ? { ...result, status } : result;
  };
  return { backend, sizes, solve, reset: () => solver.reset(), dispose: () => solver.dispose() };
}

async function isAsGoodAsCuts(t, request, plan) {
  const { cost } = await planOnce({ ...options, encoding: 'cuts' }, request);
  t.equal(plan.status, 'optimal');
  t.ok(leastMargin(options, request, plan) > -1e-9, 'the independent check agrees');
  t.ok(Math.abs(plan.cost / cost - 1) < 5e-3, `it costs ${plan.cost}, and the cuts' plan ${cost}`);
}

t.test('OSQP gets a counted number of epigraphs, and DAQP the search', async (t) => {
  for (const seed of [1, 2, 3]) {
    const request = crossing(options, seed);
    const [osqp, daqp] = [await watched('osqp'), await watched('daqp')];
    await isAsGoodAsCuts(t, request, buildPlanner(options, pairSolvers(osqp, daqp)).plan(request));
    t.ok(osqp.sizes.length <= MOST_EPIGRAPH_SOLVES && osqp.sizes.some((size) => size > INPUTS), `${osqp.sizes}`);
    t.ok(daqp.sizes.length > MOST_EPIGRAPH_SOLVES);
  }
});

t.test('a solver that gives up on the epigraph, or is wrong about it, costs no plan', async (t) => {
  const request = crossing(options, 4);
  for (const status of ['limit', 'infeasible', 'error']) {
    const osqp = await watched('osqp', status);
    const planner = buildPlanner(options, pairSolvers(osqp, await watched('daqp')));
    await isAsGoodAsCuts(t, request, planner.plan(request));
    t.equal(osqp.sizes.length, 1, `one ${status} is enough`);
    planner.plan(request);
    t.equal(osqp.sizes.length, 2, 'and the next call asks again');
  }
});

t.test('DAQP is spared an epigraph of thousands of variables', async (t) => {
  const request = crossing(options, 5);
  const daqp = await watched('daqp');
  await isAsGoodAsCuts(t, request, buildPlanner({ ...options, screening: false }, daqp).plan(request));
  t.ok(Math.max(...daqp.sizes) <= INPUTS + MOST_DENSE_VARIABLES);
});
