import type { ExperimentResult, ExperimentRow, SweepParameter, SweepRow } from '../../studies/experiment/result.js';
import { SWEEPS } from '../../studies/experiment/variants.js';
import { paperBeside } from './table.js';
import { figureBlock } from '../figure-block.js';
import type { BarsFigure, Chart, ChartsFigure, Point, Series } from '../figures.js';
import { formatRange } from '../format.js';
import type { Content } from '../html.js';
import { METHOD_STYLES } from '../methods.js';

const FAILURES = 'Failures (% of runs)';

const AXES: Record<SweepParameter, Pick<Chart, 'xLabel' | 'xScale'>> = {
  strength: { xLabel: "Uncertainty (× the scenario's)" },
  radius: { xLabel: "Radius (× the scenario's)", xScale: 'log' },
  delay: { xLabel: 'Delay (planning periods)' },
  knownDelay: { xLabel: 'Delay (planning periods)' },
  noise: { xLabel: 'Noise on every state', xScale: 'log' },
};

function failurePercents({ failures, runs, failureLow, failureHigh }: ExperimentRow): Point {
  return [failures / runs, failureLow, failureHigh].map((share) => 100 * share);
}

export function failuresFigure(result: ExperimentResult): BarsFigure {
  const groups = result.scenarios.map(({ name }) => ({
    title: name,
    bars: result.rows
      .filter(({ scenario }) => scenario === name)
      .map((row) => {
        const [value, low, high] = failurePercents(row);
        const paper = paperBeside(result, row)?.failurePercent;
        return { ...METHOD_STYLES[row.method], value, interval: [low, high] as const, paper };
      }),
  }));
  return { kind: 'bars', valueLabel: FAILURES, groups };
}

/** One chart per scenario, with a line per method. */
function sweepFigure(
  rows: SweepRow[],
  measure: (row: SweepRow) => Point,
  axes: Omit<Chart, 'title' | 'series'>,
): ChartsFigure {
  const charts = [...new Set(rows.map(({ scenario }) => scenario))].map((title) => {
    const own = rows.filter(({ scenario }) => scenario === title).sort((first, second) => first.factor - second.factor);
    const series = [...new Set(own.map(({ method }) => method))].map((method): Series => {
      const points = own.filter((row) => row.method === method).map((row) => [row.factor, ...measure(row)]);
      return { ...METHOD_STYLES[method], look: 'points', points };
    });
    return { ...axes, title, series };
  });
  return { kind: 'charts', charts };
}

/** Failures and cost against one parameter, if it was swept. */
export function sweepBlocks({ sweeps }: ExperimentResult, parameter: SweepParameter): Content {
  const rows = sweeps.filter((row) => row.parameter === parameter);
  if (rows.length === 0) return undefined;
  const { name, neutral } = SWEEPS[parameter];
  const x = AXES[parameter];
  return [
    figureBlock(
      `Failures against ${name}`,
      sweepFigure(rows, failurePercents, { ...x, yLabel: FAILURES, yRange: [0, 100] }),
      `Runs per point: ${formatRange(rows.map(({ runs }) => runs))}. A vertical line is the 95% interval.`,
    ),
    figureBlock(
      `Cost against ${name}`,
      sweepFigure(rows, ({ allCostMean, diverged }) => [diverged > 0 ? NaN : allCostMean], {
        ...x,
        yLabel: 'Mean cost',
        yScale: 'log',
      }),
      'The mean over all runs, those that failed included. A point at which a run diverged is left out, ' +
        'since that run stopped early and its cost is too low. The scale is logarithmic where the cost ranges widely.',
    ),
    neutral === undefined &&
      figureBlock(
        `The input against ${name}`,
        sweepFigure(rows, ({ inputRms }) => [inputRms ?? NaN], { ...x, yLabel: 'RMS of the applied input' }),
        'A loop that rings, or passes noise to its actuators, shows here long before it fails.',
      ),
  ];
}
