import * as Plot from '@observablehq/plot';
import type { BarsFigure } from '../figures.js';
import { COLORS } from '../palette.js';
import type { LegendEntry } from './legend.js';
import { AXIS, MARGINS, type Sheet } from './sheet.js';

type Bar = BarsFigure['groups'][number]['bars'][number];

const PAPER_STYLE = { fill: COLORS.paper, stroke: COLORS.ink };

function drawGroup(document: Document, bars: Bar[], label: string, top: number, width: number): Element {
  const x = 'label';
  return Plot.plot({
    document,
    ...MARGINS,
    marginBottom: 8,
    width,
    height: 200,
    x: { axis: null, domain: bars.map((bar) => bar.label), padding: 0.3 },
    y: { ...AXIS, domain: [0, top], label, insetTop: 8, insetBottom: 8, tickSpacing: 40 },
    marks: [
      Plot.barY(bars, { x, y: 'value', fill: 'color', fillOpacity: 0.85 }),
      Plot.tickY(bars, { x, y: 'value', stroke: 'color', strokeWidth: 3 }),
      Plot.ruleX(bars, { x, y1: (bar: Bar) => bar.interval[0], y2: (bar: Bar) => bar.interval[1], strokeWidth: 1.3 }),
      Plot.dot(bars, { x, y: (bar: Bar) => bar.paper, symbol: 'diamond2', r: 4, dx: 10, ...PAPER_STYLE }),
      Plot.frame({ stroke: COLORS.rule }),
    ],
  });
}

/** One panel per group, all on one scale. */
export function barsSheet(document: Document, { groups, valueLabel }: BarsFigure): Sheet {
  const all = groups.flatMap(({ bars }) => bars);
  const top = Math.max(...all.flatMap(({ interval, paper }) => [interval[1], paper ?? 0]));
  const legend = all.map(({ label, color }): LegendEntry => ({ label, swatch: 'area', style: { fill: color } }));
  legend.push({ label: '95% interval', swatch: 'line', style: { stroke: COLORS.ink, 'stroke-width': 1.3 } });
  if (all.some(({ paper }) => paper !== undefined)) {
    legend.push({ label: 'The paper', swatch: 'diamond', style: PAPER_STYLE });
  }
  const panels = groups.map(({ title, bars }) => ({
    title,
    draw: (width: number) => drawGroup(document, bars, valueLabel, top, Math.min(width, 420)),
  }));
  return { panels, mostColumns: 4, leastPanelWidth: 160, legend };
}
