import { HUES, chartsPicture, stepsPicture } from '../../src/report/bench/pictures.js';
import type { Chart, Series } from '../../src/report/figures.js';
import { type Run, SWEPT } from '../results.js';

function sweeps(run: Run): string {
  const times = run.sweeps.flatMap(({ median, worst }) => [median, worst]);
  const charts = SWEPT.map((parameter): Chart => {
    const rows = run.sweeps.filter((row) => row.parameter === parameter);
    const series = (['median', 'p99', 'worst'] as const).map((label, i): Series => {
      return { label, color: HUES[i], look: 'line', points: rows.map((row) => [row.value, row[label]]) };
    });
    const yRange = [Math.min(...times), Math.max(...times)] as const;
    return {
      title: '',
      xLabel: parameter,
      yLabel: 'Time of a plan (ms)',
      xScale: 'log',
      yScale: 'log',
      yRange,
      series,
    };
  });
  return chartsPicture('Growth with the size of the problem', charts);
}

function peers(run: Run): string {
  const loops = run.peers?.loops.filter(({ family, seed }) => family === 'circles' && seed === 1) ?? [];
  const series = loops.map(({ planner, milliseconds }, i): Series => {
    const points = milliseconds.map((time, step) => [step, time]);
    return { label: planner, color: HUES[i % HUES.length], dashed: i >= HUES.length, look: 'line', points };
  });
  return chartsPicture('Each step of one loop among five circles', [
    { title: '', xLabel: 'Step', yLabel: 'Time of a plan (ms)', yScale: 'log', series },
  ]);
}

/** The plots for which the run has figures, as SVG by name. */
export function plotsOf(run: Run): Record<string, string> {
  const first = run.loops.filter(({ workload, percentiles }) => percentiles && workload === run.loops[0].workload);
  return {
    ...(first.length > 0 && { steps: stepsPicture(first) }),
    ...(run.sweeps.length > 0 && { sweeps: sweeps(run) }),
    ...(run.peers && { peers: peers(run) }),
  };
}
