import type { Command } from 'commander';
import { InputError } from '../input/errors.js';
import { loadScenario } from '../io/scenario.js';
import type { Encoding } from '../planner/options.js';
import { createLoop } from '../sim/loop.js';
import type { Scenario } from '../sim/scenario.js';
import { readScenario } from '../sim/setup.js';
import { DEFAULT_SEED } from '../sim/simulate.js';
import type { Backend } from '../solvers/problem.js';
import { backendOption, encodingOption, seedOption } from './options.js';

export interface ScenarioOptions {
  seed: number;
  backend?: Backend;
  encoding?: Encoding;
}

export function addScenarioOptions(command: Command): Command {
  return command.addOption(seedOption().default(DEFAULT_SEED)).addOption(backendOption()).addOption(encodingOption());
}

/** Loads a scenario with the options applied, and checks all of it, the planner's part included, before any run. */
export async function openScenario(nameOrPath: string, { backend, encoding }: ScenarioOptions): Promise<Scenario> {
  const stored = loadScenario(nameOrPath);
  const scenario = {
    ...stored,
    planner: { ...stored.planner, ...(backend && { backend }), ...(encoding && { encoding }) },
  };
  try {
    (await createLoop(readScenario(scenario), { method: 'l1', seed: DEFAULT_SEED })).dispose();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${nameOrPath}: ${error.field}`, error.found, error.expected)
      : error;
  }
  return scenario;
}
