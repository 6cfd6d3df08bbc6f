// The library's calls, with numbers in place of the objects that they make.
import { createRequire } from 'node:module';
import * as z from 'zod';
import type { OccupancyMap } from '../geometry/map/description.js';
import { InputError, describe } from '../input/errors.js';
import { asList } from '../input/fields.js';
import { checkKeys, parse } from '../input/schema.js';
import { checkJson, dropAbsentKeys, isRecord } from '../io/json/check.js';
import { PROBLEM_FORMAT, openMap } from '../io/problem.js';
import type { MatrixLike, VectorLike } from '../math/read.js';
import { createPilot } from '../pilot/create.js';
import { type Pilot, pilotSchema } from '../pilot/options.js';
import { createPlanner } from '../planner/create.js';
import { type ForecastErrors, createErrors } from '../planner/request/forecast-errors.js';
import { storedPlannerSchema } from '../planner/request/options.js';
import type { Planner } from '../planner/request/plan.js';
import type { SamplesLike } from '../planner/request/read-samples.js';
import type { PlanRequest } from '../planner/request/request.js';
import { Handles } from './handles.js';
import { packPlan } from './packed.js';
import type { Methods, Params } from './rpc.js';

/** Each planner holds a solver's memory. */
const MOST_PLANNERS = 256;
const MOST_OTHERS = 10_000;
// The stored form has no `wasm`, which could name something to fetch.
const PILOT = pilotSchema.extend({ planner: storedPlannerSchema });
const SWITCH = z.boolean().nullish();

type Method = Methods[string];

function taking(keys: readonly string[], method: Method): Method {
  return (params) => {
    checkKeys(params, 'params', keys);
    return method(params);
  };
}

/** A method that serves several kinds of object, of which `params` names one. */
function onOneOf<Value extends object>(
  kinds: readonly Pick<Handles<Value>, 'kind' | 'get' | 'dispose'>[],
  keys: readonly string[],
  act: (value: Value, params: Params, handles: (typeof kinds)[number]) => unknown,
): Method {
  const names = kinds.map(({ kind }) => kind);
  return taking([...names, ...keys], (params) => {
    const named = kinds.length === 1 ? kinds : kinds.filter(({ kind }) => params[kind] !== undefined);
    if (named.length === 1) return act(named[0].get(params[named[0].kind]), params, named[0]);
    const found = named.map(({ kind }) => kind).join(' and ') || 'nothing';
    throw new InputError('params', found, `one of ${names.join(', ')}`);
  });
}

export function createMethods(): Methods {
  const planners = new Handles<Planner>('planner', 'createPlanner', MOST_PLANNERS);
  const pilots = new Handles<Pilot>('pilot', 'createPilot', MOST_PLANNERS);
  const maps = new Handles<OccupancyMap>('map', 'createMap', MOST_OTHERS);
  const errors = new Handles<ForecastErrors>('errors', 'createErrors', MOST_OTHERS);

  /** Puts the objects in the place of their numbers. The planner checks the rest. */
  const requestOf = ({ request }: Params): PlanRequest => {
    if (!isRecord(request)) throw new InputError('request', describe(request), 'an object');
    dropAbsentKeys(PROBLEM_FORMAT.schema.shape.request, request);
    const { map, obstacles } = request;
    if (typeof map === 'number') request.map = maps.get(map, 'request.map');
    else if (map !== undefined) request.map = openMap(map, '.', 'request.map');
    asList(obstacles).forEach((obstacle, i) => {
      if (!isRecord(obstacle) || typeof obstacle.errors !== 'number') return;
      obstacle.errors = errors.get(obstacle.errors, `request.obstacles[${i}].errors`);
    });
    return request as unknown as PlanRequest;
  };

  return {
    version: taking([], () => ({ version: createRequire(import.meta.url)('../../package.json').version })),

    createPlanner: (params) => planners.add(() => createPlanner(checkJson(storedPlannerSchema, params, 'planner'))),
    plan: onOneOf<Planner | Pilot>([planners, pilots], ['request', 'packed'], (planner, params) => {
      const isPacked = parse(SWITCH, params.packed, 'packed');
      const plan = planner.plan(requestOf(params));
      return isPacked ? packPlan(plan) : plan;
    }),
    analyze: onOneOf([planners], ['request'], (planner, params) => planner.analyze(requestOf(params))),
    exportMps: onOneOf([planners], ['request'], (planner, params) => planner.exportMps(requestOf(params))),
    positionSamples: onOneOf([planners], ['count'], (planner, { count }) =>
      planner.positionSamples((count ?? undefined) as number | undefined),
    ),

    createPilot: (params) => pilots.add(() => createPilot(checkJson(PILOT, params, ''))),
    step: onOneOf([pilots], ['state'], (pilot, { state }) => {
      const input = Array.from(pilot.step(state as VectorLike));
      return { input, mode: pilot.mode, saturated: pilot.saturated };
    }),
    disturbance: onOneOf([pilots], [], (pilot) => pilot.disturbance()),

    createErrors: taking(['errors'], (params) => errors.add(() => createErrors(params.errors as SamplesLike))),

    createMap: (params) => maps.add(() => openMap(params, '.', 'map')),
    mark: onOneOf([maps], ['points'], (map, { points }) => map.mark(points as MatrixLike)),
    scan: onOneOf([maps], ['sensor', 'hits', 'misses'], (map, { sensor, hits, misses }) =>
      map.scan(sensor as VectorLike, hits as MatrixLike, (misses ?? undefined) as MatrixLike | undefined),
    ),
    distance: onOneOf([maps], ['point'], (map, { point }) => map.distance(point as VectorLike)),

    reset: onOneOf<Planner | Pilot>([planners, pilots], [], (planner) => planner.reset()),
    dispose: onOneOf<object>([planners, pilots, maps, errors], [], (_, params, handles) =>
      handles.dispose(params[handles.kind]),
    ),
  };
}
