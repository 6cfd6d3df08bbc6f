import { formatPercent } from '../../report/format.js';
import {
  type ExperimentResult,
  type ExperimentRow,
  SWEEP_PARAMETERS,
  type SweepParameter,
} from '../../studies/experiment/result.js';
import { SWEEP_FACTORS, SWEPT_METHODS } from '../../studies/experiment/design.js';
import { formatClaims, formatFigure, formatList, formatNumber } from '../format.js';
import { formatTable } from '../table.js';

function spread(mean: number | null, deviation: number | null): string {
  return deviation === null ? formatFigure(mean) : `${formatFigure(mean)} ± ${formatFigure(deviation)}`;
}

function failureTable(rows: readonly ExperimentRow[]): string {
  return formatTable(
    [
      'scenario',
      'method',
      'runs',
      'failed % (95% CI)',
      'collided',
      'infeasible',
      'diverged',
      'clearance',
      'relaxed steps',
    ],
    rows.map((row) => [
      row.scenario,
      row.method,
      row.runs,
      `${formatPercent(row.failures / row.runs)} (${formatPercent(row.failureLow)}-${formatPercent(row.failureHigh)})`,
      row.collided,
      row.infeasible,
      row.diverged,
      formatNumber(row.clearance, 3),
      row.relaxedSteps,
    ]),
    2,
  );
}

function costTable(rows: readonly ExperimentRow[], timings: ExperimentResult['timings']): string {
  return formatTable(
    ['scenario', 'method', 'cost of successes', '/ nominal', 'cost of all runs', 'planning ms (median, worst)'],
    rows.map((row) => {
      const time = timings.find(({ scenario, method }) => scenario === row.scenario && method === row.method);
      return [
        row.scenario,
        row.method,
        spread(row.costMean, row.costStd),
        formatNumber(row.costRatio, 2),
        spread(row.allCostMean, row.allCostStd),
        `${formatNumber(time?.median, 3)}, ${formatNumber(time?.worst, 1)}`,
      ];
    }),
    2,
  );
}

function sweepTable({ scenarios, sweeps }: ExperimentResult, parameter: SweepParameter): string {
  const rows = scenarios.flatMap(({ name }) =>
    SWEPT_METHODS.map((method) => {
      const points = sweeps.filter(
        (row) => row.parameter === parameter && row.scenario === name && row.method === method,
      );
      return [name, method, ...points.map((row) => `${row.failures}/${row.runs} (${formatFigure(row.allCostMean)})`)];
    }),
  );
  const table = formatTable(
    ['scenario', 'method', ...SWEEP_FACTORS[parameter].map((factor) => `x ${factor}`)],
    rows,
    2,
  );
  return `Failed runs (and the mean cost of all runs) against the ${parameter}:\n${table}`;
}

function brokenAssumptions(rows: readonly ExperimentRow[]): string[] {
  return rows.flatMap(({ scenario, method, runs, saturated, exceeded }) => {
    const causes = [
      saturated > 0 && `an actuator saturated in ${saturated}`,
      exceeded > 0 && `the uncertainty passed its stated bounds in ${exceeded}`,
    ].filter(Boolean);
    return causes.length > 0 ? `${scenario}, ${method}: of ${runs} runs, ${causes.join(', and ')}.` : [];
  });
}

export function formatExperiment(result: ExperimentResult): string {
  const { scenarios, rows, extraRows, sweeps, timings } = result;
  const all = scenarios.flatMap(({ name }) => [...rows, ...extraRows].filter(({ scenario }) => scenario === name));
  const broken = brokenAssumptions(all);
  return [
    failureTable(all),
    costTable(all, timings),
    ...(sweeps.length > 0 ? SWEEP_PARAMETERS.map((parameter) => sweepTable(result, parameter)) : []),
    ...new Set(scenarios.flatMap(({ claims }) => claims.map(formatClaims))),
    broken.length > 0 && formatList('Broken assumptions, besides the infeasible runs:', broken),
  ]
    .filter(Boolean)
    .join('\n\n');
}
