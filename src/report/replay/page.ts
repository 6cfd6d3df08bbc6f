import type { Claims } from '../../sim/result.js';
import type { RecordingSummary, ReplayResult, ReplayRow } from '../../studies/replay/result.js';
import { figureBlock } from '../figure-block.js';
import type { Chart, ChartsFigure, Point, Series } from '../figures.js';
import { countOf, formatNumber, formatSetting } from '../format.js';
import { guaranteeSection, warningBox } from '../guarantee.js';
import { type Content, html } from '../html.js';
import { page, section } from '../page.js';
import { rangeOf } from '../range.js';
import { PLANNER_STYLES, contenderStyle, replayScene } from './scene.js';
import { sceneBlocks } from '../scene/blocks.js';
import { type Column, clearanceCell, faultCount, keyed, shareCell, table } from '../table.js';

const PLANNERS =
  'Robust plans against samples of the prediction errors. Mean trusts the mean prediction, and when padded keeps the ' +
  'same distance τ from it that Robust keeps from its nearest samples. Blind is shown no walkers. The range after a ' +
  'collision rate is its 95% Wilson interval. A collision is unavoidable when the walker appeared too near for any ' +
  'input to escape. Recorded walkers do not react to the robot.';

const CLAIMS: Claims = {
  radius: 'tuned',
  guarantee:
    'No radius here is certified. A Robust plan holds the risk of touching one walker at one stage to β, as long as ' +
    "that walker's prediction errors lie within the radius of those learnt. Recordings cannot prove that they do.",
  assumptions: ['The plan meets its constraints, and so is neither relaxed nor failed.'],
};

const COLUMNS: Column<ReplayRow>[] = [
  { title: 'Planner', look: 'text', cell: (row) => keyed(contenderStyle(row)) },
  { title: 'Radius ρ (m)', cell: ({ radius }) => (radius > 0 ? formatSetting(radius) : '–') },
  { title: 'τ (m)', cell: ({ radius, threshold }) => (radius > 0 ? formatNumber(threshold, 2) : '–') },
  { title: 'Count', group: 'Collisions', cell: ({ collisions }) => faultCount(collisions) },
  {
    title: '%',
    group: 'Collisions',
    cell: (row) => shareCell(row.collisions / row.crossings, row.collisionLow, row.collisionHigh),
  },
  { title: 'Unavoidable', group: 'Collisions', cell: ({ unavoidable }) => String(unavoidable) },
  { title: 'Least', group: 'Clearance (m)', cell: ({ clearanceLeast }) => clearanceCell(clearanceLeast) },
  { title: 'Median', group: 'Clearance (m)', cell: ({ clearanceMedian }) => clearanceCell(clearanceMedian) },
  { title: 'Mean travel time (s)', cell: ({ travelTimeMean }) => formatNumber(travelTimeMean) },
  { title: 'Arrived', cell: ({ arrivals, crossings }) => `${arrivals} of ${crossings}` },
  {
    title: 'Relaxed plans',
    cell: ({ relaxedSteps, steps }) => [faultCount(relaxedSteps), ` of ${formatNumber(steps, 1)}`],
  },
];

function collisionPercents({ collisions, crossings, collisionLow, collisionHigh }: ReplayRow): Point {
  return [collisions / crossings, collisionLow, collisionHigh].map((share) => 100 * share);
}

function radiusFigure(rows: ReplayRow[]): ChartsFigure {
  const swept = rows.filter(({ radius }) => radius > 0).sort((first, second) => first.radius - second.radius);
  const plain = rows.filter(({ planner, radius }) => planner === 'mean' && radius === 0);
  const ends = rangeOf(swept.map(({ radius }) => radius)) ?? [];
  const chart = (title: string, yLabel: string, measure: (row: ReplayRow) => Point): Chart => {
    const levels = plain.map((row): Series => {
      return {
        ...contenderStyle(row),
        dashed: true,
        look: 'line',
        points: ends.map((radius) => [radius, measure(row)[0]]),
      };
    });
    const lines = (['mean', 'robust'] as const).map((planner): Series => {
      const points = swept.filter((row) => row.planner === planner).map((row) => [row.radius, ...measure(row)]);
      return { ...PLANNER_STYLES[planner], look: 'points', points };
    });
    return { title, xLabel: 'Radius ρ (m)', yLabel, xScale: 'log', series: [...levels, ...lines] };
  };
  const charts = [
    chart('Collisions', '% of crossings', collisionPercents),
    chart('Clearance', 'Median (m)', ({ clearanceMedian }) => [clearanceMedian ?? NaN]),
    chart('Travel time', 'Mean (s)', ({ travelTimeMean }) => [travelTimeMean]),
  ];
  return { kind: 'charts', charts };
}

function breaches(rows: ReplayRow[]): string[] {
  return rows
    .filter(({ planner, relaxedSteps }) => planner === 'robust' && relaxedSteps > 0)
    .map(({ radius, relaxedSteps, steps }) => {
      return `Robust, ρ = ${formatSetting(radius)} m: ${relaxedSteps} of ${countOf(steps, 'plan')} relaxed or failed.`;
    });
}

function recording({ name, walkers }: RecordingSummary): Content {
  return html`<code>${name}</code> (${countOf(walkers, 'walker')})`;
}

function crossingSection(result: ReplayResult): Content {
  if (result.traces.length === 0) return undefined;
  const { paths, clearance, playback } = sceneBlocks(replayScene(result));
  const choice = html`<p class="note">
    Of all crossings, this is the one on which Mean came closest to a walker, so it is not a typical one. It begins at
    frame ${result.traces[0].frame}.
  </p>`;
  return section('One crossing', choice, paths, playback, clearance);
}

/** The page of `drp replay`. */
export function replayPage(result: ReplayResult): string {
  const { scene, training, credit, warnings, settings, rows } = result;
  return page({
    kind: 'replay',
    title: 'Crossing among recorded walkers',
    introduction: html`A robot crosses the scene of ${recording(scene)}. Its samples are the prediction errors of
    ${recording(training)}. ${credit !== undefined && `Data: ${credit}`}`,
    settings: [
      ['Crossings', String(settings.crossings)],
      ['Risk β', formatSetting(settings.beta)],
      ['Samples', String(settings.samples)],
      ['Horizon', `${settings.horizon} × ${formatSetting(settings.dt)} s`],
      ['Speed', `${formatSetting(settings.speed)} m/s`],
      ['Robot radius', `${formatSetting(settings.robotRadius)} m`],
      ['Walker radius', `${formatSetting(settings.walkerRadius)} m`],
      ['Seed', String(settings.seed)],
    ],
    body: [
      section(
        'Results',
        warningBox('Check the recordings.', warnings),
        figureBlock(
          'What the radius buys, and what it costs',
          radiusFigure(rows),
          'A vertical line is the 95% interval.',
        ),
        table('Results', COLUMNS, [{ rows }]),
        html`<p class="note">${PLANNERS}</p>`,
      ),
      crossingSection(result),
      guaranteeSection([CLAIMS], breaches(rows)),
    ],
  });
}
