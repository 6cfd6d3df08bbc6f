import { readFootprint } from '../../geometry/footprint/footprint.js';
import { mapOf, readMap } from '../../geometry/map/map.js';
import { readShape } from '../../geometry/read.js';
import { turned } from '../../geometry/turned.js';
import type { RunResult, Simulation, Trace } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario.js';
import type { Point } from '../figures.js';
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

function flightOf(run: TracedRun, hasMap: boolean): Flight {
  const { times, positions, headings, reference, clearance, obstacles, frames } = run.trace;
  const places: Point[][] = [
    ...obstacles.map(({ positions }) => positions),
    ...(hasMap ? [times.map(() => [0, 0])] : []),
  ];
  const moments = frames.map(({ index: i, ...frame }) => {
    const now = {
      time: times[i],
      position: positions[i],
      heading: headings?.[i],
      target: reference[i],
      clearance: clearance[i],
    };
    return momentOf(
      now,
      frame,
      places.map((track) => track[i]),
    );
  });
  return {
    ...METHOD_STYLES[run.method],
    note: noteOf(run),
    diverged: run.diverged,
    times,
    positions,
    headings,
    clearance,
    tracks: places.map((positions, shape) => ({ shape, positions })),
    moments,
  };
}

/** The runs that have a trace, of which there must be one. */
export function simulationScene(simulation: Simulation): Scene {
  const runs = tracedRuns(simulation);
  const { map } = simulation.scenario;
  const { reference, obstacles, robotRadius, footprint } = runs
    .map(({ trace }) => trace)
    .reduce((longest, trace) => (trace.times.length > longest.times.length ? trace : longest));
  const dimension = reference[0].length;
  const shapes = obstacles.map(({ shape, angle = 0 }, i) =>
    turned(readShape(shape, `obstacles[${i}].shape`, dimension), angle),
  );
  return {
    dimension,
    units: unitsOf(simulation.scenario),
    shapes: map ? [...shapes, readMap(mapOf(map, 'map'), 'map')] : shapes,
    robotRadius,
    footprint: footprint && readFootprint(footprint, 'planner.footprint.shape'),
    reference,
    flights: runs.map((run) => flightOf(run, map !== undefined)),
  };
}
