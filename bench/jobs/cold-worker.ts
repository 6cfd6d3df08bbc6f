// Apart from the other jobs, so that nothing which the package imports has been loaded before it.
import type { PlannerOptions } from '../../src/planner/request/options.js';
import type { PlanRequest } from '../../src/planner/request/request.js';
import { loadLibrary } from '../product.js';
import type { Run } from '../results.js';
import { timePlan } from '../workloads/workload.js';
import { serve } from './serve.js';

async function coldStart(
  options: PlannerOptions,
  request: PlanRequest,
): Promise<Omit<Run['coldStarts'][number], 'configuration'>> {
  const started = performance.now();
  const { createPlanner } = await loadLibrary();
  const loaded = performance.now();
  const planner = await createPlanner(options);
  return {
    load: loaded - started,
    create: performance.now() - loaded,
    firstPlan: timePlan(planner, request).milliseconds,
  };
}

export const JOBS = { coldStart };

serve(JOBS);
