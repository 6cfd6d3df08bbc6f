import { parse } from 'node:path';
import type { Command } from 'commander';
import { checkWritable, writeFiles } from '../../io/write.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import { stepsPicture } from '../../report/bench/pictures.js';
import { summarize } from '../bench/format.js';
import { Suite, startResult } from '../bench/suite.js';
import { TABLES } from '../bench/tables.js';
import { backendOption, encodingOption, numberBetween } from '../options.js';
import { outOption, outStem } from '../out-path.js';
import { printNote, printResult } from '../output.js';

interface Flags extends Pick<PlannerOptions, 'backend' | 'encoding'> {
  scale: number;
  out: string;
  json?: boolean;
}

async function bench(file: string, flags: Flags): Promise<void> {
  const result = startResult(['drp', ...process.argv.slice(2)].join(' '));
  const measure = new Suite(result, flags.scale).file(file, flags);
  const stem = outStem(flags.out, `${parse(file).name}-bench`);
  const [data, plot] = [`${stem}.json`, `${stem}.svg`];
  for (const path of [data, plot]) await checkWritable(path);
  await measure();
  await writeFiles({ [data]: `${JSON.stringify(result)}\n`, [plot]: stepsPicture(result.loops) });
  printNote(`Wrote ${data} and ${plot}`);
  printResult(flags, result, () =>
    summarize(
      result.machine,
      Object.values(TABLES).map((build) => build(result)),
    ),
  );
}

export const examples = ['drp bench crossing --backend daqp --encoding cuts --scale 0.1'];

export function define(command: Command): void {
  command
    .argument('<file>', 'a problem file, a scenario file or a built-in name')
    .addOption(backendOption())
    .addOption(encodingOption())
    .option('--scale <factor>', 'measure for a longer or shorter time', numberBetween(0.01, 100), 1)
    .addOption(outOption())
    .action(bench);
}
