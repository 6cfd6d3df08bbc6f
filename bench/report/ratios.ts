// Ratios between figures of one run, which carry over to other machines better than times do.
import { type Table, count, duration, kibibytes, times } from '../../src/cli/bench/format.js';
import { table } from '../../src/cli/bench/tables.js';
import { sum } from '../../src/math/statistics.js';
import { DEFAULT, screened } from '../../src/studies/bench/configurations.js';
import { CVXPY_CLARABEL, FORECAST, FORECAST_CLIENT, OUR_CLIENT } from '../peers/entrants.js';
import type { Run } from '../results.js';
import { standing } from './standings.js';

/** Plans that the planner called safe, and the independent check rejected. */
export function falselySafe({ loops, forms, sweeps, crowds }: Run): number {
  return sum([...loops, ...forms, ...sweeps, ...crowds].map((row) => row.falselySafe));
}

/** Our steps, beside the median step of CVXPY with Clarabel among five circles. */
export function headline({ peers, crowds: [crowd] }: Run): Table {
  const circles = peers?.loops.filter(({ family }) => family === 'circles') ?? [];
  const medianOf = (planner: string): number | undefined =>
    circles.some((loop) => loop.planner === planner) ? standing(circles, planner).median : undefined;
  const rival = medianOf(CVXPY_CLARABEL.name);
  const steps: [string, string, number | undefined][] = [
    ['five circles, median', 'forecast', medianOf(FORECAST.name)],
    ['five circles, median', 'nested samples', medianOf(DEFAULT.name)],
    ['five circles from Python, median', 'forecast', medianOf(FORECAST_CLIENT.name)],
    ['five circles from Python, median', 'NumPy samples', medianOf(OUR_CLIENT.name)],
    ['five circles, lower bound', 'nested samples', peers?.lowerBound.total],
    ['crowd, p99', 'forecast', crowd?.p99],
    ['crowd, worst', 'forecast', crowd?.worst],
  ];
  const rows = steps.flatMap(([step, form, time]) =>
    rival && time ? [[step, form, duration(time), times(rival / time)]] : [],
  );
  return table('Beside CVXPY', ['Step', 'Obstacles as', 'Time', "CVXPY's median over it"], rows, 2);
}

export function ratios(run: Run): Table {
  const { loops, sweeps, controller } = run;
  const embedded = loops.find((row) => row.workload === 'circles' && row.configuration === screened('osqp').name);
  const horizons = sweeps.filter(({ parameter }) => parameter === 'horizon');
  const memory = sweeps.map(({ memory: { javascript, webassembly } }) => javascript + webassembly);
  const [short, long] = [horizons.at(0), horizons.at(-1)];
  const rows = [
    short && long && [`Worst step at K = ${long.value}, over that at ${short.value}`, times(long.worst / short.worst)],
    embedded && ['Screened epigraph on `osqp`, p99 over median', times(embedded.p99 / embedded.median)],
    memory.length > 0 ? ['Most memory of a planner in the sweeps', kibibytes(Math.max(...memory))] : undefined,
    controller && ['Step of the L1 controller', duration(controller.step)],
    controller && ['Bytes that it allocates', controller.bytesPerStep.toFixed(1)],
    loops.length > 0 ? ['Plans wrongly called safe', count(falselySafe(run))] : undefined,
  ];
  return table(
    'Other figures',
    ['Figure', 'Measured'],
    rows.filter((row) => row !== undefined),
  );
}
