import * as z from 'zod';
import { storedPlannerSchema } from '../planner/request/options.js';
import { requestSchema } from '../planner/request/request.js';

const VERSION = 1;

/** The two arguments of the library's main calls: `createPlanner(file.planner)` and `planner.plan(file.request)`. */
export const PROBLEM_FORMAT = {
  kind: 'a problem file',
  version: VERSION,
  schema: z.strictObject({ version: z.literal(VERSION), planner: storedPlannerSchema, request: requestSchema }),
};
