import { dirname } from 'node:path';
import { storedSystemSchema } from '../model/system.js';
import { SCENARIO_VERSION, type Scenario, scenarioSchema } from '../sim/scenario.js';
import { examplePath } from './examples.js';
import { loadMapOptions, mapFileSchema } from './map/read.js';
import { inFile, readStored } from './stored.js';

const schema = scenarioSchema.extend({ system: storedSystemSchema, map: mapFileSchema.optional() });

export const SCENARIO_FORMAT = { kind: 'a scenario file', version: SCENARIO_VERSION, schema };

/** A map's file is read into the scenario, so that results and shards need no other file. */
export function loadScenario(nameOrPath: string): Scenario {
  const path = examplePath(nameOrPath, ['scenarios']);
  const { map, ...scenario } = readStored(path, SCENARIO_FORMAT);
  if (map === undefined) return scenario;
  const options = inFile(path, () => loadMapOptions(map, dirname(path), 'map'));
  // JSON has no typed arrays.
  const rows =
    Array.isArray(options.cells) &&
    options.cells.map((row) => (ArrayBuffer.isView(row) ? Array.from(row as Int8Array) : row));
  return { ...scenario, map: rows ? { ...options, cells: rows } : options };
}
