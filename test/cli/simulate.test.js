import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario } from '../../dist/io/scenario.js';
import { simulate } from '../../dist/sim/simulate.js';
import { drp, scratch } from '../support/cli.js';
import { circle, crossing } from '../support/scenario.js';

t.test('simulate flies the three methods, and draws them', async (t) => {
  const cwd = scratch(t);
  const { status, stdout } = drp(['simulate', 'figure-eight'], { cwd });
  t.equal(status, 0);
  t.match(stdout, /cost +input RMS +least clearance \(m\) +collisions +relaxed steps +planning ms/);
  t.match(stdout, /\nnominal +succeeded .*\nbaseline .*\nl1 +succeeded /);
  t.match(stdout, /tuned/);
  t.match(readFileSync(join(cwd, 'out/figure-eight.svg'), 'utf8'), /<svg/);
  t.match(readFileSync(join(cwd, 'out/figure-eight.html'), 'utf8'), /^<!doctype html>/i);
});

t.test("--json prints the library's result, and a name cannot lead the files out of their folder", async (t) => {
  const scenario = crossing({ name: '../up', obstacles: circle(0.2, [0.7, 0.1], { noise: 0.2 }) });
  const cwd = scratch(t, { 's.json': JSON.stringify(scenario) });
  const options = ['--method', 'l1', '--seed', '5', '--run', '2', '--backend', 'osqp', '--encoding', 'epigraph'];
  const { runs } = JSON.parse(drp(['simulate', 's.json', ...options, '--json'], { cwd }).stdout);
  Object.assign(scenario.planner, { backend: 'osqp', encoding: 'epigraph' });
  const expected = await simulate(scenario, { seed: 5, run: 2 });
  t.strictSame(runs, [{ ...expected, planningTime: runs[0].planningTime }]);
  t.same(readdirSync(join(cwd, 'out')), ['up.html', 'up.svg']);
});

t.test('a faulty scenario exits 2 with its file and field, and writes nothing', async (t) => {
  const cwd = scratch(t, { 's.json': JSON.stringify(crossing({ planner: { cost: { Q: 1, R: -1 } } })) });
  const { status, stdout, stderr } = drp(['simulate', 's.json'], { cwd });
  t.same([status, stdout, readdirSync(cwd)], [2, '', ['s.json']]);
  t.match(stderr, /^drp: s\.json: planner\.cost\.R: found .*, expected .*\n$/);
});

t.test('init writes a built-in scenario, and replaces a file only when told to', async (t) => {
  const cwd = scratch(t, { 'mine.json': 'mine' });
  t.match(drp(['init', 'mine.json'], { cwd }), { status: 2, stderr: /already exists/ });
  t.equal(readFileSync(join(cwd, 'mine.json'), 'utf8'), 'mine');
  drp(['init', 'mine.json', '--from', 'quadrotor', '--force'], { cwd });
  t.strictSame(loadScenario(join(cwd, 'mine.json')), loadScenario('quadrotor'));
  t.same(JSON.parse(drp(['init', 'circle', '--json'], { cwd }).stdout), {
    file: 'circle.json',
    from: 'circle',
    kind: 'scenario',
  });
});
