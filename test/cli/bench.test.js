import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { drp, scratch } from '../support/cli.js';

/** x+ = x + u from 0, with the cost (x - 2)^2 at both stages plus u^2: the best u is 1, at a cost of 6. */
const planner = {
  system: { A: [[0]], B: [[1]], position: [[1]] },
  dt: 1,
  horizon: 1,
  cost: { Q: 1, R: 1 },
  risk: { beta: 0.1, radius: 0.01 },
};
const problem = (changes = {}) =>
  JSON.stringify({
    version: 1,
    planner: { ...planner, ...changes },
    request: { state: [0], reference: { goal: [2] } },
  });
const QUICK = ['--scale', '0.01', '--backend', 'daqp'];

t.test('each encoding of a backend is timed, saved and plotted', async (t) => {
  const cwd = scratch(t, { 'a<b.json': problem() });
  const { status, stdout } = drp(['bench', 'a<b.json', ...QUICK, '--json', '--out', 'here'], { cwd });
  t.equal(status, 0);
  const { loops, coldStarts } = JSON.parse(stdout);
  t.same(
    loops.map(({ configuration }) => configuration),
    ['default', 'daqp, cuts', 'daqp, screened epigraph'],
  );
  for (const { loopCosts, median, p99, worst, statuses, plans } of loops) {
    t.ok(Math.abs(loopCosts[0] - 6) < 1e-6 && 0 < median && median <= p99 && p99 <= worst);
    t.equal(statuses.optimal, plans);
  }
  t.equal(coldStarts.length, 2);
  t.equal(readFileSync(join(cwd, 'here/a-b-bench.json'), 'utf8'), stdout);
  t.match(readFileSync(join(cwd, 'here/a-b-bench.svg'), 'utf8'), /^<svg[^]*a&lt;b[^]*screened epigraph/);
});

t.test('a configuration that cannot take the problem is listed with its reason', async (t) => {
  const cwd = scratch(t, { 'linear.json': problem({ cost: { Q: 1, R: 0.5, norm: 1 } }) });
  const { status, stdout } = drp(['bench', 'linear.json', ...QUICK, '--encoding', 'cuts'], { cwd });
  t.equal(status, 0);
  t.match(stdout, /default .* 3\.000\n/);
  t.match(stdout, /Not measured[^]*daqp, cuts +planner\.backend/);
});

t.test('bad input is refused, and the input is not overwritten', async (t) => {
  const cwd = scratch(t, { 'good.json': problem(), 'bad.json': problem({ dt: 'soon' }) });
  const bench = (...args) => drp(['bench', ...args], { cwd, input: problem() });
  t.match(bench('bad.json'), { status: 2, stderr: /bad\.json: planner\.dt/ });
  t.match(bench('-'), { status: 2, stderr: /a stream/ });
  t.match(bench('good.json', '--out', 'good.svg'), { status: 2, stderr: /an input file/ });
  t.equal(readFileSync(join(cwd, 'good.json'), 'utf8'), problem());
});
