// The library's calls, with numbers in place of the objects that they make.
import { createRequire } from 'node:module';
import { InputError } from '../input/errors.js';
import { checkKeys } from '../input/schema.js';
import { checkJson, dropAbsentKeys } from '../io/json/check.js';
import { createPlanner } from '../planner/create.js';
import { storedPlannerSchema } from '../planner/request/options.js';
import type { Planner } from '../planner/request/plan.js';
import { type PlanRequest, requestSchema } from '../planner/request/request.js';
import { Handles } from './handles.js';
import type { Methods, Params } from './rpc.js';

/** Each planner holds a solver's memory. */
const MOST_PLANNERS = 256;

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

  const requestOf = ({ request }: Params): PlanRequest => {
    dropAbsentKeys(requestSchema, request);
    return request as PlanRequest;
  };

  return {
    version: taking([], () => ({ version: createRequire(import.meta.url)('../../package.json').version })),

    // The stored form has no `wasm`, which could name something to fetch.
    createPlanner: (params) => planners.add(() => createPlanner(checkJson(storedPlannerSchema, params, 'planner'))),
    plan: onOneOf([planners], ['request'], (planner, params) => planner.plan(requestOf(params))),
    analyze: onOneOf([planners], ['request'], (planner, params) => planner.analyze(requestOf(params))),
    exportMps: onOneOf([planners], ['request'], (planner, params) => planner.exportMps(requestOf(params))),
    positionSamples: onOneOf([planners], ['count'], (planner, { count }) =>
      planner.positionSamples((count ?? undefined) as number | undefined),
    ),

    reset: onOneOf([planners], [], (planner) => planner.reset()),
    dispose: onOneOf<object>([planners], [], (_, params, handles) => handles.dispose(params[handles.kind])),
  };
}
