import { readShape } from '../../geometry/read.js';
import type { Contender, CrossingTrace, ReplayPlanner, ReplayResult, TracedStep } from '../../studies/replay/result.js';
import type { Moment, Styled } from '../figures.js';
import { formatNumber, formatSetting } from '../format.js';
import { COLORS } from '../palette.js';
import { rangeOf } from '../range.js';
import type { Flight, Scene } from '../scene/scene.js';

export const PLANNER_STYLES: Record<ReplayPlanner, Styled> = {
  blind: { label: 'Blind', color: COLORS.muted },
  mean: { label: 'Mean, padded', color: COLORS.orange },
  robust: { label: 'Robust', color: COLORS.blue },
};

export function contenderStyle({ planner, radius }: Contender): Styled {
  return planner === 'mean' && radius === 0 ? { label: 'Mean', color: COLORS.vermilion } : PLANNER_STYLES[planner];
}

function momentOf(
  { time, position, clearance, status, plan, walkers }: TracedStep,
  goal: number[],
  threshold: number,
): Moment {
  const obstacles = walkers.map(({ position, prediction }) => {
    return { shape: 0, position, forecast: prediction && { ...prediction, threshold } };
  });
  return { time, position, target: goal, clearance: clearance ?? undefined, status, plan, obstacles };
}

function flightOf(trace: CrossingTrace, robotRadius: number): Flight {
  const { steps, goal, radius, threshold } = trace;
  const { label, color } = contenderStyle(trace);
  const clearance = steps.map((step) => step.clearance);
  const [least] = rangeOf(clearance.map((value) => value ?? NaN)) ?? [];
  const ids = [...new Set(steps.flatMap(({ walkers }) => walkers.map(({ id }) => id)))];
  return {
    label: radius > 0 ? `${label}, ρ = ${formatSetting(radius)} m` : label,
    color,
    note: least === undefined ? 'Nobody in the scene' : `Least clearance ${formatNumber(least, 2)} m`,
    diverged: false,
    times: steps.map(({ time }) => time),
    positions: steps.map(({ position }) => position),
    clearance,
    tracks: ids.map((id) => ({
      shape: 0,
      positions: steps.map(({ walkers }) => walkers.find((walker) => walker.id === id)?.position),
    })),
    moments: steps.map((step) => momentOf(step, goal, threshold + robotRadius)),
  };
}

/** The traced crossings, of which there must be one. */
export function replayScene({ settings, traces }: ReplayResult): Scene {
  const { walkerRadius, robotRadius } = settings;
  return {
    dimension: 2,
    units: { length: 'm', time: 's' },
    shapes: [readShape({ type: 'circle', radius: walkerRadius }, 'walkerRadius', 2)],
    robotRadius,
    reference: [traces[0].start, traces[0].goal],
    flights: traces.map((trace) => flightOf(trace, robotRadius)),
  };
}
