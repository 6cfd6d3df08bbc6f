import { formatCsv } from '../../io/csv.js';
import { checkWritable, writeFiles } from '../../io/write.js';
import type { ExperimentResult, ExperimentRow } from '../../studies/experiment/result.js';
import type { ExperimentDesign } from '../../studies/experiment/design.js';
import type { RunRecord } from '../../studies/experiment/shard.js';
import { summarize, tellingRuns } from '../../studies/experiment/summary.js';
import { PAPER_METHODS, type Simulation } from '../../sim/result.js';
import { compareMethods } from '../../sim/simulate.js';
import { outStem } from '../out-path.js';
import { printResult } from '../output.js';
import { formatExperiment } from './tables.js';

export interface PublishOptions {
  out: string;
  page: boolean;
  json?: boolean;
}

/** The JSON, the CSV and, if it is wanted, the page. Refuses paths that cannot be written. */
export async function resultPaths({ out, page }: PublishOptions): Promise<string[]> {
  const paths = ['json', 'csv', ...(page ? ['html'] : [])].map((type) => `${outStem(out, 'experiment')}.${type}`);
  for (const path of paths) await checkWritable(path);
  return paths;
}

/** Leaves out the timings, so that the same seed gives the same bytes. */
function csvOf({ version, seed, rows, extraRows, comparisons, sweeps }: ExperimentResult): string {
  const all: (ExperimentRow & { parameter?: string; factor?: number; authority?: string })[] = [
    ...rows,
    ...extraRows,
    ...sweeps,
    ...comparisons,
  ];
  return formatCsv(
    all.map(({ parameter, factor, authority, allCostRatio, inputRms, stranded, ...row }) =>
      // New columns go last, for readers that count them.
      ({ ...row, parameter, factor, seed, version, authority, allCostRatio, inputRms, stranded }),
    ),
  );
}

/** A shard keeps no histories, so the runs on show are flown again. */
async function pageOf(result: ExperimentResult, design: ExperimentDesign, records: RunRecord[]): Promise<string> {
  const { experimentPage } = await import('../../report/experiment/page.js');
  const examples: Simulation[] = [];
  for (const [i, run] of tellingRuns(design, records).entries()) {
    const { scenario } = design.scenarios[i];
    examples.push(await compareMethods(scenario, PAPER_METHODS, { seed: design.seed, run, trace: true }));
  }
  return experimentPage(result, examples);
}

/** Writes and prints a whole experiment's result. */
export async function publish(design: ExperimentDesign, records: RunRecord[], options: PublishOptions): Promise<void> {
  const paths = await resultPaths(options);
  const [json, csv, html] = paths;
  const result = summarize(design, records);
  await writeFiles({
    [json]: `${JSON.stringify(result, null, 2)}\n`,
    [csv]: csvOf(result),
    ...(html && { [html]: await pageOf(result, design, records) }),
  });
  printResult(options, result, () => `${formatExperiment(result)}\n\nWrote ${paths.join(', ')}.`);
}
