// The crowd alone, in this process: the thing to put under a profiler.
import { Command } from 'commander';
import { forTerminal } from '../src/cli/bench/format.js';
import { wholeNumber } from '../src/cli/options.js';
import type { PlannerOptions } from '../src/index.js';
import { type CrowdSource, crossCrowds } from './jobs/crowd.js';
import { crowds } from './report/tables.js';

await new Command('crowd')
  .argument('[file]', "recorded episodes, in place of the generator's")
  .option('--first <index>', 'the first episode', wholeNumber(0, 1e9), 0)
  .option('--count <episodes>', 'how many', wholeNumber(1, 1e6), 150)
  .option('--samples', 'write the samples out, in place of the forecast form')
  .option('--planner <json>', 'options, such as {"timeLimitMs":5}', (text) => JSON.parse(text) as object, {})
  .action(async (file: string | undefined, flags: CrowdSource & { planner: Partial<PlannerOptions> }) => {
    const result = await crossCrowds({ ...flags, file }, flags.planner);
    console.log(forTerminal(crowds({ crowds: [{ configuration: JSON.stringify(flags.planner), ...result }] })));
    console.log(`Touched in episodes [${result.touched.join(' ')}], and late in [${result.late.join(' ')}].`);
    console.log(`Solves in a step (median, p99, most): ${result.solves.join(', ')}.`);
    console.log(`Plans wrongly called safe: ${result.falselySafe}.`);
  })
  .parseAsync();
