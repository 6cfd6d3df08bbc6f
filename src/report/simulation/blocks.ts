import { readVector } from '../../math/read.js';
import type { Simulation } from '../../sim/result.js';
import { figureBlock } from '../figure-block.js';
import type { Chart, ChartsFigure } from '../figures.js';
import { formatRange, formatSetting } from '../format.js';
import { type Content, html } from '../html.js';
import { COLORS } from '../palette.js';
import type { PageParts } from '../page.js';

import { sceneBlocks } from '../scene/blocks.js';
import { timeLabel } from '../scene/figures.js';
import { type TracedRun, simulationScene, tracedRuns, unitsOf } from './scene.js';

const hasL1 = ({ method }: TracedRun): boolean => method === 'l1' || method === 'certified';

function disturbanceFigure(run: TracedRun, xLabel: string): ChartsFigure {
  const { times, disturbance, estimate } = run.trace;
  const charts = disturbance[0].map((_, input): Chart => {
    const over = (values: number[][]): number[][] => values.map((row, i) => [times[i], row[input]]);
    const series: Chart['series'] = [
      { label: 'True drift', color: COLORS.ink, dashed: true, look: 'line', points: over(disturbance) },
    ];
    if (hasL1(run)) series.unshift({ label: "L1's estimate", color: COLORS.sky, look: 'line', points: over(estimate) });
    return { title: `Input ${input + 1}`, xLabel, yLabel: "Drift (the input's unit)", series };
  });
  return { kind: 'charts', charts };
}

function disturbanceBlock(runs: TracedRun[], xLabel: string): Content {
  const run = runs.find(hasL1) ?? runs.find(({ method }) => method === 'baseline');
  if (run === undefined) return undefined;
  const figure = disturbanceFigure(run, xLabel);
  if (!hasL1(run))
    return figureBlock('The disturbance', figure, 'The unknown drift. Without L1, nothing estimates it.');
  return figureBlock(
    "The disturbance and L1's estimate",
    figure,
    html`The unknown drift along the run with L1, and what L1 subtracts from the input to cancel it. The estimate also
    follows the noise, and it settles at exp(−λ<sub>s</sub>T<sub>s</sub>) of a constant drift.`,
  );
}

/** Every figure of the traced runs. */
export function simulationBlocks(simulation: Simulation): Content {
  const runs = tracedRuns(simulation);
  if (runs.length === 0) return undefined;
  const scene = simulationScene(simulation);
  const { paths, clearance, playback } = sceneBlocks(scene);
  return [paths, playback, clearance, disturbanceBlock(runs, timeLabel(scene))];
}

export function simulationSettings({ scenario, runs }: Simulation): PageParts['settings'] {
  const { planner, controller } = scenario;
  const { length, time } = unitsOf(scenario);
  const radii = readVector(planner.risk.radius, 'planner.risk.radius');
  return [
    ['Risk β', formatSetting(planner.risk.beta)],
    runs.some(({ radius }) => radius === 'tuned')
      ? ['Tuned radius ρ', `${formatRange(radii)} ${length}`]
      : ['Radius ρ', 'certified'],
    ['Horizon', `${planner.horizon} × ${formatSetting(planner.dt)} ${time}`],
    ['L1 bandwidth', `${formatSetting(controller.l1.bandwidth)} rad/${time}`],
    ['Control period', `${formatSetting(controller.samplePeriod)} ${time}`],
    ['Duration', `${formatSetting(scenario.duration)} ${time}`],
    ['Seed', String(runs[0].seed)],
    ['Run', String(runs[0].run)],
  ];
}
