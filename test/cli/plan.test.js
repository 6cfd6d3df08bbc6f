import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import loadHighs from 'highs';
import t from 'tap';
import { createErrors, createPlanner } from '../../dist/index.js';
import { ROOT, drp, scratch } from '../support/cli.js';

const pathOf = (name) => join(ROOT, `examples/problems/${name}.json`);
const exampleOf = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'));
const planOf = (input, ...flags) => JSON.parse(drp(['plan', '-', '--json', ...flags], { input }).stdout);
const untimed = (plan) => ({ ...plan, stats: { ...plan.stats, time: Object.keys(plan.stats.time) } });

t.test('--json prints what the library returns', async (t) => {
  const file = exampleOf('crossing');
  const planner = await createPlanner(file.planner);
  t.teardown(() => planner.dispose());
  t.strictSame(untimed(planOf(JSON.stringify(file))), untimed(planner.plan(file.request)));
});

t.test("the summary names the status and the radius's kind, and the flags override the file", async (t) => {
  const { status, stdout } = drp(['plan', pathOf('samples'), '--backend', 'osqp', '--encoding', 'epigraph']);
  t.equal(status, 0);
  t.match(stdout, /^Status +optimal[^]*Radius +tuned[^]*epigraph on osqp/);
});

t.test('a relaxed plan exits 1, and says what it violates', async (t) => {
  const { status, stdout } = drp(['plan', pathOf('too-close')]);
  t.equal(status, 1);
  t.match(stdout, /^Status +relaxed: NOT SAFE[^]*\nrequest\.obstacles\[0\] +\d+ +0\.\d+/);
});

t.test('what MATLAB and Python write gives the same plan as the plain file', async (t) => {
  const problem = (A, B, position, R, limits, obstacles) => `{"version": 1, "planner": {
    "system": {"A": ${A}, "B": ${B}, "position": ${position}}, "dt": 0.1, "horizon": 10,
    "cost": {"Q": [[1, 0], [0, 1]], "R": ${R}}, ${limits}, "risk": {"beta": 0.1, "radius": 0.02}},
    "request": {"state": [0, 0], "reference": {"goal": [2, 0]}, "obstacles": ${obstacles}}}`;
  const A = '[[0, 1], [0, 0]]';
  const shape = '"shape": {"type": "ball", "radius": 0.2}';
  const limits = (max, rest) => `"inputLimits": {"max": ${max}}, "stateLimits": {${rest}}`;
  const plainWith = (rest) =>
    problem(A, '[[0], [1]]', '[[1, 0]]', '[[0.1]]', limits('[3]', rest), `[{${shape}, "position": [0.6]}]`);
  const plain = planOf(plainWith('"max": [null, 1]'));
  t.equal(plain.status, 'optimal');
  const matlab = problem(
    A,
    '[0, 1]',
    '[1, 0]',
    '0.1',
    limits('3', '"max": [null, 1], "min": [], "speed": null'),
    `{${shape}, "position": 0.6, "velocity": []}`,
  );
  t.strictSame(planOf(matlab).inputs, plain.inputs);
  const python = plainWith('"max": [Infinity, 1], "min": [-Infinity, -Infinity], "speed": Infinity');
  t.strictSame(planOf(Buffer.from(`\ufeff${python}`, 'utf16le')).inputs, plain.inputs);
});

t.test(
  'a file with formulas, a footprint and a forecast gives the plan of the library, and names its obstacles',
  async (t) => {
    const { planner: options, request } = exampleOf('drive');
    const planner = await createPlanner(options);
    t.teardown(() => planner.dispose());
    request.obstacles[0].errors = createErrors(request.obstacles[0].errors);
    const { cost } = planner.plan(request);
    const { status, stdout } = drp(['plan', 'drive']);
    t.equal(status, 0);
    t.ok(Math.abs(/Cost +(\S+)/.exec(stdout)[1] / cost - 1) < 1e-3);
    t.match(stdout, /Least margin +0\.00\d+ m, to (walker|crate)/);
  },
);

t.test("a ROS map beside the file plans as its cells do, and is safe from the command's output", async (t) => {
  const file = exampleOf('too-close');
  const cells = Array.from({ length: 40 }, () => [0, 1]);
  const withMap = (map) =>
    JSON.stringify({ ...file, request: { state: [0, 0, 0, 0], reference: { goal: [3, 0] }, map } });
  const folder = scratch(t, {
    'p.json': withMap('m.yaml'),
    'm.yaml':
      'image: m.pgm\nresolution: 0.5\norigin: [0.5, -10, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2',
    'm.pgm': `P2 2 40 255\n${'255 0\n'.repeat(40)}`,
  });
  const path = join(folder, 'p.json');
  const inline = planOf(withMap({ resolution: 0.5, origin: [0.5, -10], cells }));
  t.strictSame(JSON.parse(drp(['plan', path, '--json']).stdout).inputs, inline.inputs);
  t.match(drp(['plan', path]).stdout, /to the map at stage[^]*Blocked by +map/);
  t.match(drp(['export', path, '--out', join(folder, 'm.pgm')]), { status: 2, stderr: /an input file/ });
});

t.test('the summary gives the length of a route round a wall', async (t) => {
  const length = Number(/Route +found, (\S+) m/.exec(drp(['plan', 'room']).stdout)[1]);
  const taut = 2 * Math.hypot(1.5, 1.5) + 1;
  t.ok(length > taut && length < 1.3 * taut, `${length} m`);
});

t.test('init writes a problem file, and replaces a file only when forced', async (t) => {
  const cwd = scratch(t);
  const lines = ['init --problem', 'init --problem', 'init problem.json --from too-close --force', 'plan problem.json'];
  t.strictSame(
    lines.map((line) => drp(line.split(' '), { cwd }).status),
    [0, 2, 0, 1],
  );
});

t.test('bad input exits 2 with one line: the path, what was found and what was expected', async (t) => {
  const faults = {
    'planner.cost.R': ({ planner }) => (planner.cost.R = [1, -1]),
    'planner.risk.beta': ({ planner }) => (planner.risk.beta = 1.5),
    'planner.horizont': ({ planner }) => (planner.horizont = 5),
    'request.state': ({ request }) => request.state.pop(),
  };
  for (const [field, edit] of Object.entries(faults)) {
    const file = exampleOf('crossing');
    edit(file);
    const { status, stdout, stderr } = drp(['plan', '-', '--json'], { input: JSON.stringify(file) });
    t.strictSame({ status, stdout }, { status: 2, stdout: '' }, field);
    t.match(stderr, new RegExp(`^drp: .*${field}: found .+, expected .+\n$`));
  }
});

t.test("export writes a subproblem whose optimum is the plan's cost", async (t) => {
  const cwd = scratch(t);
  const { status, stdout } = drp(['export', pathOf('samples'), '--out', 'p.mps', '--json'], { cwd });
  t.equal(status, 0);
  const { cost } = JSON.parse(stdout);
  const highs = await loadHighs();
  const optimum = highs.withModel({ format: 'mps', data: readFileSync(join(cwd, 'p.mps'), 'utf8') }, (model) => {
    model.run();
    return model.getObjectiveValue();
  });
  t.ok(Math.abs(optimum / cost - 1) < 0.005, `${optimum} against ${cost}`);
});

t.test('export writes nothing for bad input', async (t) => {
  const cwd = scratch(t);
  t.equal(drp(['export', '-', '--out', 'p.mps'], { cwd, input: '{"version": 1}' }).status, 2);
  t.strictSame(readdirSync(cwd), []);
});
