import type { Command } from 'commander';
import { loadScenario } from '../io/scenario.js';
import { locateError } from '../io/stored.js';
import { DEFAULT_SEED } from '../math/random.js';
import type { Encoding } from '../planner/request/options.js';
import { createLoop } from '../sim/loop.js';
import type { Scenario } from '../sim/scenario.js';
import { readScenario } from '../sim/setup.js';
import type { Backend } from '../solvers/problem.js';
import { backendOption, encodingOption, seedOption } from './options.js';

export interface ScenarioOptions {
  seed: number;
  backend?: Backend;
  encoding?: Encoding;
}

export function addScenarioOptions(command: Command): Command {
  return command.addOption(seedOption()).addOption(backendOption()).addOption(encodingOption());
}

/**
 * Loads a scenario with the options applied, and checks all of it, the planner's part included, before any run.
 * The result names its backend, so that a fallback is announced once, and shards that differ in it do not merge.
 */
export async function openScenario(nameOrPath: string, options: ScenarioOptions): Promise<Scenario> {
  const scenario = loadScenario(nameOrPath);
  const { backend = scenario.planner.backend, encoding = scenario.planner.encoding } = options;
  try {
    const loop = await createLoop(readScenario(scenario), {
      method: 'l1',
      seed: DEFAULT_SEED,
      planner: { backend, encoding },
    });
    const planner = { ...scenario.planner, backend: loop.planner.backend, encoding: loop.planner.encoding };
    loop.dispose();
    return { ...scenario, planner };
  } catch (error) {
    throw locateError(error, nameOrPath);
  }
}
