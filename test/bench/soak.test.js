import { join } from 'node:path';
import t from 'tap';
import { register } from 'tsx/esm/api';
import * as library from '../../dist/index.js';
import { ROOT, drp, node, scratch } from '../support/cli.js';

register();
const { fly } = await import('../../scripts/soak/fly.ts');
const { plannerOptions, randomLoop } = await import('../../scripts/soak/loop.ts');

const LOOPS = Array.from({ length: 80 }, (_, seed) => randomLoop(seed, 'daqp'));

async function flown(loop, changes = {}, tamper = (plan) => plan) {
  const planner = await library.createPlanner({ ...plannerOptions(loop), ...changes });
  try {
    return fly(loop, { plan: (request) => tamper(planner.plan(request), request, planner) }, library);
  } finally {
    planner.dispose();
  }
}

t.test('in closed loop, no plan called safe touches, and nothing is hit that braking would avoid', async (t) => {
  const faults = [];
  const statuses = new Set();
  for (const [seed, loop] of LOOPS.entries()) {
    const { steps, fault } = await flown(loop);
    if (fault) faults.push(`npm run soak -- --loops --backend daqp --replay ${seed}: ${fault.kind}; ${fault.detail}`);
    for (const { plan } of steps) statuses.add(plan.status);
  }
  t.same(faults, []);
  t.ok(statuses.has('optimal') && statuses.has('relaxed'));
});

t.test('the soak catches', async (t) => {
  const walls = LOOPS.filter(({ traits }) => traits.includes('wall') && traits.includes('linear'));
  const finds = async (kind, ...sabotage) => {
    for (const loop of walls) if ((await flown(loop, ...sabotage)).fault?.kind === kind) return true;
    return false;
  };
  t.ok(await finds('a safe plan touches', { betweenStages: 'ignore' }), 'a planner that sees only the stages');
  const ramming = (plan, request, planner) => ({
    ...planner.plan({ ...request, obstacles: [] }),
    status: 'relaxed',
    diagnosis: {},
  });
  t.ok(await finds('hit a fixed thing that braking would have avoided', {}, ramming), 'one that owns up and goes on');
});

t.test('a replay saves its last request as a problem file', async (t) => {
  const file = join(scratch(t), 'step.json');
  const seed = LOOPS.findIndex(({ traits }) => traits.includes('footprint'));
  const args = ['--loops', '--backend', 'daqp', '--replay', String(seed), '--step', '0', '--dump', file];
  const { stdout } = node(['--import', 'tsx', 'scripts/soak.ts', ...args], { cwd: ROOT });
  const { status, inputs } = JSON.parse(drp(['plan', file, '--json']).stdout);
  t.match(stdout, `0 ${status}: x `);
  t.match(stdout, `| u ${inputs[0].map((entry) => entry.toFixed(3)).join(' ')} |`);
});
