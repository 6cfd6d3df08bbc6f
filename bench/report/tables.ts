import { type Table, change, count, duration, kibibytes, percent, times } from '../../src/cli/bench/format.js';
import { TABLES, TIMING, safety, table, timing } from '../../src/cli/bench/tables.js';
import { DEFAULT } from '../../src/studies/bench/configurations.js';
import type { Kind, Run } from '../results.js';
import { headline, ratios } from './ratios.js';
import { standing } from './standings.js';

const FORMS: Record<string, string> = {
  forecast: '`path` and `errors`',
  refilled: 'nested samples, refilled',
  new: 'nested samples, made anew',
  typed: 'samples in a `Float64Array`',
};

const distinct = (names: string[]): string[] => [...new Set(names)];

export function crowds(run: Pick<Run, 'crowds'>): Table {
  const rows = run.crowds.map((row) => [
    row.configuration,
    `${row.episodes - row.touched.length - row.late.length} of ${row.episodes}`,
    row.seconds === null ? '-' : duration(1000 * row.seconds),
    ...[row.median, row.p99, row.p999, row.worst].map(duration),
    percent(row.verified / row.timed),
  ]);
  return table('The crowd', ['Options', 'Arrived', 'After', 'Median', 'p99', 'p99.9', 'Worst', 'Safe plans'], rows);
}

function forms(run: Run): Table {
  const all = run.forms.length === 0 ? [] : [{ ...run.loops[0], form: 'refilled' }, ...run.forms];
  const rows = all.map((row) => [FORMS[row.form], ...timing(row), row.loopCosts[0]?.toFixed(1) ?? '-']);
  return table('Form of the obstacles', ['Obstacles as', ...TIMING, 'Cost'], rows);
}

function sweeps(run: Run): Table {
  const rows = run.sweeps.map((row) => [
    `${row.parameter} ${row.value}`,
    ...timing(row),
    safety(row),
    kibibytes(row.memory.javascript),
    kibibytes(row.memory.webassembly),
  ]);
  return table('Sweeps', ['Size', ...TIMING, 'Safe plans', 'JavaScript', 'WebAssembly'], rows);
}

function experiment({ experiment: timed }: Run): Table {
  const rows = timed && [[count(timed.runs), duration(timed.oneThread), duration(timed.twoThreads)]];
  return table("The paper's table", ['Runs', 'One thread', 'Two threads'], rows ?? [], 0);
}

function endurance({ endurance: { plans, memory } = { plans: 0, memory: [] } }: Run): Table {
  const rows = [0, memory.length - 1].flatMap((part) => {
    if (memory.length === 0) return [];
    const { javascript, webassembly } = memory[part];
    return [[count(Math.round((plans * (part + 1)) / memory.length)), kibibytes(javascript), kibibytes(webassembly)]];
  });
  return table('Live memory of the process', ['After plans', 'JavaScript', 'WebAssembly'], rows, 0);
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
        duration(row.median),
        duration(row.p99),
        times(row.slowdown),
        safety({ ...row, plans: row.timed }),
        cost,
      ];
    });
  });
  const header = ['Loop', 'Planner', 'Median', 'p99', 'Ratio', 'Safe plans', 'Cost'];
  return table('Side by side, with the ratio of medians and the cost against the default', header, rows, 2);
}

function lowerBound({ peers }: Run): Table {
  const rows = peers && [
    ['One pass over the samples', duration(peers.lowerBound.pass)],
    [`Native DAQP, on the ${percent(peers.lowerBound.solving)} of steps that solve`, duration(peers.lowerBound.daqp)],
    ['The lower bound', duration(peers.lowerBound.total)],
  ];
  return table('The lower bound, among circles', ['Part', 'Median'], rows ?? []);
}

/** With the other backends, nearly all the time is the solver's. */
const phases = (run: Run): Table =>
  TABLES.phases({ ...run, loops: run.loops.filter(({ configuration }) => configuration === DEFAULT.name) });

const BUILDERS: Record<Kind, Record<string, (run: Run) => Table>> = {
  file: TABLES,
  bench: { ...TABLES, phases, forms, crowds, sweeps, ratios },
  peers: { peerSteps, lowerBound, headline },
  experiment: { experiment },
  endurance: { endurance },
};

/** By the names that docs/benchmarks.md uses. */
export function tablesOf(run: Run, kind: Kind): Record<string, Table> {
  return Object.fromEntries(Object.entries(BUILDERS[kind]).map(([name, build]) => [name, build(run)]));
}
