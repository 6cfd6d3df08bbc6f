import { readVector } from '../../math/read.js';
import { type Simulation, usesL1 } from '../../sim/result.js';
import { figureBlock } from '../figure-block.js';
import type { Chart, ChartsFigure } from '../figures.js';
import { formatRange, formatSetting } from '../format.js';
import { type Content, html } from '../html.js';
import { METHOD_STYLES } from '../methods.js';
import { COLORS } from '../palette.js';
import type { PageParts } from '../page.js';

import { sceneBlocks } from '../scene/blocks.js';
import { timeLabel } from '../scene/figures.js';
import { type TracedRun, simulationScene, tracedRuns, unitsOf } from './scene.js';

const hasL1 = ({ method }: TracedRun): boolean => usesL1(method);

/** A line for each run. */
function seriesOf(runs: TracedRun[], value: (trace: TracedRun['trace'], index: number) => number): Chart['series'] {
  return runs.map(({ method, trace }) => ({
    ...METHOD_STYLES[method],
    look: 'line',
    points: trace.times.map((time, i) => [time, value(trace, i)]),
  }));
}

function trackingBlock(runs: TracedRun[], xLabel: string, unit: string): Content {
  const series = seriesOf(runs, ({ positions, reference }, i) =>
    Math.hypot(...positions[i].map((x, axis) => x - reference[i][axis])),
  );
  return figureBlock(
    'The tracking error',
    { kind: 'charts', charts: [{ title: '', xLabel, yLabel: `Distance from the reference (${unit})`, series }] },
    'A detour round an obstacle counts too. Towards a goal, this is the distance that is left.',
  );
}

function inputsBlock(runs: TracedRun[], xLabel: string): Content {
  const { inputs, inputNames } = runs[0].trace;
  const charts = inputs[0].map((_, input): Chart => {
    const series = seriesOf(runs, (trace, i) => trace.inputs[i][input]);
    return { title: inputNames?.[input] ?? `Input ${input + 1}`, xLabel, yLabel: 'Applied input', series };
  });
  return figureBlock(
    'The inputs',
    { kind: 'charts', charts },
    "What acted on the system, after the actuators' limits, delay and lag. It is read once per planning period, so " +
      "faster ringing shows better in the input's RMS.",
  );
}

function disturbanceFigure(run: TracedRun, xLabel: string): ChartsFigure {
  const { times, disturbance, estimate, inputNames } = run.trace;
  const charts = disturbance[0].map((_, input): Chart => {
    const over = (values: number[][]): number[][] => values.map((row, i) => [times[i], row[input]]);
    const series: Chart['series'] = [
      { label: 'True drift', color: COLORS.ink, dashed: true, look: 'line', points: over(disturbance) },
    ];
    if (hasL1(run)) series.unshift({ label: "L1's estimate", color: COLORS.sky, look: 'line', points: over(estimate) });
    return { title: inputNames?.[input] ?? `Input ${input + 1}`, xLabel, yLabel: "Drift (the input's unit)", series };
  });
  return { kind: 'charts', charts };
}

const UNMATCHED_NOTE =
  ' The scenario also has a disturbance or wrong parameters. They are no part of the true drift, but the estimate has their share along the inputs.';

function disturbanceBlock(runs: TracedRun[], xLabel: string, { uncertainty }: Simulation['scenario']): Content {
  const run = runs.find(hasL1) ?? runs.find(({ method }) => method === 'baseline');
  if (run === undefined) return undefined;
  const figure = disturbanceFigure(run, xLabel);
  if (!hasL1(run))
    return figureBlock('The disturbance', figure, 'The unknown drift. Without L1, nothing estimates it.');
  return figureBlock(
    "The disturbance and L1's estimate",
    figure,
    html`The unknown drift along the run with L1, and what L1 subtracts from the input to cancel it. The estimate also
    follows the noise, and it settles at exp(−λ<sub>s</sub>T<sub>s</sub>) of a constant
    drift.${(uncertainty?.disturbance ?? uncertainty?.parameters) && UNMATCHED_NOTE}`,
  );
}

/** Every figure of the traced runs. */
export function simulationBlocks(simulation: Simulation): Content {
  const runs = tracedRuns(simulation);
  if (runs.length === 0) return undefined;
  const scene = simulationScene(simulation);
  const { paths, clearance, playback } = sceneBlocks(scene);
  const xLabel = timeLabel(scene);
  return [
    paths,
    playback,
    clearance,
    trackingBlock(runs, xLabel, scene.units.length),
    inputsBlock(runs, xLabel),
    disturbanceBlock(runs, xLabel, simulation.scenario),
  ];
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
