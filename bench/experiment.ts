import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printNote } from '../src/cli/output.js';
import type { ExperimentResult } from '../src/studies/experiment/result.js';
import { sum } from '../src/math/statistics.js';
import { inRoot } from './product.js';
import type { Run } from './results.js';

const PAPER_TABLE_ONLY = ['--extra-runs', '0', '--sweep-runs', '0', '--no-page', '--json'];

function timeCommand(threads: number, runs: number): { runs: number; milliseconds: number } {
  printNote(`Running the experiment with --threads ${threads}`);
  // A new folder, so that there is no earlier progress to resume.
  const cwd = mkdtempSync(join(tmpdir(), 'drp-bench-'));
  const args = ['experiment', '--threads', String(threads), '--runs', String(runs), ...PAPER_TABLE_ONLY];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [inRoot('dist/cli/main.js'), ...args], {
    cwd,
    encoding: 'utf8',
  });
  const milliseconds = performance.now() - started;
  rmSync(cwd, { recursive: true });
  if (status !== 0) throw new Error(`The experiment failed: ${stderr}`);
  return { milliseconds, runs: sum((JSON.parse(stdout) as ExperimentResult).rows.map((row) => row.runs)) };
}

/** The whole command, start-up included, with `runs` for each scenario and method. */
export function timeExperiment(runs: number): NonNullable<Run['experiment']> {
  const [one, two] = [timeCommand(1, runs), timeCommand(2, runs)];
  return { runs: one.runs, oneThread: one.milliseconds, twoThreads: two.milliseconds };
}
