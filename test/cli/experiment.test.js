import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { MAIN, drp, scratch } from '../support/cli.js';
import { circle, crossing, velocityNoise } from '../support/scenario.js';

const scenario = crossing({
  name: '=crossing',
  system: { noise: velocityNoise(0.1) },
  uncertainty: { drift: { type: 'constant', amplitude: [0, 3] } },
  obstacles: circle(0.2, [0.7, 0.15], { noise: 0.2 }),
});
const cwd = scratch(t, { 's.json': JSON.stringify(scenario) });
const env = { ...process.env, NODE_OPTIONS: '' };
const EXPERIMENT = ['experiment', 's.json', '--runs', '5', '--sweep-runs', '1', '--seed', '7'];

const read = (path) => readFileSync(join(cwd, path), 'utf8');
const untimed = (text) => ({ ...JSON.parse(text), timings: null });
const whole = drp([...EXPERIMENT, '--threads', '2', '--json'], { cwd });

t.test('an experiment prints its result, and writes it as JSON, CSV and a page', async (t) => {
  t.hasStrict(whole, { status: 0, stderr: '' });
  const result = JSON.parse(whole.stdout);
  t.same(
    result.rows.map(({ method, runs }) => [method, runs]),
    [
      ['nominal', 5],
      ['baseline', 5],
      ['l1', 5],
    ],
  );
  t.same(
    result.extraRows.map(({ method, radius }) => [method, radius]),
    [
      ['certified', 'certified'],
      ['blind', 'tuned'],
    ],
  );
  t.hasStrict(result.scenarios, [{ name: '=crossing', paper: false }]);
  t.same(readdirSync(join(cwd, 'out')), ['experiment.csv', 'experiment.html', 'experiment.json']);
  t.strictSame(JSON.parse(read('out/experiment.json')), result);
  const lines = read('out/experiment.csv').trimEnd().split('\n');
  t.equal(lines.length, 1 + 5 + result.sweeps.length + result.comparisons.length);
  t.match(lines[1], /^"?'=crossing/, 'a name does not become a formula');
});

t.test('simulate repeats a run of the experiment', async (t) => {
  const { stdout } = drp(['simulate', 's.json', '--method', 'blind', '--seed', '7', '--no-page', '--json'], { cwd });
  t.equal(JSON.parse(stdout).runs[0].cost, JSON.parse(whole.stdout).extraRows[1].allCostMean);
});

const hasParallel = /^GNU parallel/.test(spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout ?? '');

t.test('shards merge to exactly the result of one machine', async (t) => {
  const shardOf = (index) => [...EXPERIMENT, '--threads', '1', '--out', 'parts', '--shard', `${index}/3`];
  if (hasParallel) {
    const command = ['--will-cite', '--quote', process.execPath, MAIN, ...shardOf('{}'), ':::', '1', '2', '3'];
    t.equal(spawnSync('parallel', command, { cwd, env }).status, 0);
  } else {
    t.skip('under GNU parallel, which is not installed');
    for (const index of [1, 2, 3]) drp(shardOf(index), { cwd });
  }
  const shards = readdirSync(join(cwd, 'parts')).map((file) => join('parts', file));
  const merged = drp(['merge', ...shards.toReversed(), '--out', 'merged.json', '--no-page'], { cwd });
  t.match(merged.stdout, /=crossing +baseline +5 /);
  t.strictSame(untimed(read('merged.json')), untimed(whole.stdout));
  t.equal(read('merged.csv'), read('out/experiment.csv'));

  t.match(drp(['merge', ...shards.slice(1), '--out', 'none'], { cwd }), { status: 2, stderr: /1 missing/ });
  t.notOk(existsSync(join(cwd, 'none')));
});

t.test('an experiment that is killed, and then interrupted, resumes to the same result', async (t) => {
  const args = [
    'experiment',
    's.json',
    '--runs',
    '30',
    '--extra-runs',
    '0',
    '--sweep-runs',
    '0',
    '--threads',
    '1',
    '--no-page',
  ];
  const saved = () =>
    existsSync(join(cwd, 'cut')) ? readdirSync(join(cwd, 'cut')).filter((file) => file.endsWith('.progress')) : [];
  const start = () => spawn(process.execPath, [MAIN, ...args, '--out', 'cut'], { cwd, env });

  const killed = start();
  while (saved().length === 0 && killed.exitCode === null) await sleep(10);
  killed.kill('SIGKILL');
  await once(killed, 'exit');

  const interrupted = start();
  t.match(String(await once(interrupted.stderr, 'data')), /^Resuming after [1-9]\d* of 90 runs/);
  interrupted.kill('SIGINT');
  t.same(await once(interrupted, 'exit'), [130, null]);
  t.notOk(existsSync(join(cwd, 'cut/experiment.json')));

  t.match(drp([...args, '--out', 'cut'], { cwd }), { status: 0, stderr: /Resuming after/ });
  drp([...args, '--out', 'uncut'], { cwd });
  t.equal(read('cut/experiment.csv'), read('uncut/experiment.csv'));
  t.same(saved(), []);
});

t.test('bad arguments are refused before any run', async (t) => {
  t.match(drp(['experiment', '--shard', '0/2'], { cwd }), { status: 2, stderr: /I from 1 to N/ });
  t.match(drp(['experiment', '--sweeps', 'delay,wind'], { cwd }), { status: 2, stderr: /some of strength/ });
  t.match(drp(['experiment', 's.json', 's.json'], { cwd }), { status: 2, stderr: /"=crossing" twice/ });
  t.match(drp(['experiment', '--runs', '200000'], { cwd }), { status: 2, stderr: /runs in all, expected at most/ });
});
