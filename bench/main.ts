import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { forTerminal } from '../src/cli/bench/format.js';
import { Suite } from '../src/cli/bench/suite.js';
import { positiveNumber, wholeNumber } from '../src/cli/options.js';
import { printNote, printResult } from '../src/cli/output.js';
import { InputError } from '../src/input/errors.js';
import { type OutputOptions, defaultPath, noteFiles, record, runCommand } from './command.js';
import { timeExperiment } from './experiment.js';
import { isolated } from './isolate.js';
import { compare } from './report/compare.js';
import { publish } from './report/publish.js';
import { readRun } from './results.js';
import { measureAll } from './suite.js';

interface Options extends OutputOptions {
  scale: number;
  crowd?: string;
  endurance?: number;
  experiment?: number;
  compare?: string[];
  publish?: boolean;
}

const MODES = ['crowd', 'endurance', 'experiment', 'compare', 'publish'] as const;

function measure(file: string | undefined, options: Options): Promise<void> {
  const { scale, endurance, experiment } = options;
  if (endurance) {
    return record(options, 'endurance', async (run) => {
      printNote(`Watching memory over ${endurance} plans`);
      run.endurance = await isolated('endurance', [endurance]);
    });
  }
  if (experiment) {
    return record(options, 'experiment', (run) => {
      run.experiment = timeExperiment(experiment);
    });
  }
  if (file !== undefined) return record(options, 'file', (run) => new Suite(run, scale).file(file)());
  return record(options, 'bench', (run) => measureAll(run, new Suite(run, scale), options.crowd));
}

async function publishLastRuns(): Promise<void> {
  const kinds = (['bench', 'peers', 'experiment', 'endurance'] as const).filter((kind) =>
    existsSync(defaultPath(kind)),
  );
  if (kinds.length === 0) throw new InputError('--publish', 'no saved run', 'one in out/bench/');
  for (const kind of kinds) noteFiles(await publish(readRun(defaultPath(kind)), kind));
}

async function main(file: string | undefined, options: Options): Promise<void> {
  const modes = MODES.filter((mode) => options[mode]).map((mode) => `--${mode}`);
  if (modes.length + Number(file !== undefined) > 1) {
    throw new InputError('the arguments', [file ?? [], modes].flat().join(' and '), 'only one of them');
  }
  if (options.compare) {
    const { length } = options.compare;
    if (length !== 2) throw new InputError('--compare', `a list of ${length}`, 'two saved runs: before and after');
    const table = compare(readRun(options.compare[0]), readRun(options.compare[1]));
    printResult(options, table, () => forTerminal(table));
  } else if (options.publish) {
    await publishLastRuns();
  } else {
    await measure(file, options);
  }
}

await runCommand(
  new Command('npm run bench --')
    .description('Time the built package on every backend and encoding.')
    .argument('[file]', 'a problem, a scenario or the name of a built-in one, in place of the standard loops')
    .option('--scale <factor>', 'measure for a longer or shorter time', positiveNumber, 1)
    .option('--crowd <file>', "recorded episodes of a crowd, in place of the generator's")
    .addOption(
      new Option('--endurance [plans]', 'only watch memory over many plans')
        .preset('1000000')
        .argParser(wholeNumber(1000, 1e9)),
    )
    .addOption(
      new Option('--experiment [runs]', "only time the paper's table on one thread and on two; runs are per row")
        .preset('100')
        .argParser(wholeNumber(1, 10_000)),
    )
    .option('--compare <runs...>', 'set two saved runs side by side')
    .option('--publish', 'refresh docs/benchmarks.md from the last runs')
    .action(main),
);
