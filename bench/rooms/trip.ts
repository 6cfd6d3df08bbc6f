import type { Plan, PlanRequest } from '../../src/index.js';
import { loadLibrary } from '../product.js';
import type { Box } from './contact.js';
import type { Robot } from './robots.js';

/** A start, and what the robot meets on its way. */
export interface Errand {
  readonly name: string;
  readonly robot: Robot;
  readonly start: readonly number[];
  /** Seconds. */
  readonly timeLimit: number;
  /** All of a request but the state. */
  requestAt(state: readonly number[]): Omit<PlanRequest, 'state'>;
  /** Metres from the body to the true world, or less. */
  gap(body: Box): number;
  hasArrived(state: readonly number[]): boolean;
}

export interface Trip {
  readonly name: string;
  readonly outcome: 'arrived' | 'touched' | 'late';
  readonly seconds: number;
  readonly leastGap: number;
  /** Of each plan. The first finds the route. */
  readonly milliseconds: number[];
  readonly unverified: number;
}

/** Contact is judged this often in a stage: at most a centimetre apart. */
const SUBSTEPS = 20;

function rungeKutta(robot: Robot, state: readonly number[], input: readonly number[], time: number): number[] {
  const slopes = [robot.rates(state, input)];
  for (const share of [0.5, 0.5, 1]) {
    const last = slopes[slopes.length - 1];
    slopes.push(
      robot.rates(
        state.map((x, i) => x + share * time * last[i]),
        input,
      ),
    );
  }
  return state.map((x, i) => x + (time * (slopes[0][i] + 2 * slopes[1][i] + 2 * slopes[2][i] + slopes[3][i])) / 6);
}

/** Drives an errand in closed loop. */
export async function drive(errand: Errand, onPlan?: (plan: Plan) => void): Promise<Trip> {
  const { name, robot } = errand;
  const planner = await (await loadLibrary()).createPlanner(robot.options);
  const step = robot.options.dt / SUBSTEPS;
  const milliseconds: number[] = [];
  let [state, input] = [errand.start, [] as number[]];
  let [ticks, leastGap, unverified] = [0, Infinity, 0];
  for (; leastGap > 0 && !errand.hasArrived(state) && ticks * step < errand.timeLimit; ticks++) {
    if (ticks % SUBSTEPS === 0) {
      const request = { state, ...errand.requestAt(state) };
      const started = performance.now();
      const plan = planner.plan(request);
      milliseconds.push(performance.now() - started);
      onPlan?.(plan);
      if (plan.diagnosis) unverified++;
      [input] = plan.inputs;
    }
    state = rungeKutta(robot, state, input, step);
    leastGap = Math.min(leastGap, errand.gap([state[0], state[1], state[2], robot.size[0] / 2, robot.size[1] / 2]));
  }
  planner.dispose();
  const outcome = !(leastGap > 0) ? 'touched' : errand.hasArrived(state) ? 'arrived' : 'late';
  return { name, outcome, seconds: ticks * step, leastGap, milliseconds, unverified };
}
