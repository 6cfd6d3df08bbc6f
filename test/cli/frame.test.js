import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import t from 'tap';
import { formatTable } from '../../dist/cli/table.js';
import { MAIN, ROOT, USER_ENV, drp, scratch } from '../support/cli.js';

const PROBLEM = join(ROOT, 'examples/problems/crossing.json');
const NAMES = [...drp(['--help']).stdout.matchAll(/^ {2}(?!drp|help)([a-z]+) /gm)].map(([, name]) => name);

/** A plan of about a megabyte, far more than a pipe holds. */
function bigProblem(t) {
  const file = JSON.parse(readFileSync(PROBLEM, 'utf8'));
  const shape = { type: 'circle', radius: 0.1 };
  file.request.obstacles = Array.from({ length: 2000 }, (_, i) => ({ shape, position: [i, 100] }));
  return join(scratch(t, { 'big.json': JSON.stringify(file) }), 'big.json');
}

t.test("every command's help has --json, and examples that the command accepts", async (t) => {
  t.strictSame(NAMES.map((name) => `${name}.ts`).sort(), readdirSync(join(ROOT, 'src/cli/commands')));
  for (const name of NAMES) {
    const { status, stdout } = drp([name, '--help']);
    t.match(
      { status, stdout },
      { status: 0, stdout: new RegExp(`--json[^]*\nExamples?:\n(  drp .*\n)*  drp ${name}`) },
      name,
    );
    const { define, examples } = await import(`../../dist/cli/commands/${name}.js`);
    for (const example of examples.filter((line) => line.startsWith(`drp ${name}`))) {
      const command = new Command().exitOverride().option('--json');
      define(command);
      const args = example.split(' ').slice(2);
      t.doesNotThrow(() => command.action(() => undefined).parse(args, { from: 'user' }), example);
    }
  }
});

t.test("--version prints the package's version", async (t) => {
  t.equal(drp(['--version']).stdout.trim(), JSON.parse(readFileSync(join(ROOT, 'package.json'))).version);
});

t.test('a bad command line exits 2, with the cause and nothing on standard output', async (t) => {
  const faults = [
    [[], /Usage/],
    [['pln'], /Did you mean plan/],
    [['plan', '--json'], /missing required argument/],
    [['plan', PROBLEM, '--backend', 'gurobi'], /daqp, osqp/],
    [['replay', 'a', '--train', 'b', '--crossings', '1.5'], /--crossings.*whole number/],
    [['replay', 'a', '--train', 'b', '--seed', ''], /--seed.*whole number/],
  ];
  for (const [args, cause] of faults) {
    const { status, stdout, stderr } = drp(args);
    t.strictSame({ status, stdout }, { status: 2, stdout: '' }, args.join(' '));
    t.match(stderr, cause);
  }
});

t.test('big output is whole after a pipe, and a reader that leaves early is no fault', async (t) => {
  const args = ['plan', bigProblem(t), '--json'];
  t.equal(JSON.parse(drp(args).stdout).margins.length, 2000);
  const child = spawn(process.execPath, [MAIN, ...args], { env: USER_ENV });
  child.stdout.destroy();
  t.strictSame(await Promise.all([text(child.stderr), once(child, 'exit')]), ['', [0, null]]);
});

t.test('output to a full disk exits 2 with one line', { skip: !existsSync('/dev/full') }, async (t) => {
  const full = openSync('/dev/full', 'w');
  t.teardown(() => closeSync(full));
  const { status, stderr } = drp(['plan', PROBLEM], { stdio: ['ignore', full, 'pipe'] });
  t.equal(status, 2);
  t.match(stderr, /^drp: standard output: found a full disk.*\n$/);
});

t.test('a table sets text left and numbers right', async (t) => {
  t.equal(
    formatTable(
      ['name', 'n'],
      [
        ['a', 10],
        ['longer', 2],
      ],
    ),
    'name     n\n------  --\na       10\nlonger   2',
  );
});
