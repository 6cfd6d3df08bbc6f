import { SCENARIO_VERSION, type Scenario, scenarioSchema } from '../sim/scenario.js';
import { exampleNames, examplePath } from './examples.js';
import { readStored } from './stored.js';

export const SCENARIO_FORMAT = { kind: 'a scenario file', version: SCENARIO_VERSION, schema: scenarioSchema };

export function loadScenario(nameOrPath: string): Scenario {
  return readStored(examplePath(nameOrPath, ['scenarios']), SCENARIO_FORMAT);
}

export function builtInScenarioNames(): string[] {
  return exampleNames('scenarios');
}

export function scenarioPath(nameOrPath: string): string {
  return examplePath(nameOrPath, ['scenarios']);
}
