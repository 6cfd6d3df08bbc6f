// What `npm run bench` and `npm run bench:peers` have in common.
import { relative, resolve } from 'node:path';
import { type Command, CommanderError } from 'commander';
import { EXIT, printNote, printResult } from '../src/cli/output.js';
import { checkWritable, writeFiles } from '../src/io/write.js';
import { inRoot } from './product.js';
import { forTerminal } from './report/format.js';
import { plotsOf } from './report/plots.js';
import { tablesOf } from './report/tables.js';
import { targetTable } from './report/targets.js';
import { type Run, startRun } from './results.js';

export interface OutputOptions {
  out?: string;
  json?: boolean;
}

type Kind = 'bench' | 'peers' | 'file' | 'experiment' | 'endurance';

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

/** Lets `measure` fill a run, saves it with its plots, and prints it. */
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
  const tables = [...tablesOf(run).map(([, table]) => table), targetTable([run])].filter(({ rows }) => rows.length > 0);
  printResult(options, run, () =>
    [
      `\n${run.machine}. Calls are timed after a warm-up of the JIT compiler, unless called cold.\n`,
      ...tables.map(forTerminal),
    ].join('\n'),
  );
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
