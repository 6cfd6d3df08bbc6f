import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import t from 'tap';
import { ROOT, drp, scratch } from '../support/cli.js';

const [PROBLEM, SCENARIO] = ['examples/problems/samples.json', 'examples/scenarios/circle.json'];
const TRACKS = 'examples/tracks/monday.csv';

/** What the input is a copy of, the flags that would write over it, and its name if that is not `mine.json`. */
const CASES = {
  bench: [PROBLEM, '--out mine.html'],
  calibrate: [TRACKS, '--out mine.html'],
  experiment: [SCENARIO, '--out mine.html'],
  export: [PROBLEM, '--out ./mine.json'],
  merge: ['test/package/version-1/shard.json', '--out mine.html'],
  replay: [TRACKS, '--train tuesday --out mine.html'],
  simulate: [SCENARIO, '--out mine.html', 'mine.svg'],
};

t.test('no command that has --out writes over its input, or writes anything else instead', async (t) => {
  for (const file of readdirSync(join(ROOT, 'src/cli/commands'))) {
    const [name, command] = [file.replace('.ts', ''), new Command()];
    (await import(`../../dist/cli/commands/${name}.js`)).define(command);
    if (!command.options.some(({ long }) => long === '--out')) continue;
    const [source, flags, input = 'mine.json'] = CASES[name];
    const content = readFileSync(join(ROOT, source), 'utf8');
    const cwd = scratch(t, { [input]: content });
    const { status, stderr } = drp([name, input, ...flags.split(' ')], { cwd });
    t.match({ status, stderr }, { status: 2, stderr: `${input}: found an input file` }, name);
    t.strictSame([readdirSync(cwd), readFileSync(join(cwd, input), 'utf8')], [[input], content]);
  }
});
