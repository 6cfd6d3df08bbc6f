import { type BenchResult, type Measurement, PHASES } from '../../studies/bench/result.js';
import type { Timing } from '../../studies/bench/timing.js';
import { formatFigure } from '../format.js';
import { type Table, count, duration, percent } from './format.js';
import { totalOf } from './suite.js';

export const TIMING = ['Median', 'p99', 'Worst'];

export const timing = ({ median, p99, worst }: Timing): string[] => [median, p99, worst].map(duration);

export function table(title: string, header: string[], rows: string[][], textColumns: number = 1): Table {
  return { title, header, rows, textColumns };
}

/** By the independent check where there is one, and otherwise by the planner's own verification. */
export function safety({ safe, plans, statuses }: Pick<Measurement, 'safe' | 'plans' | 'statuses'>): string {
  const passed = safe ?? (statuses && statuses.optimal + statuses.feasible);
  if (passed === undefined) return 'not checked';
  return `${count(passed)} of ${count(plans)}${statuses?.failed ? `, ${count(statuses.failed)} failed` : ''}`;
}

/** A row for each configuration, under the name of its loop if there are several. */
function perConfiguration<Row extends { workload: string; configuration: string }>(
  title: string,
  rows: readonly Row[],
  header: string[],
  cells: (row: Row) => string[],
): Table {
  const skip = rows.every(({ workload }) => workload === rows[0].workload) ? 1 : 0;
  const body = rows.map((row) => [row.workload, row.configuration, ...cells(row)].slice(skip));
  return table(title, ['Loop', 'Configuration', ...header].slice(skip), body, 2 - skip);
}

function steps({ loops }: BenchResult): Table {
  return perConfiguration('The whole plan() call', loops, [...TIMING, 'Safe plans', 'Cost'], (row) => [
    ...timing(row),
    safety(row),
    formatFigure(row.loopCosts[0] ?? null),
  ]);
}

function skipped(result: BenchResult): Table {
  return { ...perConfiguration('Not measured', result.skipped, ['Reason'], ({ reason }) => [reason]), textColumns: 3 };
}

function phases({ loops }: BenchResult): Table {
  const shares = (row: Measurement): string[] => PHASES.map((phase) => percent(row.phases[phase]));
  return perConfiguration('Share of each phase', loops, [...PHASES], shares);
}

function coldStarts(result: BenchResult): Table {
  const rows = result.coldStarts.map((row) => [
    row.configuration,
    ...[row.load, row.create, row.firstPlan, totalOf(row)].map(duration),
  ]);
  return table('Cold start', ['Configuration', 'Import', 'Set-up', 'First plan', 'Total'], rows);
}

export const TABLES = { steps, skipped, phases, coldStarts };
