import {
  AUTHORITIES,
  type Authority,
  type ExperimentResult,
  type ExperimentRow,
} from '../../studies/experiment/result.js';
import { comparisonTotals } from '../../studies/experiment/totals.js';
import { formatNumber } from '../format.js';
import { type Html, html } from '../html.js';
import { METHOD_STYLES } from '../methods.js';
import { type PaperResult, paperResult } from './paper.js';
import { type Column, clearanceCell, faultCount, keyed, shareCell, spreadCell, table } from '../table.js';

/** The paper's figures for a row, if its scenario is the paper's. */
export function paperBeside(
  { scenarios }: ExperimentResult,
  { scenario, method }: ExperimentRow,
): PaperResult | undefined {
  return scenarios.some(({ name, paper }) => paper && name === scenario) ? paperResult(scenario, method) : undefined;
}

const METHOD: Column<Pick<ExperimentRow, 'method'>> = {
  title: 'Method',
  look: 'text',
  cell: ({ method }) => keyed(METHOD_STYLES[method]),
};

function safetyColumns(result: ExperimentResult, unit: string | undefined): Column<ExperimentRow>[] {
  const [failures, causes] = ['Failures (%)', 'Runs that'];
  const late: Column<ExperimentRow> = {
    title: 'did not arrive',
    group: causes,
    cell: ({ stranded }) => faultCount(stranded),
  };
  return [
    METHOD,
    { title: 'Runs', cell: ({ runs }) => runs },
    {
      title: 'Here',
      group: failures,
      cell: (row) => shareCell(row.failures / row.runs, row.failureLow, row.failureHigh),
    },
    { title: 'Paper', group: failures, look: 'paper', cell: (row) => paperBeside(result, row)?.failurePercent ?? '–' },
    { title: 'collided', group: causes, cell: ({ collided }) => faultCount(collided) },
    { title: 'lost feasibility', group: causes, cell: ({ infeasible }) => faultCount(infeasible) },
    { title: 'diverged', group: causes, cell: ({ diverged }) => faultCount(diverged) },
    ...([...result.rows, ...result.extraRows].some(({ stranded }) => stranded > 0) ? [late] : []),
    {
      title: unit ? `Least clearance (${unit})` : 'Least clearance',
      cell: ({ clearance }) => clearanceCell(clearance),
    },
    { title: 'Relaxed plans', cell: ({ relaxedSteps }) => faultCount(relaxedSteps) },
  ];
}

function costColumns(result: ExperimentResult): Column<ExperimentRow>[] {
  const planningTime = (row: ExperimentRow): number | undefined =>
    result.timings.find(({ scenario, method }) => scenario === row.scenario && method === row.method)?.median;
  const [ratio, cost] = ['Cost ÷ nominal', 'Cost'];
  return [
    METHOD,
    { title: 'Here', group: ratio, cell: ({ costRatio }) => formatNumber(costRatio) },
    { title: 'Paper', group: ratio, look: 'paper', cell: (row) => formatNumber(paperBeside(result, row)?.costRatio) },
    { title: 'Successes', group: cost, cell: ({ costMean, costStd }) => spreadCell(costMean, costStd) },
    { title: 'All runs', group: cost, cell: ({ allCostMean, allCostStd }) => spreadCell(allCostMean, allCostStd) },
    { title: 'Input RMS', cell: ({ inputRms }) => formatNumber(inputRms) },
    { title: 'Median plan (ms)', cell: (row) => formatNumber(planningTime(row), 2) },
  ];
}

/** Every row, by scenario: its safety, and then its costs. `lengthUnits` has each scenario's unit of length. */
export function experimentTables(result: ExperimentResult, lengthUnits: ReadonlyMap<string, string>): Html[] {
  const rows = [...result.rows, ...result.extraRows];
  const units = [...new Set(lengthUnits.values())];
  const groups = result.scenarios.map(({ name }) => ({
    title: html`${name} ${units.length > 1 && html`<small>lengths in ${lengthUnits.get(name)}</small>`}`,
    rows: rows.filter(({ scenario }) => scenario === name),
  }));
  const hasPaper = result.rows.some((row) => paperBeside(result, row));
  const tableOf = (name: string, columns: Column<ExperimentRow>[]): Html =>
    table(
      name,
      columns.filter(({ look }) => hasPaper || look !== 'paper'),
      groups,
    );
  return [
    tableOf('Results', safetyColumns(result, units.length === 1 ? units[0] : undefined)),
    tableOf('Costs', costColumns(result)),
  ];
}

const AUTHORITY_TITLES: Record<Authority, string> = {
  own: "The scenario's own limits",
  tight: "Tight: the actuators have the planner's limits",
  wide: "Wide: the planner has the actuators' limits",
};

/** L1 beside its rivals, over all scenarios. */
export function comparisonTable(result: ExperimentResult): Html {
  const totals = comparisonTotals(result);
  const columns: Column<(typeof totals)[number]>[] = [
    METHOD,
    { title: 'Runs', cell: ({ runs }) => runs },
    { title: 'Failures (%)', cell: (row) => shareCell(row.failures / row.runs, row.failureLow, row.failureHigh) },
    { title: 'Collided', cell: ({ collided }) => faultCount(collided) },
    { title: 'Diverged', cell: ({ diverged }) => faultCount(diverged) },
    { title: 'Cost of all runs ÷ nominal', cell: ({ allCostRatio }) => formatNumber(allCostRatio) },
    { title: 'Input RMS', cell: ({ inputRms }) => formatNumber(inputRms) },
  ];
  const groups = AUTHORITIES.map((authority) => ({
    title: AUTHORITY_TITLES[authority],
    rows: totals.filter((row) => row.authority === authority),
  }));
  return table(
    'L1 and its rivals',
    columns,
    groups.filter(({ rows }) => rows.length > 0),
  );
}
