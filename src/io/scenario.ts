import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../input/errors.js';
import { SCENARIO_VERSION, type Scenario, scenarioSchema } from '../sim/scenario.js';
import { readStored } from './stored.js';

export const SCENARIO_FORMAT = { kind: 'a scenario file', version: SCENARIO_VERSION, schema: scenarioSchema };

const BUILT_IN_FOLDER = fileURLToPath(new URL('../../examples/scenarios/', import.meta.url));

export function builtInScenarioNames(): string[] {
  const files = readdirSync(BUILT_IN_FOLDER).filter((file) => file.endsWith('.json'));
  return files.map((file) => basename(file, '.json')).sort();
}

/** The file of a built-in scenario, or the path itself. A built-in name wins, so `./circle` names a user's file. */
export function scenarioPath(nameOrPath: string): string {
  const names = builtInScenarioNames();
  if (names.includes(nameOrPath)) return join(BUILT_IN_FOLDER, `${nameOrPath}.json`);
  const isPath = nameOrPath === '-' || /[./\\]/.test(nameOrPath);
  if (isPath || (existsSync(nameOrPath) && !statSync(nameOrPath).isDirectory())) return nameOrPath;
  throw new InputError(
    nameOrPath || '""',
    'no such file or built-in scenario',
    `a file, or one of ${names.join(', ')}`,
  );
}

export function loadScenario(nameOrPath: string): Scenario {
  return readStored(scenarioPath(nameOrPath), SCENARIO_FORMAT);
}
