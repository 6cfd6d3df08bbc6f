import type { PlannerOptions } from '../../src/index.js';
import { warmUp } from '../../src/cli/bench/measure.js';
import { EFFORT } from '../../src/studies/bench/tuning.js';
import type { Step } from '../../src/studies/bench/workload.js';
import type { Rows } from '../check/problem.js';
import { type BuiltInSource, openWorkload } from '../loops/workload.js';

/** One whole loop of our planner, as the peers fly it: the time of each step, and its plan for the common judge. */
export async function flyForComparison(
  source: BuiltInSource,
  seed: number,
  options: Partial<PlannerOptions>,
): Promise<{ milliseconds: number; inputs: Rows }[]> {
  const workload = openWorkload(source, options);
  await warmUp(workload, EFFORT.warmUp);
  const steps: Step[] = [];
  for (const episode = await workload.start(seed); !episode.isOver;) steps.push(episode.step());
  return steps.map(({ milliseconds, plan }) => ({ milliseconds, inputs: plan.inputs }));
}
