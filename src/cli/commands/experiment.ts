import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../input/errors.js';
import { loadScenario } from '../../io/scenario.js';
import { checkWritable } from '../../io/write.js';
import { Certifier } from '../../certificate/certifier.js';
import { EXPERIMENT_VERSION, SWEEP_PARAMETERS, type SweepParameter } from '../../studies/experiment/result.js';
import { CHALLENGERS, type ExperimentDesign, MOST_RUNS } from '../../studies/experiment/design.js';
import { type Shard, joinShards } from '../../studies/experiment/shard.js';
import { createLoop } from '../../sim/loop.js';
import type { Method } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario.js';
import { certifierOptions, readScenario } from '../../sim/setup.js';
import { completeShard, progressPath } from '../experiment/progress.js';
import { type PublishOptions, publish, resultPaths } from '../experiment/publish.js';
import { writeShard } from '../experiment/shard-file.js';
import { wholeNumber } from '../options.js';
import { outOption, outStem } from '../out-path.js';
import { printNote, printResult } from '../output.js';
import { type ScenarioOptions, addScenarioOptions, openScenario } from '../scenario-options.js';

interface Options extends ScenarioOptions, PublishOptions {
  runs: number;
  extraRuns?: number;
  comparisonRuns?: number;
  sweepRuns?: number;
  sweeps?: SweepParameter[];
  threads: number;
  shard?: Pick<Shard, 'index' | 'count'>;
}

const PAPER_SCENARIOS = ['figure-eight', 'circle', 'lissajous', 'spiral'];
const MOST_THREADS = 1024;

export const examples = [
  'drp experiment',
  'drp experiment circle quadrotor --runs 20 --seed 7',
  'drp experiment --runs 1000 --shard 3/8',
];

function parseShard(text: string): Options['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_RUNS) return { index, count };
  throw new InvalidArgumentError(`Expected I/N, with I from 1 to N and N at most ${MOST_RUNS}.`);
}

function parseSweeps(text: string): SweepParameter[] {
  const names = new Set(text.split(','));
  const known = SWEEP_PARAMETERS.filter((parameter) => names.has(parameter));
  if (known.length === names.size) return known;
  throw new InvalidArgumentError(`Expected some of ${SWEEP_PARAMETERS.join(',')}.`);
}

/** Whether this is one of the paper's scenarios as it is built in, on whichever solver. */
function isPaperScenario(scenario: Scenario): boolean {
  const bare = ({ planner, ...rest }: Scenario): object => ({ ...rest, ...planner, backend: null, encoding: null });
  return (
    PAPER_SCENARIOS.includes(scenario.name) && isDeepStrictEqual(bare(scenario), bare(loadScenario(scenario.name)))
  );
}

function isCertifiable(scenario: Scenario): boolean {
  try {
    const setup = readScenario(scenario);
    new Certifier(certifierOptions(setup));
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printNote(`${scenario.name} gets no certified row. ${error.message}`);
    return false;
  }
}

/** The rivals need a linear model, and a high gain may not stabilize it. */
async function challengersOf(scenario: Scenario): Promise<Method[]> {
  const setup = readScenario(scenario);
  const methods: Method[] = [];
  for (const method of CHALLENGERS) {
    try {
      (await createLoop(setup, { method, seed: 0 })).dispose();
      methods.push(method);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printNote(`${scenario.name} gets no ${method} rows. ${error.message}`);
    }
  }
  return methods;
}

async function designOf(names: string[], options: Options): Promise<ExperimentDesign> {
  const { seed, runs, extraRuns = Math.ceil(runs / 10), sweepRuns = Math.floor(runs / 25) } = options;
  const { comparisonRuns = extraRuns > 0 ? Math.floor(runs / 5) : 0 } = options;
  const scenarios: ExperimentDesign['scenarios'] = [];
  for (const name of names) {
    const scenario = await openScenario(name, options);
    scenarios.push({
      scenario,
      paper: isPaperScenario(scenario),
      certifiable: extraRuns > 0 && isCertifiable(scenario),
      challengers: comparisonRuns + sweepRuns > 0 ? await challengersOf(scenario) : [],
    });
  }
  return {
    scenarios,
    seed,
    runs,
    extraRuns,
    comparisonRuns,
    sweepRuns,
    sweeps: options.sweeps ?? [...SWEEP_PARAMETERS],
  };
}

/** A name with `.json` is taken as it is. Any other gets the shard's number, so that shards can share one `--out`. */
function shardPath(out: string, { index, count }: Shard): string {
  return /\.json$/i.test(out) ? out : `${outStem(out, 'experiment')}.shard-${index}-of-${count}.json`;
}

async function run(names: string[], options: Options): Promise<void> {
  const { version: release } = createRequire(import.meta.url)('../../../package.json') as { version: string };
  const design = await designOf(names, options);
  const { index = 1, count = 1 } = options.shard ?? {};
  const shard: Shard = { version: EXPERIMENT_VERSION, release, index, count, design, records: [] };
  const file = shardPath(options.out, shard);
  await (options.shard ? checkWritable(file) : resultPaths(options));

  const progress = progressPath(file, shard);
  if (!(await completeShard(shard, progress, options.threads))) return;
  if (options.shard) {
    await writeShard(file, shard);
    printResult(options, shard, () => `Wrote ${shard.records.length} runs to ${file}. Join the shards with drp merge.`);
  } else {
    await publish(design, joinShards([{ name: progress, shard }]), options);
  }
  rmSync(progress, { force: true });
}

export function define(command: Command): void {
  command
    .argument('[scenarios...]', 'built-in names or scenario files', PAPER_SCENARIOS)
    .option('--runs <count>', 'runs of nominal, baseline and l1', wholeNumber(1, MOST_RUNS), 100)
    .option('--extra-runs <count>', 'runs of certified and blind (default: runs / 10)', wholeNumber(0, MOST_RUNS))
    .option(
      '--comparison-runs <count>',
      'runs per row of L1 against its rivals (default: runs / 5)',
      wholeNumber(0, MOST_RUNS),
    )
    .option('--sweep-runs <count>', 'runs per point of the sweeps (default: runs / 25)', wholeNumber(0, MOST_RUNS))
    .option('--sweeps <names>', `which sweeps (default: ${SWEEP_PARAMETERS.join(',')})`, parseSweeps);
  addScenarioOptions(command)
    .option('--threads <count>', 'worker threads', wholeNumber(1, MOST_THREADS), availableParallelism())
    .option('--shard <I/N>', 'do only part I of N, for drp merge', parseShard)
    .addOption(outOption())
    .option('--no-page', 'write only the JSON and the CSV')
    .action(run);
}
