import type { Command } from 'commander';
import { loadProblem } from '../io/problem.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Plan, type Planner, isVerified } from '../planner/request/plan.js';
import { createPlanner } from '../planner/create.js';
import type { PlanRequest } from '../planner/request/request.js';
import { backendOption, encodingOption } from './options.js';
import { EXIT } from './output.js';

/** The flags that take the place of the file's own settings. */
export type ProblemFlags = Pick<PlannerOptions, 'backend' | 'encoding'> & { json?: boolean };

export function takeProblem(command: Command): Command {
  return command
    .argument('<file>', 'a problem file, a built-in name, or - for standard input')
    .addOption(backendOption())
    .addOption(encodingOption());
}

/** Reads a problem file, and lends its planner to `use`. */
export async function withProblem<Result>(
  path: string,
  flags: ProblemFlags,
  use: (planner: Planner, request: PlanRequest, options: PlannerOptions) => Result,
): Promise<Result> {
  const { planner: stored, request } = loadProblem(path);
  const { backend = stored.backend, encoding = stored.encoding } = flags;
  const planner = await createPlanner({ ...stored, backend, encoding });
  try {
    return use(planner, request, stored);
  } finally {
    planner.dispose();
  }
}

export function exitCodeOf(plan: Plan): number {
  return isVerified(plan) ? EXIT.success : EXIT.unsafe;
}
