import { dirname } from 'node:path';
import * as z from 'zod';
import type { OccupancyMap } from '../geometry/map/description.js';
import { mapOf } from '../geometry/map/map.js';
import { type PlannerOptions, storedPlannerSchema } from '../planner/request/options.js';
import { type PlanRequest, requestSchema } from '../planner/request/request.js';
import { examplePath } from './examples.js';
import { isRecord } from './json/check.js';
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

/** What makes the objects that JSON cannot hold, from what stands in their place. */
export interface Links {
  map(value: unknown, field: string): OccupancyMap;
}

/** From a map's cells or its ROS file, whose path starts from `folder`. */
export function openMap(value: unknown, folder: string, field: string): OccupancyMap {
  return mapOf(loadMapOptions(value, folder, field), field);
}

/** Turns a request from JSON into one for the library, in place. The planner checks the rest. */
export function linkRequest(request: unknown, links: Links): PlanRequest {
  if (isRecord(request) && request.map !== undefined) request.map = links.map(request.map, 'request.map');
  return request as PlanRequest;
}

export function loadProblem(nameOrPath: string): { planner: PlannerOptions; request: PlanRequest } {
  const path = examplePath(nameOrPath, ['problems']);
  const { planner, request } = readStored(path, PROBLEM_FORMAT);
  const links: Links = { map: (value, field) => openMap(value, dirname(path), field) };
  return { planner, request: inFile(path, () => linkRequest(request, links)) };
}
