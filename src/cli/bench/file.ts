import { statSync } from 'node:fs';
import { InputError } from '../../input/errors.js';
import { examplePath } from '../../io/examples.js';
import { readJson } from '../../io/json.js';
import { isRecord } from '../../io/json/check.js';
import { loadProblem } from '../../io/problem.js';
import { loadScenario } from '../../io/scenario.js';
import { inFile } from '../../io/stored.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import * as problems from '../../studies/bench/problem.js';
import * as scenarios from '../../studies/bench/scenario.js';
import type { Workload } from '../../studies/bench/workload.js';

/** A problem file, a scenario file, or the name of a built-in one. */
export function openWorkload(nameOrPath: string, overrides: Partial<PlannerOptions>): Workload {
  const path = examplePath(nameOrPath, ['scenarios', 'problems']);
  if (path === '-' || statSync(path, { throwIfNoEntry: false })?.isFIFO()) {
    throw new InputError(nameOrPath, 'a stream', 'a file, since each measurement reads it anew');
  }
  const value = readJson(path);
  if (!isRecord(value) || !('duration' in value || 'controller' in value)) {
    return problems.openWorkload(loadProblem(path), overrides);
  }
  const scenario = loadScenario(path);
  return inFile(path, () => scenarios.openWorkload(scenario, overrides));
}
