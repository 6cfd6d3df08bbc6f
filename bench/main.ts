import { Command, Option } from 'commander';
import { positiveNumber, wholeNumber } from '../src/cli/options.js';
import { printNote, printResult } from '../src/cli/output.js';
import { InputError } from '../src/input/errors.js';
import { type OutputOptions, defaultPath, noteFiles, record, runCommand } from './command.js';
import { timeExperiment } from './experiment.js';
import { isolated } from './isolate.js';
import { compare } from './report/compare.js';
import { forTerminal } from './report/format.js';
import { publish } from './report/publish.js';
import { type Run, readRun } from './results.js';
import { Suite } from './suite.js';

interface Options extends OutputOptions {
  scale: number;
  endurance?: number;
  experiment?: number;
  compare?: string[];
  publish?: boolean;
}

async function measure(run: Run, file: string | undefined, { scale, endurance, experiment }: Options): Promise<void> {
  const suite = new Suite(run, scale);
  await (file === undefined ? suite.builtIn() : suite.file(file));
  if (endurance) {
    printNote('Watching memory over a long run of plans');
    run.endurance = await isolated('endurance', [endurance]);
  }
  if (experiment) run.experiment = timeExperiment(experiment);
}

async function main(file: string | undefined, options: Options): Promise<void> {
  if (options.compare) {
    const { length } = options.compare;
    if (length !== 2) throw new InputError('--compare', `a list of ${length}`, 'two saved runs: before and after');
    const table = compare(readRun(options.compare[0]), readRun(options.compare[1]));
    printResult(options, table, () => forTerminal(table));
  } else if (options.publish) {
    noteFiles(await publish([readRun(defaultPath('peers')), readRun(defaultPath('bench'))]));
  } else {
    await record(options, defaultPath(file === undefined ? 'bench' : 'file'), (run) => measure(run, file, options));
  }
}

const MEASURING = ['endurance', 'experiment', 'out', 'scale'];

await runCommand(
  new Command('npm run bench --')
    .description('Time the built package on every backend and encoding.')
    .argument('[file]', 'a problem, a scenario or the name of a built-in one, in place of the standard loops')
    .option('--scale <factor>', 'measure for a longer or shorter time', positiveNumber, 1)
    .addOption(
      new Option('--endurance [plans]', 'also watch memory over many plans')
        .preset('1000000')
        .argParser(wholeNumber(1000, 1e9)),
    )
    .addOption(
      new Option('--experiment [runs]', "also time the paper's table on one thread and on two; runs are per row")
        .preset('100')
        .argParser(wholeNumber(1, 10_000)),
    )
    .addOption(new Option('--compare <runs...>', 'set two saved runs side by side').conflicts(MEASURING))
    .addOption(
      new Option('--publish', 'refresh docs/benchmarks.md from the last runs').conflicts([...MEASURING, 'compare']),
    )
    .action(main),
);
