import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { USER_ENV, node } from '../support/cli.js';

/** These make the whole experiment short, and still let it read and write all that it does. */
const SHORTER = { experiment: ['--runs', '2', '--extra-runs', '0', '--comparison-runs', '0', '--sweep-runs', '0'] };

/** The exit code, or 0 for a server once it has said where it listens. */
async function run(main, args, cwd) {
  const child = spawn(process.execPath, [main, ...args, ...(SHORTER[args[0]] ?? [])], { cwd, env: USER_ENV });
  let stderr = '';
  child.stdin.end();
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.on('data', () => args[0] === 'playground' && child.kill());
  const [status] = await once(child, 'close');
  return { status: child.killed ? 0 : status, stderr };
}

/** Runs the examples of each command's help in an empty folder under `project`. `main` is the installed command. */
export async function runHelpExamples(t, main, project) {
  const helpOf = (...args) => node([main, ...args, '--help']).stdout;
  const names = [...helpOf().matchAll(/^ {2}(?!drp|help)([a-z]+) /gm)].map(([, name]) => name);
  for (const args of [[], ...names.map((name) => [name])]) {
    const cwd = join(project, `help-${args.join()}`);
    mkdirSync(cwd);
    const examples = [...helpOf(...args).matchAll(/^ {2}drp (.+)$/gm)].map(([, line]) => line);
    t.ok(examples.length > 0, `drp ${args} has examples`);
    for (const line of examples) {
      const { status, stderr } = await run(main, line.split(' '), cwd);
      t.equal(status, 0, `drp ${line}`, { stderr });
    }
  }
}
