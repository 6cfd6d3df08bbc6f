import { DEFAULT } from '../configurations.js';
import { type Measurement, PHASES, type Run } from '../results.js';
import type { Timing } from '../../src/studies/bench/timing.js';
import { type Table, change, count, duration, kibibytes, percent, times } from './format.js';
import { standing } from './standings.js';

const TIMING = ['Median', 'p99', 'Worst'];
const FORMS: Record<string, string> = {
  refilled: 'nested arrays, refilled',
  new: 'nested arrays, made anew',
  typed: 'one Float64Array per obstacle',
};

const timing = ({ median, p99, worst }: Timing): string[] => [median, p99, worst].map(duration);
const distinct = (names: string[]): string[] => [...new Set(names)];

function safety({ safe, plans }: Pick<Measurement, 'safe' | 'plans'>): string {
  return safe === null ? 'not checked' : `${count(safe)} of ${count(plans)}`;
}

function table(title: string, header: string[], rows: string[][], textColumns: number = 1): Table {
  return { title, header, rows, textColumns };
}

function steps({ loops }: Run): Table {
  const rows = loops.map((row) => [
    row.workload,
    row.configuration,
    ...timing(row),
    safety(row),
    row.loopCosts[0]?.toFixed(2) ?? '-',
  ]);
  return table('The whole plan() call', ['Loop', 'Configuration', ...TIMING, 'Safe plans', 'Cost, seed 1'], rows, 2);
}

export function crowdTable(crowds: Run['crowds']): Table {
  const rows = crowds.map((row) => [
    row.configuration,
    `${row.episodes - row.touched.length - row.late.length} of ${row.episodes}`,
    row.seconds === null ? '-' : duration(1000 * row.seconds),
    ...[row.median, row.p99, row.p999, row.worst].map(duration),
    percent(row.verified / row.timed),
  ]);
  return table('The crowd', ['Options', 'Arrived', 'After', 'Median', 'p99', 'p99.9', 'Worst', 'Safe plans'], rows);
}

function skipped(run: Run): Table {
  const rows = run.skipped.map(({ workload, configuration, reason }) => [workload, configuration, reason]);
  return table('Not measured', ['Loop', 'Configuration', 'Reason'], rows, 3);
}

function phases({ loops }: Run): Table {
  const shown = loops.filter(
    ({ workload, configuration }) => workload === loops[0].workload || configuration === DEFAULT.name,
  );
  const rows = shown.map((row) => [
    row.workload,
    row.configuration,
    ...PHASES.map((phase) => percent(row.phases[phase])),
  ]);
  return table('Share of each phase', ['Loop', 'Configuration', ...PHASES], rows, 2);
}

function forms(run: Run): Table {
  const all = run.forms.length === 0 ? [] : [{ ...run.loops[0], form: 'refilled' }, ...run.forms];
  return table(
    'Form of the samples',
    ['Samples as', ...TIMING],
    all.map((row) => [FORMS[row.form], ...timing(row)]),
  );
}

function coldStarts(run: Run): Table {
  const rows = run.coldStarts.map(({ configuration, load, create, firstPlan }) => [
    configuration,
    ...[load, create, firstPlan, load + create + firstPlan].map(duration),
  ]);
  return table('Cold start', ['Configuration', 'Import', 'createPlanner', 'First plan', 'Total'], rows);
}

function sweeps(run: Run): Table {
  const rows = run.sweeps.map((row) => [
    row.parameter,
    String(row.value),
    ...timing(row),
    safety(row),
    kibibytes(row.memory.javascript),
    kibibytes(row.memory.webassembly),
  ]);
  return table('Sweeps', ['Swept', 'Size', ...TIMING, 'Safe plans', 'JavaScript', 'WebAssembly'], rows);
}

function longRuns({ controller, experiment, endurance }: Run): Table {
  const last = endurance?.memory.at(-1);
  const rows = [
    controller && ['Controller step', duration(controller.step)],
    experiment && [`${count(experiment.runs)} runs of the experiment on one thread`, duration(experiment.oneThread)],
    last && ['JavaScript memory of the process after the long run of plans', kibibytes(last.javascript)],
    last && ['WebAssembly memory after it', kibibytes(last.webassembly)],
  ];
  return table(
    'Other figures',
    ['Figure', 'Measured'],
    rows.filter((row) => row !== undefined),
  );
}

function peerSteps({ peers }: Run): Table {
  const all = peers?.loops ?? [];
  const rows = distinct(all.map(({ family }) => family)).flatMap((family) => {
    const loops = all.filter((loop) => loop.family === family);
    return distinct(loops.map(({ planner }) => planner)).map((planner) => {
      const row = standing(loops, planner);
      const cost = row.unfinished > 0 ? 'did not pass' : change(1 / row.rivalCost);
      return [
        family,
        planner,
        String(row.loops),
        ...timing(row),
        times(row.slowdown),
        safety({ ...row, plans: row.timed }),
        cost,
      ];
    });
  });
  const header = ['Loop', 'Planner', 'Loops', ...TIMING, 'Median over ours', 'Safe plans', 'Cost over ours'];
  return table('Side by side', header, rows, 2);
}

function lowerBound({ peers }: Run): Table {
  const rows = peers && [
    ['One pass over the samples', duration(peers.lowerBound.pass)],
    [`Native DAQP, on the ${percent(peers.lowerBound.solving)} of steps that solve`, duration(peers.lowerBound.daqp)],
    ['The lower bound', duration(peers.lowerBound.total)],
  ];
  return table('The lower bound, among circles', ['Part', 'Median'], rows ?? []);
}

const TABLES = { steps, skipped, phases, forms, coldStarts, sweeps, longRuns, peerSteps, lowerBound };

/** The tables for which the run has figures, by the names that docs/benchmarks.md uses. */
export function tablesOf(run: Run): [name: string, table: Table][] {
  return Object.entries(TABLES)
    .map(([name, build]): [string, Table] => [name, build(run)])
    .filter(([, { rows }]) => rows.length > 0);
}
