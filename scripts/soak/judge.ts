import { type AnyModel, type AnySituation, dot } from '../../bench/check/problem.js';
import { SafetyCheck } from '../../bench/check/safety.js';
import type { Plan, Planner } from '../../src/index.js';
import type { Limits, SoakProblem } from './problem.js';

/** The share of a problem's own scale that the check's arithmetic may differ by. */
const ROUNDING = 1e-8;

type Judged = AnyModel & Limits;

export interface Fault {
  kind: string;
  detail: string;
}

export interface Step {
  request: AnySituation;
  plan: Plan;
  /** In a closed loop, the fixed things that braking would have avoided. */
  avoidable?: number[];
}

export interface Outcome {
  steps: Step[];
  fault?: Fault;
  /** How a closed loop with no fault ended. */
  ending?: string;
}

function inputFault({ inputLimits = {}, dt }: Judged, inputs: number[][], previous: number[] | undefined): boolean {
  const { min, max, norm = Infinity, rate = Infinity, A = [], b = [] } = inputLimits;
  return inputs.some((input, stage) => {
    const before = inputs[stage - 1] ?? previous ?? input;
    const rounding = 1e-12 * (Math.hypot(...input) + Math.hypot(...before));
    return (
      input.some((entry, i) => entry < (min?.[i] ?? -Infinity) || entry > (max?.[i] ?? Infinity)) ||
      input.some((entry, i) => Math.abs(entry - before[i]) > rate * dt + rounding) ||
      Math.hypot(...input) > norm + rounding ||
      A.some((row, i) => dot(row, input) > b[i] + rounding)
    );
  });
}

function topSpeed({ system }: Judged, { states, inputs }: Plan): number {
  const speeds = inputs.map((input, stage) => {
    const state = states[stage + 1];
    if ('dynamics' in system) return Math.hypot(...system.position.map((i) => system.dynamics(state, input)[i]));
    const change = system.A.map((row, i) => dot(row, state) + dot(system.B[i], input));
    return Math.hypot(...system.position.map((row) => dot(row, change)));
  });
  return Math.max(...speeds);
}

export function faultOf(
  options: Judged,
  check: SafetyCheck,
  request: AnySituation,
  plan: Plan,
  previous?: number[],
): Fault | undefined {
  const fault = (kind: string, detail: string = ''): Fault => ({ kind, detail: `called ${plan.status}${detail}` });
  const numbers = [plan.cost, plan.inputs, plan.states, plan.margins].flat(2);
  if (!numbers.every(Number.isFinite)) return fault('a number is not finite');
  if (inputFault(options, plan.inputs, previous)) return fault('an input is outside its limits');
  if (plan.status === 'relaxed' || plan.status === 'failed') return plan.diagnosis ? undefined : fault('no diagnosis');
  const { obstacles, limits, contact } = check.margins(request, plan.inputs);
  if (contact)
    return fault('a safe plan touches', `, obstacle ${contact.obstacle} at stage ${contact.time / options.dt}`);
  const size = Math.max(...plan.states.flat().map(Math.abs));
  const least = Math.min(limits, ...obstacles);
  const broken = least === limits ? 'a limit' : `the margin of obstacle ${obstacles.indexOf(least)}`;
  if (least < -ROUNDING * size) return fault('a safe plan breaks a constraint', `, ${broken} by ${-least}`);
  const excess = topSpeed(options, plan) / (options.stateLimits?.speed ?? Infinity) - 1;
  return excess > ROUNDING ? fault('a safe plan is too fast', `, by a share of ${excess}`) : undefined;
}

/** Plans a problem cold, and then warm from where that plan leads. Returns the plans, and the first fault in them. */
export function judge({ options, request }: SoakProblem, planner: Planner): Outcome {
  const check = new SafetyCheck(options, (count) => planner.positionSamples(count));
  const cold = planner.plan(request);
  const fault = faultOf(options, check, request, cold);
  if (fault) return { steps: [{ request, plan: cold }], fault };
  const next = { ...request, state: cold.states[1], previousInput: cold.inputs[0] };
  const warm = planner.plan(next);
  return {
    steps: [
      { request, plan: cold },
      { request: next, plan: warm },
    ],
    fault: faultOf(options, check, next, warm, cold.inputs[0]),
  };
}
