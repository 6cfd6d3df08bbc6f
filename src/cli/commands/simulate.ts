import { type Command, Option } from 'commander';
import { checkWritable, writeFiles } from '../../io/write.js';
import { arrivalOf, faultsOf } from '../../report/simulation/verdict.js';
import { METHODS, type Method, PAPER_METHODS, type Simulation } from '../../sim/result.js';
import { readScenario } from '../../sim/setup.js';
import { compareMethods } from '../../sim/simulate.js';
import { formatClaims, formatFigure, formatList, formatNumber } from '../format.js';
import { wholeNumber } from '../options.js';
import { outOption, outStem } from '../out-path.js';
import { printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { type ScenarioOptions, addScenarioOptions, openScenario } from '../scenario-options.js';
import { formatTable } from '../table.js';

interface Options extends ScenarioOptions {
  method?: Method;
  run: number;
  out: string;
  page: boolean;
  trace?: boolean;
  json?: boolean;
}

export const examples = ['drp simulate figure-eight', 'drp simulate circle --method l1 --seed 7 --json'];

function formatSimulation({ scenario, claims, runs }: Simulation, files: string[]): string {
  const { length = 'm', time = 's' } = scenario.units ?? {};
  const header = [
    'method',
    'outcome',
    'cost',
    'input RMS',
    `least clearance (${length})`,
    'collisions',
    'relaxed steps',
    'planning ms (median, worst)',
  ];
  const rows = runs.map((run) => [
    run.method,
    faultsOf(run, 'infeasible').join(', ') || 'succeeded',
    formatFigure(run.cost),
    formatFigure(run.inputRms),
    formatNumber(run.clearance, 3),
    run.collisions,
    run.relaxedSteps,
    `${formatNumber(run.planningTime.median, 3)}, ${formatNumber(run.planningTime.worst, 1)}`,
  ]);
  const broken = runs.flatMap((run) => run.brokenAssumptions.map((sentence) => `${run.method}: ${sentence}`));
  const arrivals = runs.flatMap((run) =>
    run.arrived === undefined ? [] : `${run.method}: ${arrivalOf(run, { length, time })}`,
  );
  const [{ seed, run }] = runs;
  return [
    `${scenario.name}: seed ${seed}, run ${run}`,
    formatTable(header, rows, 2),
    arrivals.length > 0 && formatList('At the goal:', arrivals),
    ...claims.map(formatClaims),
    broken.length > 0 && formatList('Broken assumptions:', broken),
    files.length > 0 && `Wrote ${files.join(' and ')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function draw(simulation: Simulation, [picture, page]: string[]): Promise<void> {
  const { pathsPicture } = await import('../../report/simulation/picture.js');
  const { simulationPage } = await import('../../report/simulation/page.js');
  await writeFiles({ [picture]: pathsPicture(simulation), [page]: simulationPage(simulation) });
}

export function define(command: Command): void {
  command
    .argument('<scenario>', 'a built-in name, or a scenario file')
    .addOption(new Option('--method <name>', 'fly only this one, and not nominal, baseline and l1').choices(METHODS));
  addScenarioOptions(command)
    .option('--run <number>', "which of the seed's runs, as an experiment numbers them", wholeNumber(0, 1e9), 0)
    .addOption(outOption())
    .option('--no-page', 'write neither the picture nor the page')
    .option('--trace', "include each run's history in the JSON")
    .action(async (name: string, options: Options) => {
      const { method, seed, run, page } = options;
      const scenario = await openScenario(name, options);
      const stem = outStem(options.out, scenario.name);
      const files = page ? [`${stem}.svg`, `${stem}.html`] : [];
      for (const file of files) await checkWritable(file);

      const methods = method ? [method] : PAPER_METHODS;
      const simulation = await withProgress('plans', methods.length * readScenario(scenario).steps, (onProgress) =>
        compareMethods(scenario, methods, { seed, run, trace: page || options.trace, onProgress }),
      );
      if (page) await draw(simulation, files);
      if (!options.trace) for (const result of simulation.runs) delete result.trace;
      printResult(options, simulation, () => formatSimulation(simulation, files));
    });
}
