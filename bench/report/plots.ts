import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Run } from '../results.js';
import { median } from '../../src/math/statistics.js';
import { duration } from './format.js';

const INK = '#1f2933';
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#8a4f9e', '#7a6a00'];
const DECADES = [0.001, 0.01, 0.1, 1, 10, 100, 1000, 10_000, 100_000];

/** A file that stands alone, on white so that it also reads on a dark page. */
function svg(description: string, options: Plot.PlotOptions): string {
  const { document } = parseHTML('<html></html>');
  const plot = Plot.plot({ document, width: 760, ariaLabel: description, color: { range: COLOURS }, ...options });
  plot.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  plot.setAttribute('style', `background:white;color:${INK};font-size:12px`);
  return `${plot.outerHTML}\n`;
}

/** A logarithmic axis of time, from one power of ten to another. */
function timeAxis(label: string, values: number[]): Plot.ScaleOptions {
  const domain = [10 ** Math.floor(Math.log10(Math.min(...values))), 10 ** Math.ceil(Math.log10(Math.max(...values)))];
  const ticks = DECADES.filter((tick) => tick >= 0.99 * domain[0] && tick <= 1.01 * domain[1]);
  return { type: 'log', label, domain, ticks, tickFormat: duration, grid: true, labelArrow: 'none' };
}

function steps({ loops }: Run): string {
  const rows = loops.map((row) => ({ ...row, name: `${row.workload}: ${row.configuration}` }));
  return svg('Time of a plan for each loop and configuration', {
    height: 60 + 19 * rows.length,
    marginLeft: 250,
    marginRight: 30,
    marginBottom: 42,
    x: {
      ...timeAxis(
        'Time of a plan: median (dot), p99 (thick line) and worst',
        rows.flatMap((row) => [row.median, row.worst]),
      ),
      labelAnchor: 'center',
    },
    y: { label: null, domain: rows.map(({ name }) => name), tickSize: 0, grid: true },
    marks: [
      Plot.ruleY(rows, { y: 'name', x1: 'median', x2: 'worst', stroke: 'workload' }),
      Plot.ruleY(rows, { y: 'name', x1: 'median', x2: 'p99', stroke: 'workload', strokeWidth: 3.5 }),
      Plot.dot(rows, { y: 'name', x: 'median', fill: 'workload', r: 4.5 }),
    ],
  });
}

function sweeps(run: Run): string {
  const points = run.sweeps.flatMap(({ parameter, value, median, memory }) => {
    const [base] = run.sweeps.filter((point) => point.parameter === parameter);
    const place = { parameter, factor: value / base.value };
    return [
      { ...place, measure: 'Median time', ratio: median / base.median },
      { ...place, measure: 'JavaScript memory', ratio: memory.javascript / base.memory.javascript },
    ];
  });
  const line = { x: 'factor', y: 'ratio', fx: 'parameter' };
  const key = [...new Set(points.map(({ measure }) => measure))].map((measure) => ({
    measure,
    parameter: points[0].parameter,
  }));
  const top = Math.max(30, ...points.map(({ ratio }) => 1.3 * ratio));
  const factors = {
    type: 'log',
    tickFormat: (factor: number) => `${factor}×`,
    grid: true,
    labelArrow: 'none',
  } as const;
  return svg('Growth of time and memory with the size of the problem', {
    height: 300,
    marginTop: 46,
    marginBottom: 42,
    marginLeft: 50,
    fx: { label: null, domain: [...new Set(points.map(({ parameter }) => parameter))], padding: 0.18 },
    x: {
      ...factors,
      label: 'Size, over that of the circles (dashed: linear growth)',
      ticks: [1, 3, 10],
      labelAnchor: 'center',
    },
    y: {
      ...factors,
      label: 'Growth',
      ticks: [1, 3, 10, 30, 100, 300].filter((tick) => tick <= top),
      domain: [Math.min(0.7, ...points.map(({ ratio }) => ratio)), top],
    },
    marks: [
      Plot.line(
        [
          [1, 1],
          [10, 10],
        ],
        { stroke: 'gray', strokeDasharray: '4 4' },
      ),
      Plot.line(points, { ...line, stroke: 'measure', marker: 'dot', strokeWidth: 2 }),
      key.map((entry, i) =>
        Plot.text([entry], {
          fx: 'parameter',
          text: 'measure',
          fill: 'measure',
          frameAnchor: 'top-left',
          dx: 6,
          dy: 4 + 16 * i,
        }),
      ),
    ],
  });
}

function peers(run: Run): string {
  const loops = run.peers?.loops.filter(({ family, seed }) => family === 'circles' && seed === 1) ?? [];
  const points = loops.flatMap(({ planner, milliseconds }) =>
    milliseconds.map((time, step) => ({ planner, step, time })),
  );
  const slowestFirst = loops.toSorted((first, second) => median(second.milliseconds) - median(first.milliseconds));
  return svg('Time of each step of one loop, for every planner', {
    height: 380,
    marginLeft: 60,
    marginRight: 170,
    marginTop: 30,
    marginBottom: 42,
    x: { label: 'Step of the first loop among circles', labelAnchor: 'center', labelArrow: 'none' },
    y: timeAxis(
      'Time of a plan',
      points.map(({ time }) => time),
    ),
    marks: [
      Plot.line(points, { x: 'step', y: 'time', stroke: 'planner' }),
      slowestFirst.map((loop, i) =>
        Plot.text([loop], {
          text: 'planner',
          fill: 'planner',
          frameAnchor: 'top-right',
          textAnchor: 'start',
          dx: 10,
          dy: 20 * i,
        }),
      ),
    ],
  });
}

/** The plots for which the run has figures, as SVG by name. */
export function plotsOf(run: Run): Record<string, string> {
  return {
    ...(run.loops.length > 0 && { steps: steps(run) }),
    ...(run.sweeps.length > 0 && { sweeps: sweeps(run) }),
    ...(run.peers && { peers: peers(run) }),
  };
}
