import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { exampleNames, examplePath } from '../../io/examples.js';
import { parseJson } from '../../io/json.js';
import { isRecord } from '../../io/json/check.js';
import { readText } from '../../io/text.js';
import { writeFiles } from '../../io/write.js';
import { printResult } from '../output.js';

interface Options {
  from?: string;
  problem?: boolean;
  force?: boolean;
  json?: boolean;
}

const KINDS = ['scenarios', 'problems'] as const;
const DEFAULTS = { scenario: 'figure-eight', problem: 'crossing' };

export const examples = ['drp init', 'drp init --problem', 'drp init drone.json --from quadrotor'];

/** `drp init circle` and `drp init problem` ask for that example or kind, and not for a file without an extension. */
function choose(target: string | undefined, { from, problem }: Options): { file?: string; from: string } {
  if (from !== undefined) return { file: target, from };
  if (target && KINDS.flatMap(exampleNames).includes(target)) return { file: `${target}.json`, from: target };
  const isProblem = problem || target === 'problem';
  return { file: target === 'problem' ? undefined : target, from: DEFAULTS[isProblem ? 'problem' : 'scenario'] };
}

async function run(target: string | undefined, options: Options): Promise<void> {
  const { file: named, from } = choose(target, options);
  const text = readText(examplePath(from, options.problem ? ['problems'] : KINDS));
  const content = parseJson(text, from);
  const [kind, next] = isRecord(content) && 'request' in content ? ['problem', 'plan'] : ['scenario', 'simulate'];
  const file = named ?? `${kind}.json`;
  if (existsSync(file) && !options.force) {
    throw new InputError(file, 'a file that already exists', 'a new name, or --force to replace it');
  }
  await writeFiles({ [file]: text });
  printResult(options, { file, from, kind }, () => `Wrote ${file}. Edit it, then run: drp ${next} ${file}`);
}

export function define(command: Command): void {
  const [scenarios, problems] = KINDS.map((kind) => exampleNames(kind).join(', '));
  command
    .argument('[file]', 'where to write it (default: scenario.json or problem.json)')
    .option('--problem', 'write a problem file, for drp plan, and not a scenario')
    .option('--from <name>', `what to start from: a scenario (${scenarios}) or a problem (${problems})`)
    .option('--force', 'replace the file if it exists')
    .action(run);
}
