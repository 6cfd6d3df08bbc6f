// What `npm run bench` and `npm run bench:peers` have in common.
import { relative, resolve } from 'node:path';
import { type Command, CommanderError } from 'commander';
import { summarize } from '../src/cli/bench/format.js';
import { EXIT, printNote, printResult } from '../src/cli/output.js';
import { checkWritable, writeFiles } from '../src/io/write.js';
import { inRoot } from './product.js';
import { plotsOf } from './report/plots.js';
import { publish } from './report/publish.js';
import { falselySafe } from './report/ratios.js';
import { tablesOf } from './report/tables.js';
import { type Kind, type Run, startRun } from './results.js';

export interface OutputOptions {
  out?: string;
  json?: boolean;
}

export function defaultPath(kind: Kind): string {
  return inRoot(`out/bench/${kind}.json`);
}

export function noteFiles(paths: readonly string[]): void {
  printNote(`Wrote ${paths.map((path) => relative('.', path)).join(', ')}`);
}

function commandLine(kind: Kind): string {
  const args = process.argv.slice(2);
  return ['npm run', kind === 'peers' ? 'bench:peers' : 'bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' ');
}

/** The docs show each command as it runs with nothing changed. */
function isStandard(kind: Kind): boolean {
  return process.argv.slice(2).every((arg) => arg === `--${kind}`);
}

/** Lets `measure` fill a run, saves it with its plots, and prints it. A standard run goes into the docs as well. */
export async function record(
  options: OutputOptions,
  kind: Kind,
  measure: (run: Run) => Promise<void> | void,
): Promise<void> {
  const path = resolve(options.out ?? defaultPath(kind));
  await checkWritable(path);
  const run = startRun(commandLine(kind));
  await measure(run);
  const plots = Object.entries(plotsOf(run)).map(([name, svg]) => [`${path.replace(/\.json$/, '')}-${name}.svg`, svg]);
  const files = { [path]: `${JSON.stringify(run)}\n`, ...Object.fromEntries(plots) };
  await writeFiles(files);
  noteFiles(Object.keys(files));
  if (isStandard(kind)) noteFiles(await publish(run, kind));
  printResult(options, run, () => summarize(run.machine, Object.values(tablesOf(run, kind))));
  if (falselySafe(run) > 0) process.exitCode = EXIT.unsafe;
}

export async function runCommand(command: Command): Promise<void> {
  // npm starts a script in the package's root, and a user's paths are relative to where they typed it.
  process.chdir(process.env.INIT_CWD ?? '.');
  command
    .option('--out <file>', 'where to save the run; its plots go beside it (default: in out/bench/)')
    .option('--json', 'print the run as JSON, and nothing else')
    .exitOverride();
  try {
    await command.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError))
      printNote(`bench: ${(error as Error)[process.env.DRP_DEBUG ? 'stack' : 'message']}`);
    if (!(error instanceof CommanderError) || error.exitCode !== 0) process.exitCode = EXIT.refused;
  }
}
