import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { register } from 'tsx/esm/api';
import { ROOT, node, scratch } from '../support/cli.js';

register();
const { readRun, startRun } = await import('../../bench/results.ts');
const { blocksOf, fillPage } = await import('../../bench/report/publish.ts');
const { tablesOf } = await import('../../bench/report/tables.ts');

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

function bench(folder, ...args) {
  return node(['--import', 'tsx', 'bench/main.ts', ...args], { cwd: ROOT, env: { INIT_CWD: folder } });
}

t.test('a peer is compared only on the loops that it flew', async (t) => {
  const loops = [
    flown('default', 1, 0.1, 110),
    flown('default', 2, 0.01, 100),
    flown('CVXPY, Clarabel', 1, 50, 110),
    flown('CVXPY, Clarabel', 2, 50, 200),
    flown('CasADi, IPOPT', 1, 400, 99, 0),
  ];
  const lowerBound = { plan: 0.1, total: 0.05, pass: 0.04, daqp: 0.01, solving: 1 };
  const run = { ...startRun(''), peers: { versions: [], loops, lowerBound }, crowds: [{ p99: 5, worst: 100 }] };
  const { peerSteps, headline } = tablesOf(run, 'peers');
  t.same(peerSteps.rows[2].slice(-3), ['4,000×', '0 of 1', '-10%']);
  t.same(
    headline.rows.map((row) => row.at(-1)),
    ['5,000×', '1,000×', '10×', '0.5×'],
  );
});

t.test('a run of version 1 opens whole', async (t) => {
  const { configuration, ...row } = measured('circles', 0.1);
  const start = { load: 180, create: 50, firstPlan: 40 };
  const bound = { plan: 0.1, pass: 0.02, daqp: 0.01, solving: 0.8 };
  const peers = { versions: ['cvxpy==1.9.4'], loops: [flown('default', 1, 0.1, 110)] };
  const head = { command: 'npm run bench -- "pairing":.json', date: '2026-01-01', machine: 'any' };
  const old = {
    version: 1,
    ...head,
    loops: [{ ...row, pairing: configuration }],
    skipped: [{ workload: 'circles', pairing: 'scs, cuts', reason: 'slow' }],
    coldStarts: [{ pairing: configuration, ...start }],
    peers: { ...peers, floor: { ...bound, floor: 0.03 } },
  };
  t.strictSame(readRun(join(scratch(t, { 'old.json': JSON.stringify(old, null, 2) }), 'old.json')), {
    ...startRun(''),
    ...head,
    loops: [{ ...row, configuration }],
    skipped: [{ workload: 'circles', configuration: 'scs, cuts', reason: 'slow' }],
    coldStarts: [{ configuration, ...start }],
    peers: { ...peers, lowerBound: { ...bound, total: 0.03 } },
  });
});

t.test('comparing two saved runs marks what changed', async (t) => {
  const folder = scratch(t, {
    'before.json': JSON.stringify(runOf(measured('circles', 0.1), measured('polygons', 0.2))),
    'after.json': JSON.stringify(runOf(measured('circles', 0.2, { safe: 63, loopCosts: [270] }))),
    'newer.json': '{ "version": 3 }',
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

t.test("refreshing the page replaces a run's own figures, and keeps all else", async (t) => {
  const page = readFileSync(join(ROOT, 'docs/benchmarks.md'), 'utf8');
  const refreshed = (text, median) => fillPage(text, blocksOf(runOf(measured('circles', median)), 'bench'));
  const second = refreshed(refreshed(page, 0.123), 0.456);
  t.match(second, '| default | 456 µs |');
  t.equal(second, refreshed(page, 0.456));
  t.match(second, /<!-- figures: peerSteps -->[^]*?<!-- end -->/.exec(page)[0]);

  const marked = [...page.matchAll(/<!-- figures: (\S+) -->/g)].map(([, name]) => name);
  const kinds = ['bench', 'peers', 'experiment', 'endurance'];
  const owned = kinds.flatMap((kind) => Object.keys(blocksOf(startRun(''), kind)));
  t.same(
    marked.filter((name) => !owned.includes(name)),
    [],
    'no block is left without a run that writes it',
  );
});
