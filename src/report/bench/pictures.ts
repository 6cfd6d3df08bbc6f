import { parseHTML } from 'linkedom';
import { type BenchResult, PERCENTILES } from '../../studies/bench/result.js';
import { chartsSheet } from '../draw/charts.js';
import { drawSheet } from '../draw/sheet.js';
import type { Chart, Series } from '../figures.js';
import { COLORS } from '../palette.js';

const WIDTH = 900;

export const HUES = [COLORS.ink, COLORS.blue, COLORS.vermilion, COLORS.green, COLORS.purple, COLORS.orange, COLORS.sky];

/** A standalone SVG file. */
export function chartsPicture(title: string, charts: Chart[]): string {
  const { document } = parseHTML('<html></html>');
  const picture = drawSheet(document, { ...chartsSheet(document, { kind: 'charts', charts }), title }, WIDTH);
  picture.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${picture.outerHTML}\n`;
}

/** How the times of one workload's steps are spread: a panel for each encoding, and a line for each backend. */
export function stepsPicture(loops: BenchResult['loops']): string {
  const rows = loops.map(({ configuration, percentiles = [] }) => {
    const [backend, encoding] = configuration.split(', ') as [string, string?];
    return { backend, encoding, percentiles };
  });
  const backends = [...new Set(rows.map(({ backend }) => backend))];
  const encodings = [...new Set(rows.flatMap(({ encoding }) => encoding ?? []))];
  const times = rows.flatMap(({ percentiles }) => percentiles);
  const seriesOf = ({ backend, encoding, percentiles }: (typeof rows)[number]): Series => ({
    label: backend,
    color: HUES[backends.indexOf(backend)],
    dashed: encoding === undefined,
    look: 'line',
    points: percentiles.map((time, i) => [PERCENTILES[i], time]),
  });
  const charts = (encodings.length > 0 ? encodings : ['']).map((title): Chart => ({
    title,
    xLabel: 'Percentile of the steps',
    yLabel: 'Time of a plan (ms)',
    yScale: 'log',
    yRange: [Math.min(...times), Math.max(...times)],
    series: rows.filter(({ encoding = title }) => encoding === title).map(seriesOf),
  }));
  return chartsPicture(`Time of a plan: ${loops[0].workload}`, charts);
}
