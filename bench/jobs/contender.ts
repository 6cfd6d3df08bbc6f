import type { PlannerOptions } from '../../src/planner/request/options.js';
import type { Rows } from '../check/problem.js';
import type { Family } from '../loops/scene.js';
import { BuiltInWorkload } from '../workloads/built-in.js';
import { fly, warmUp } from './measure.js';

const WARM_UP_SECONDS = 2.5;

/** One whole loop of our planner, as the peers fly it: the time of each step, and its plan for the common judge. */
export async function flyForComparison(
  family: Family,
  seed: number,
  options: Partial<PlannerOptions>,
): Promise<{ milliseconds: number; inputs: Rows }[]> {
  const workload = new BuiltInWorkload({ family }, options);
  await warmUp(workload, WARM_UP_SECONDS);
  const { steps } = await fly(workload, seed);
  return steps.map(({ milliseconds, plan }) => ({ milliseconds, inputs: plan.inputs }));
}
