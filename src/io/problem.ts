import * as z from 'zod';
import { type PlannerOptions, storedPlannerSchema } from '../planner/request/options.js';
import { type PlanRequest, requestSchema } from '../planner/request/request.js';
import { examplePath } from './examples.js';
import { readStored } from './stored.js';

const VERSION = 1;

/** The two arguments of the library's main calls: `createPlanner(file.planner)` and `planner.plan(file.request)`. */
export const PROBLEM_FORMAT = {
  kind: 'a problem file',
  version: VERSION,
  schema: z.strictObject({ version: z.literal(VERSION), planner: storedPlannerSchema, request: requestSchema }),
};

export function loadProblem(nameOrPath: string): { planner: PlannerOptions; request: PlanRequest } {
  return readStored(examplePath(nameOrPath, ['problems']), PROBLEM_FORMAT);
}
