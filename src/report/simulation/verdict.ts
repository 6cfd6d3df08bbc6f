import type { RunResult } from '../../sim/result.js';

/** All that went wrong in a run, in a few words each. */
export function faultsOf(run: RunResult, infeasible: string): string[] {
  const { collisions, relaxedSteps, diverged, arrived } = run;
  return [
    collisions > 0 && 'collided',
    relaxedSteps > 0 && infeasible,
    diverged && 'diverged',
    arrived === false && 'did not arrive',
  ].filter((fault) => fault !== false);
}

/** One sentence, for a run that had somewhere to arrive. */
export function arrivalOf(run: RunResult, { length, time }: { length: string; time: string }): string | undefined {
  const { arrived, arrivalTime, goalDistance = 0, blockedBy = [] } = run;
  const short = (value: number): number => Number(value.toPrecision(3));
  if (arrived === undefined) return undefined;
  if (arrived) return `Arrived after ${short(arrivalTime ?? 0)} ${time}.`;
  const names = blockedBy.map((key) => (typeof key === 'number' ? `obstacles[${key}]` : key));
  return `Ended ${short(goalDistance)} ${length} from the goal${names.length > 0 ? `, blocked by ${names.join(', ')}` : ''}.`;
}
