import { dirname } from 'node:path';
import * as z from 'zod';
import type { OccupancyMap } from '../geometry/map/description.js';
import { mapOf } from '../geometry/map/map.js';
import { type PlannerOptions, storedPlannerSchema } from '../planner/request/options.js';
import { type PlanRequest, requestSchema } from '../planner/request/request.js';
import { examplePath } from './examples.js';
import { loadMapOptions, mapFileSchema } from './map/read.js';
import { inFile, readStored } from './stored.js';

const VERSION = 1;

/** The two arguments of the library's main calls: `createPlanner(file.planner)` and `planner.plan(file.request)`. */
export const PROBLEM_FORMAT = {
  kind: 'a problem file',
  version: VERSION,
  schema: z.strictObject({
    version: z.literal(VERSION),
    planner: storedPlannerSchema,
    request: requestSchema.extend({ map: mapFileSchema.optional() }),
  }),
};

/** From a map's cells or its ROS file, whose path starts from `folder`. */
export function openMap(value: unknown, folder: string, field: string): OccupancyMap {
  return mapOf(loadMapOptions(value, folder, field), field);
}

export function loadProblem(nameOrPath: string): { planner: PlannerOptions; request: PlanRequest } {
  const path = examplePath(nameOrPath, ['problems']);
  const { planner, request } = readStored(path, PROBLEM_FORMAT);
  const { map, ...rest } = request;
  if (map === undefined) return { planner, request: rest };
  return { planner, request: { ...rest, map: inFile(path, () => openMap(map, dirname(path), 'request.map')) } };
}
