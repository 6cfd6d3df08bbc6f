import type { PlannerOptions } from '../../src/index.js';
import { warmUp } from '../../src/cli/bench/measure.js';
import { EFFORT } from '../../src/studies/bench/tuning.js';
import type { Step } from '../../src/studies/bench/workload.js';
import type { Rows } from '../check/problem.js';
import { type BuiltInSource, openWorkload } from '../loops/workload.js';
import { repeatIfQuick } from '../peers/repeat.js';

/** One whole loop of our planner, as the peers fly it: the time of each step, and its plan for the common judge. */
export async function flyForComparison(
  source: BuiltInSource,
  seed: number,
  options: Partial<PlannerOptions>,
): Promise<{ milliseconds: number; inputs: Rows }[]> {
  const workload = openWorkload(source, options);
  await warmUp(workload, EFFORT.warmUp);
  const { steps, milliseconds } = await repeatIfQuick(async () => {
    const flown: Step[] = [];
    for (const episode = await workload.start(seed); !episode.isOver;) flown.push(episode.step());
    return { steps: flown, milliseconds: flown.map((step) => step.milliseconds) };
  });
  return steps.map(({ plan }, step) => ({ milliseconds: milliseconds[step], inputs: plan.inputs }));
}
