import { readShape } from '../../geometry/read.js';
import type { Frame, RunResult, Simulation, Trace } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario.js';
import type { Moment } from '../figures.js';
import { countOf, formatNumber } from '../format.js';
import { METHOD_STYLES } from '../methods.js';
import { momentOf } from './moment.js';
import type { Flight, Scene } from '../scene/scene.js';

export type TracedRun = RunResult & { trace: Trace };

export function tracedRuns({ runs }: Simulation): TracedRun[] {
  return runs.filter((run): run is TracedRun => run.trace !== undefined);
}

export function unitsOf({ units }: Pick<Scenario, 'units'>): Scene['units'] {
  return { length: units?.length ?? 'm', time: units?.time ?? 's' };
}

function noteOf({ cost, collisions, diverged, relaxedSteps }: RunResult): string {
  const outcome = [collisions > 0 ? countOf(collisions, 'collision') : 'no collision'];
  if (diverged) outcome.push('diverged');
  else if (collisions === 0 && relaxedSteps > 0) outcome.push(countOf(relaxedSteps, 'relaxed plan'));
  return [`Cost ${formatNumber(cost)}`, ...outcome].join(', ');
}

function momentAt(trace: Trace, frame: Frame): Moment {
  const { index } = frame;
  const { times, positions, reference, clearance, obstacles } = trace;
  const now = { time: times[index], position: positions[index], target: reference[index], clearance: clearance[index] };
  return momentOf(
    now,
    frame,
    obstacles.map((obstacle) => obstacle.positions[index]),
  );
}

function flightOf(run: TracedRun): Flight {
  const { times, positions, clearance, obstacles, frames } = run.trace;
  return {
    ...METHOD_STYLES[run.method],
    note: noteOf(run),
    diverged: run.diverged,
    times,
    positions,
    clearance,
    tracks: obstacles.map(({ positions }, shape) => ({ shape, positions })),
    moments: frames.map((frame) => momentAt(run.trace, frame)),
  };
}

/** The runs that have a trace, of which there must be one. */
export function simulationScene(simulation: Simulation): Scene {
  const runs = tracedRuns(simulation);
  const { reference, obstacles, robotRadius } = runs
    .map(({ trace }) => trace)
    .reduce((longest, trace) => (trace.times.length > longest.times.length ? trace : longest));
  const dimension = reference[0].length;
  const shapes = obstacles.map(({ shape }, i) => readShape(shape, `obstacles[${i}].shape`, dimension));
  return {
    dimension,
    units: unitsOf(simulation.scenario),
    shapes,
    robotRadius,
    reference,
    flights: runs.map(flightOf),
  };
}
