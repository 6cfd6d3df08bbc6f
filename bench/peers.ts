import { Command } from 'commander';
import { wholeNumber } from '../src/cli/options.js';
import { type OutputOptions, record, runCommand } from './command.js';
import { compareWithPeers } from './peers/comparison.js';
import { timeCrowd } from './suite.js';

const LOOPS = 5;

await runCommand(
  new Command('npm run bench:peers --')
    .description('Fly the same loops with this package, with CVXPY and with CasADi.')
    .option('--loops <count>', 'loops to fly; the slower peers fly a part of them', wholeNumber(1, 1000), LOOPS)
    .option('--crowd <file>', "recorded episodes of a crowd, in place of the generator's")
    .action((options: OutputOptions & { loops: number; crowd?: string }) =>
      record(options, 'peers', async (run) => {
        run.peers = await compareWithPeers(options.loops);
        await timeCrowd(run, options.loops / LOOPS, {}, options.crowd);
      }),
    ),
);
