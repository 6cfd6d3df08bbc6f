// What a release has offered stays. Add to these lists and to the stored files' folders, and never edit what is there.
import { join } from 'node:path';
import t from 'tap';
import * as library from '../../dist/index.js';
import * as solvers from '../../dist/solvers/index.js';
import { ROOT, drp, scratch } from '../support/cli.js';
import { crossing } from '../support/scenario.js';

const stored = (name) => join(ROOT, 'test/package/version-1', name);

function resultOf(t, args) {
  const { status, stdout, stderr } = drp([...args, '--json'], { cwd: scratch(t) });
  t.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

t.test('the package exports what it promises, and nothing by accident', async (t) => {
  const errors = ['InputError', 'SolverUnavailableError'];
  t.same(Object.keys(library), [
    ...errors,
    'calibrate',
    'createController',
    'createErrors',
    'createMap',
    'createPilot',
    'createPlanner',
    'createRiskConstraint',
    'epigraphBlock',
    'lqr',
    'obstacleRadius',
    'servePlanner',
    'simulate',
    'systemRadius',
    'worstCaseProbability',
  ]);
  t.same(Object.keys(solvers), ['BACKENDS', ...errors, 'createSolver', 'writeMps']);
});

t.test('a problem file of version 1 is planned', async (t) => {
  t.match(resultOf(t, ['plan', stored('problem.json')]), { status: 'optimal', margins: { length: 4 } });
});

t.test('a scenario file of version 1 is flown', async (t) => {
  const { runs } = resultOf(t, ['simulate', stored('scenario.json'), '--method', 'l1', '--no-page']);
  t.match(runs, [{ failed: false, steps: 10 }]);
});

t.test('a shard of version 1 is merged', async (t) => {
  const { rows } = resultOf(t, ['merge', stored('shard.json'), '--no-page']);
  t.match(
    rows,
    ['nominal', 'baseline', 'l1'].map((method) => ({ scenario: 'stored', method, runs: 1, failures: 0 })),
  );
});

t.test('simulate takes its arguments as they are at the call', async (t) => {
  const [scenario, options] = [crossing({ duration: 0.2 }), { seed: 1 }];
  const first = library.simulate(scenario, options);
  [scenario.planner.dt, options.seed] = [0.1, 2];
  t.match(await Promise.all([first, library.simulate(scenario, options)]), [
    { steps: 4, seed: 1 },
    { steps: 2, seed: 2 },
  ]);
});
