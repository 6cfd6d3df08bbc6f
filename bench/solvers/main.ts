// Every backend, with its default settings, on QPs whose optima are known, such as those of Maros and Mészáros.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { forTerminal } from '../../src/cli/bench/format.js';
import { table } from '../../src/cli/bench/tables.js';
import { EXIT, printNote } from '../../src/cli/output.js';
import type * as Solvers from '../../src/solvers/index.js';
import { loadBuilt } from '../product.js';
import { publishBlocks } from '../report/publish.js';
import { type Case, VERDICTS, judge } from './judge.js';

/** JSON has no infinity, so a limit that is not there is null. */
function readCase(path: string): Case {
  const stored = JSON.parse(readFileSync(path, 'utf8'));
  const absent = { rowLower: -Infinity, rowUpper: Infinity, lower: -Infinity, upper: Infinity };
  for (const [list, none] of Object.entries(absent)) {
    stored.problem[list] = stored.problem[list]?.map((limit: number | null) => limit ?? none);
  }
  return { constant: 0, ...stored };
}

async function measure(folder: string, { publish }: { publish?: boolean }): Promise<void> {
  const { BACKENDS, createSolver } = await loadBuilt<typeof Solvers>('solvers/index.js');
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  const cases = files.sort().map((file) => readCase(join(folder, file)));
  const rows: string[][] = [];
  for (const backend of BACKENDS) {
    const solver = await createSolver(backend);
    const verdicts = cases.map((given) => {
      solver.reset();
      const result = solver.solve(given.problem);
      const verdict = judge(given, result);
      if (verdict !== 'right') printNote(`${backend} on ${given.name}: ${verdict} (${result.status})`);
      return verdict;
    });
    solver.dispose();
    rows.push([backend, ...VERDICTS.map((kind) => String(verdicts.filter((verdict) => verdict === kind).length))]);
    if (verdicts.includes('wrong')) process.exitCode = EXIT.unsafe;
  }
  const counts = table(`${cases.length} problems`, ['Backend', 'Right', 'No claim', 'Wrong'], rows);
  console.log(forTerminal(counts));
  if (publish) await publishBlocks('docs/solvers.md', { 'maros-meszaros': counts });
}

process.chdir(process.env.INIT_CWD ?? '.');
await new Command('npm run bench:solvers --')
  .argument('<folder>', 'JSON files of { name, problem, constant, optimum }, with null for an infinite limit')
  .option('--publish', 'write the table into docs/solvers.md')
  .action(measure)
  .parseAsync();
