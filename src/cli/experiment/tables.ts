import { formatPercent } from '../../report/format.js';
import {
  type ExperimentResult,
  type ExperimentRow,
  SWEEP_PARAMETERS,
  type SweepParameter,
} from '../../studies/experiment/result.js';
import { type Total, comparisonTotals } from '../../studies/experiment/totals.js';
import { SWEEPS } from '../../studies/experiment/variants.js';
import { formatClaims, formatFigure, formatList, formatNumber } from '../format.js';
import { formatTable } from '../table.js';

function spread(mean: number | null, deviation: number | null): string {
  return deviation === null ? formatFigure(mean) : `${formatFigure(mean)} ± ${formatFigure(deviation)}`;
}

function failed({ failures, runs, failureLow, failureHigh }: Total): string {
  return `${formatPercent(failures / runs)} (${formatPercent(failureLow)}-${formatPercent(failureHigh)})`;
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
      failed(row),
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
    [
      'scenario',
      'method',
      'cost of successes',
      '/ nominal',
      'cost of all runs',
      'input RMS',
      'planning ms (median, worst)',
    ],
    rows.map((row) => {
      const time = timings.find(({ scenario, method }) => scenario === row.scenario && method === row.method);
      return [
        row.scenario,
        row.method,
        spread(row.costMean, row.costStd),
        formatNumber(row.costRatio, 2),
        spread(row.allCostMean, row.allCostStd),
        formatFigure(row.inputRms),
        `${formatNumber(time?.median, 3)}, ${formatNumber(time?.worst, 1)}`,
      ];
    }),
    2,
  );
}

function comparisonTable(result: ExperimentResult): string {
  const table = formatTable(
    ['authority', 'method', 'runs', 'failed % (95% CI)', 'collided', 'diverged', 'cost / nominal', 'input RMS'],
    comparisonTotals(result).map((row) => [
      row.authority,
      row.method,
      row.runs,
      failed(row),
      row.collided,
      row.diverged,
      formatNumber(row.allCostRatio, 2),
      formatFigure(row.inputRms),
    ]),
    2,
  );
  return `L1 and its rivals, over all runs. Planner and actuators share the planner's limits (tight) or the actuators' (wide):\n${table}`;
}

function sweepTable({ sweeps }: ExperimentResult, parameter: SweepParameter): string | false {
  const { name, unit, factors } = SWEEPS[parameter];
  const own = sweeps.filter((row) => row.parameter === parameter);
  const rows = own
    .filter(({ factor }) => factor === factors[0])
    .map(({ scenario, method }) => [
      scenario,
      method,
      ...own
        .filter((row) => row.scenario === scenario && row.method === method)
        .map((row) => `${row.failures}/${row.runs} (${formatFigure(row.allCostMean)}, ${formatFigure(row.inputRms)})`),
    ]);
  const table = formatTable(['scenario', 'method', ...factors.map(String)], rows, 2);
  return rows.length > 0 && `Failed runs (mean cost, input RMS) against ${name} (${unit}):\n${table}`;
}

function brokenAssumptions(rows: readonly ExperimentRow[]): string[] {
  return rows.flatMap(({ scenario, method, runs, saturated, exceeded, stranded }) => {
    const causes = [
      saturated > 0 && `an actuator saturated in ${saturated}`,
      exceeded > 0 && `the uncertainty passed its stated bounds in ${exceeded}`,
      stranded > 0 && `the robot ended short of its goal in ${stranded}`,
    ].filter(Boolean);
    return causes.length > 0 ? `${scenario}, ${method}: of ${runs} runs, ${causes.join(', and ')}.` : [];
  });
}

export function formatExperiment(result: ExperimentResult): string {
  const { scenarios, rows, extraRows, comparisons, timings } = result;
  const all = scenarios.flatMap(({ name }) => [...rows, ...extraRows].filter(({ scenario }) => scenario === name));
  const broken = brokenAssumptions(all);
  return [
    failureTable(all),
    costTable(all, timings),
    comparisons.length > 0 && comparisonTable(result),
    ...SWEEP_PARAMETERS.map((parameter) => sweepTable(result, parameter)),
    ...new Set(scenarios.flatMap(({ claims }) => claims.map(formatClaims))),
    broken.length > 0 && formatList('Besides the failures:', broken),
  ]
    .filter(Boolean)
    .join('\n\n');
}
