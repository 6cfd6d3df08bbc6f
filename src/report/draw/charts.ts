import * as Plot from '@observablehq/plot';
import type { Chart, ChartsFigure, Interval, Point, Series } from '../figures.js';
import { COLORS } from '../palette.js';
import { rangeOf } from '../range.js';
import type { LegendEntry } from './legend.js';
import { AXIS, MARGINS, type Sheet } from './sheet.js';
import { leftMargin, logTicks, sqrtTicks, tickFormat, tickSpacing } from './ticks.js';

const HEIGHT = 250;
const DODGE = 4;
const DASHES = '5 4';
const SHADE = { fill: COLORS.orange, fillOpacity: 0.16 };

/** JSON carries a missing value as null, which leaves a gap. */
const entry = (index: number) => (point: Point) => point[index] ?? NaN;
const [x, y, y1, y2] = [0, 1, 2, 3].map(entry);

function seriesMarks({ points, color, dashed, look }: Series, index: number, all: Series[]): Plot.Markish {
  if (look === 'band') return Plot.areaY(points, { x, y1, y2, fill: color, fillOpacity: 0.7, clip: true });
  const strokeDasharray = dashed ? DASHES : undefined;
  const line = Plot.line(points, { x, y, stroke: color, strokeWidth: 1.8, strokeDasharray, clip: true });
  if (look !== 'points') return line;
  // Intervals at one x stand side by side.
  const marked = all.filter((series) => series.look === 'points');
  const dx = DODGE * (marked.indexOf(all[index]) - (marked.length - 1) / 2);
  return [
    Plot.ruleX(points, { x, y1, y2, dx, stroke: color, strokeOpacity: 0.45, strokeWidth: 1.5 }),
    line,
    Plot.dot(points, { x, y, dx, fill: color, stroke: COLORS.paper, strokeWidth: 1, r: 3.5 }),
  ];
}

function seriesLegend({ label, color, dashed, look }: Series): LegendEntry {
  if (look === 'band') return { label, swatch: 'area', style: { fill: color, 'fill-opacity': 0.7 } };
  const dashes = dashed ? DASHES : 'none';
  return { label, swatch: 'line', style: { stroke: color, 'stroke-width': 2, 'stroke-dasharray': dashes } };
}

/** A range with some width, even for one value or none. */
function domainOf(values: number[], scale: Chart['yScale']): Interval {
  const [low, high] = rangeOf(scale === 'log' ? values.filter((value) => value > 0) : values) ?? [1, 1];
  if (low < high) return [low, high];
  return low === 0 ? [-1, 1] : [Math.min(low / 2, 2 * low), Math.max(low / 2, 2 * low)];
}

/** A log scale is kept for values that span a factor of this or more. */
const LOG_SPAN = 8;
const MOST_POINT_TICKS = 6;

function scaleOf(domain: Interval, label: string, type: Chart['yScale']): Plot.ScaleOptions {
  const linear = { ...AXIS, domain, label, tickFormat, inset: 6 };
  if (type === 'sqrt') return { ...linear, type, ticks: sqrtTicks(domain) };
  return type === 'log' && domain[1] >= LOG_SPAN * domain[0] ? { ...linear, type, ticks: logTicks(domain) } : linear;
}

function drawChart(document: Document, chart: Chart, width: number): Element {
  const points = chart.series.flatMap((series) => series.points);
  const xDomain = domainOf(points.map(x), chart.xScale);
  const values = points.flatMap((point) => point.slice(1));
  const yDomain = domainOf([...(chart.yRange ?? values), ...(chart.belowZero ? [0] : [])], chart.yScale);
  const xs = [...new Set(points.map(x))];
  const ticksAtPoints = chart.xScale === 'log' && xs.length <= MOST_POINT_TICKS && { ticks: xs };
  const shadeBottom = yDomain[0] - (yDomain[1] - yDomain[0]);
  return Plot.plot({
    document,
    ...MARGINS,
    marginLeft: leftMargin(yDomain) + (chart.yScale === 'sqrt' ? 8 : 0),
    width,
    height: HEIGHT,
    x: { ...scaleOf(xDomain, chart.xLabel, chart.xScale), tickSpacing: tickSpacing(xDomain, width), ...ticksAtPoints },
    y: { ...scaleOf(yDomain, chart.yLabel, chart.yScale), tickSpacing: 40 },
    marks: [
      chart.belowZero ? Plot.rect([0], { y1: shadeBottom, y2: 0, ...SHADE, clip: true }) : null,
      chart.series.toSorted((first, second) => Number(first.dashed ?? 0) - Number(second.dashed ?? 0)).map(seriesMarks),
      Plot.frame({ stroke: COLORS.rule }),
    ],
  });
}

export function chartsSheet(document: Document, { charts }: ChartsFigure): Sheet {
  const shade = { fill: SHADE.fill, 'fill-opacity': 2 * SHADE.fillOpacity };
  return {
    panels: charts.map((chart) => ({ title: chart.title, draw: (width) => drawChart(document, chart, width) })),
    mostColumns: 4,
    leastPanelWidth: 270,
    legend: [
      ...charts.flatMap(({ series }) => series.map(seriesLegend)),
      ...charts.flatMap(({ belowZero: label }): LegendEntry[] =>
        label ? [{ label, swatch: 'area', style: shade }] : [],
      ),
    ],
  };
}
