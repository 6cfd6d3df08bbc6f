import type { Plan, PlanRequest, Planner, PlannerOptions } from '../../src/index.js';
import { type Forecast, type Model, type Rows, type Situation, along, dot, length } from '../check/problem.js';
import { type Episode, type Frame, PERIOD } from './episodes.js';
import { predict } from './forecast.js';

const BODY = 0.3;
const TOP_SPEED = 1;
/** Metres from the robot's edge to a walker's. */
const SIGHT = 5;
/** Metres from the goal. */
const ARRIVAL = 0.3;
const MOST_SECONDS = 49;
const IDENTITY = [
  [1, 0],
  [0, 1],
];

/** A disc that sets its own velocity. */
export const ROBOT = {
  system: { A: IDENTITY.map(() => [0, 0]), B: IDENTITY, position: IDENTITY },
  dt: PERIOD,
  horizon: 16,
  cost: { Q: 1, R: 0.5 },
  inputLimits: { norm: TOP_SPEED },
  robotRadius: BODY,
  risk: { beta: 0.1, radius: 0.04, samples: 40 },
} satisfies PlannerOptions & Omit<Model, 'inputLimits'>;

export type CrowdRequest = Situation<Forecast> & { reference: { states: Rows; inputs: Rows } };

export interface Crossing {
  ending: 'arrived' | 'touched' | 'late';
  seconds: number;
  steps: { request: CrowdRequest; plan: Plan; milliseconds: number }[];
}

/** Straight for the goal at top speed. */
function beeline(state: number[], goal: readonly number[], horizon: number): CrowdRequest['reference'] {
  const ahead = along(goal, state, -1);
  const share = (TOP_SPEED * PERIOD) / length(ahead);
  const states = Array.from({ length: horizon + 1 }, (_, stage) => along(state, ahead, Math.min(1, stage * share)));
  return { states, inputs: states.slice(1).map((next, k) => along([0, 0], along(next, states[k], -1), 1 / PERIOD)) };
}

/** Whether the robot touches a walker at any instant between two frames, with all moving in straight lines. */
export function touches(from: number[], to: number[], before: Frame, after: Frame): boolean {
  return before.some(([id, x, y, radius]) => {
    const start = along(from, [x, y], -1);
    const change = along(along(to, after.find((walker) => walker[0] === id)?.slice(1, 3) ?? [x, y], -1), start, -1);
    const nearest = Math.max(0, Math.min(1, -dot(start, change) / dot(change, change) || 0));
    return length(along(start, change, nearest)) < BODY + radius;
  });
}

/** Flies one episode. `errors` go with every walker, and `present` brings a request into the form that is timed. */
export function cross(
  episode: Episode,
  planner: Planner,
  errors: Rows[],
  present: (request: CrowdRequest) => PlanRequest,
): Crossing {
  const { frames, goal } = episode;
  const steps: Crossing['steps'] = [];
  const end = (ending: Crossing['ending']): Crossing => ({ ending, seconds: steps.length * PERIOD, steps });
  let state: number[] = episode.start;
  planner.reset();
  for (let step = 0; length(along(goal, state, -1)) > ARRIVAL; step++) {
    if (step * PERIOD >= MOST_SECONDS || step + 1 === frames.length) return end('late');
    const obstacles = frames[step]
      .filter(([, x, y, radius]) => length(along(state, [x, y], -1)) - radius - BODY <= SIGHT)
      .map((walker): Forecast => {
        const shape = { type: 'circle', radius: walker[3] } as const;
        return { shape, ...predict(episode, step, walker, errors.length), errors };
      });
    const request = { state, reference: beeline(state, goal, errors.length), obstacles };
    const given = present(request);
    const started = performance.now();
    const plan = planner.plan(given);
    steps.push({ request, plan, milliseconds: performance.now() - started });
    const next = along(state, plan.inputs[0], PERIOD);
    if (touches(state, next, frames[step], frames[step + 1])) return end('touched');
    state = next;
  }
  return end('arrived');
}
