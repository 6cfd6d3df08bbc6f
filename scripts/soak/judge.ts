import { dot } from '../../bench/check/problem.js';
import { SafetyCheck } from '../../bench/check/safety.js';
import type { Plan, Planner } from '../../src/index.js';
import type { Options, SoakProblem } from './problem.js';

/** The share of a problem's own scale that the check's arithmetic may differ by. */
const ROUNDING = 1e-8;

function inputFault({ inputLimits = {}, dt }: Options, inputs: number[][], previous: number[] | undefined): boolean {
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

function isTooFast({ system, stateLimits }: Options, { states, inputs }: Plan): boolean {
  return inputs.some((input, stage) => {
    const change = system.A.map((row, i) => dot(row, states[stage + 1]) + dot(system.B[i], input));
    return (
      Math.hypot(...system.position.map((row) => dot(row, change))) > (1 + ROUNDING) * (stateLimits?.speed ?? Infinity)
    );
  });
}

function faultOf(
  { options, request }: SoakProblem,
  planner: Planner,
  plan: Plan,
  previous?: number[],
): string | undefined {
  if (![plan.cost, plan.inputs, plan.states, plan.margins].flat(2).every(Number.isFinite))
    return 'a number is not finite';
  if (inputFault(options, plan.inputs, previous)) return 'an input is outside its limits';
  if (plan.status === 'relaxed' || plan.status === 'failed') return plan.diagnosis ? undefined : 'no diagnosis';
  const check = new SafetyCheck(options, (count) => planner.positionSamples(count));
  const { obstacles, limits } = check.margins(request, plan.inputs);
  const size = Math.max(...plan.states.flat().map(Math.abs));
  const least = Math.min(limits, ...obstacles);
  if (least < -ROUNDING * size) return `called ${plan.status}, but violates a constraint by ${-least}`;
  return isTooFast(options, plan) ? `called ${plan.status}, but is too fast` : undefined;
}

/** Plans a problem cold, and then warm from where that plan leads. Returns the plans, and the first fault in them. */
export function judge(problem: SoakProblem, planner: Planner): { plans: Plan[]; fault?: string } {
  const cold = planner.plan(problem.request);
  const fault = faultOf(problem, planner, cold);
  if (fault) return { plans: [cold], fault };
  const request = { ...problem.request, state: cold.states[1] };
  const warm = planner.plan(request);
  return { plans: [cold, warm], fault: faultOf({ ...problem, request }, planner, warm, cold.inputs[0]) };
}
