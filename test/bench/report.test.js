import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { register } from 'tsx/esm/api';
import { ROOT, node, scratch } from '../support/cli.js';

register();
const { startRun } = await import('../../bench/results.ts');
const { fillPage } = await import('../../bench/report/publish.ts');
const { targetsOf } = await import('../../bench/report/targets.ts');

function measured(workload, median, changes = {}) {
  const phases = { read: 0.2, descend: 0.2, search: 0.2, solve: 0.2, verify: 0.2 };
  const counts = { timed: 70, plans: 70, safe: 70, falselySafe: 0 };
  const times = { median, p99: 4 * median, worst: 9 * median };
  return {
    workload,
    configuration: 'default',
    ...counts,
    ...times,
    phases,
    loopCosts: [300],
    planCosts: [80],
    ...changes,
  };
}

function flown(planner, seed, time, cost, safe = 1) {
  return { planner, family: 'circles', seed, milliseconds: [time], safe, cost, hasPassedAll: true };
}

const runOf = (...loops) => ({ ...startRun('npm run bench'), loops, controller: { step: 1e-4, bytesPerStep: 0 } });
const verdicts = (run) =>
  Object.fromEntries(targetsOf(run).map(({ name, measured, isMet }) => [name, [measured, isMet]]));

function bench(folder, ...args) {
  return node(['--import', 'tsx', 'bench/main.ts', ...args], { cwd: ROOT, env: { INIT_CWD: folder } });
}

t.test('a target is met or missed by its measured ratio', async (t) => {
  const slow = measured('circles', 500, { configuration: 'osqp, whole epigraph', planCosts: [64] });
  t.match(verdicts(runOf(measured('circles', 0.1), measured('polygons', 0.25, { falselySafe: 1 }), slow)), {
    'p99 over the median': ['4×', true],
    'Polygons over circles': ['2.5×', false],
    'Plans wrongly called safe': ['1', false],
    'Faster than the whole epigraph on OSQP': ['5,000×, cost +25%', false],
  });
});

t.test('a peer is compared only on the loops that it flew', async (t) => {
  const loops = [
    flown('default', 1, 0.1, 110),
    flown('default', 2, 0.01, 100),
    flown('osqp, screened epigraph', 1, 10, 110),
    flown('CVXPY, Clarabel', 1, 50, 110),
    flown('CVXPY, Clarabel', 2, 50, 200),
    flown('CVXPY, OSQP', 1, 90, 120, 0),
    flown('CasADi, IPOPT', 1, 400, 100),
  ];
  const lowerBound = { plan: 0.1, total: 0.05, pass: 0.04, daqp: 0.01, solving: 1 };
  t.match(verdicts({ ...startRun('npm run bench'), peers: { versions: [], loops, lowerBound } }), {
    'Faster than the fastest peer': ['900×', false],
    "Loop cost over the best peer's": ['+10%', false],
    'Our OSQP faster than CVXPY with OSQP': ['9×', false],
    'Median step over the lower bound': ['2×', true],
  });
});

t.test('comparing two saved runs marks what changed', async (t) => {
  const folder = scratch(t, {
    'before.json': JSON.stringify(runOf(measured('circles', 0.1), measured('polygons', 0.2))),
    'after.json': JSON.stringify(runOf(measured('circles', 0.2, { safe: 63, loopCosts: [270] }))),
    'newer.json': '{ "version": 2 }',
  });
  const { status, stdout } = bench(folder, '--compare', 'before.json', 'after.json');
  t.equal(status, 0);
  t.match(stdout, /circles, default: median +100 µs +200 µs +\+100% +WORSE/);
  t.match(stdout, /circles, default: unsafe plans +0% +10% +- +WORSE/);
  t.match(stdout, /circles, default: cost +300.00 +270.00 +-10% +better/);
  t.match(stdout, /polygons, default: median +200 µs +- +-\n/);
  t.match(stdout, /controller step +100 ns +100 ns +0%\n/);
  t.match(bench(folder, '--compare', 'before.json', 'newer.json'), { status: 2, stderr: /newer.json: version/ });
});

t.test('refreshing the page replaces its figures and keeps its prose', async (t) => {
  const page = readFileSync(join(ROOT, 'docs/benchmarks.md'), 'utf8');
  const first = fillPage(page, [runOf(measured('circles', 0.123))]);
  const second = fillPage(first, [runOf(measured('circles', 0.456))]);
  t.match(first, '| circles | default | 123 µs |');
  t.match(second, '| circles | default | 456 µs |');
  t.notMatch(second, '123 µs');
  t.equal(fillPage(second, []), fillPage(page, []));
  t.match(second, '### The check');
});
