// The pilot and the simulator load at their first call, which makes a first plan come a tenth sooner.
import type { WorkerPilotOptions } from './pilot/create.js';
import type { Pilot, PilotOptions, PilotPlan } from './pilot/options.js';
import type { RunResult } from './sim/result.js';
import type { Scenario } from './sim/scenario.js';
import type { SimulateOptions } from './sim/simulate.js';

/** An object with methods, such as a worker or a custom shape, may have state of its own. */
function isPlainData(value: object): boolean {
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  return Object.values(value).every((entry) => typeof entry !== 'function');
}

/** Lists and plain objects as they are now, since the caller may change them for its next call while code loads. */
function snapshot<Value>(value: Value, copies: Map<unknown, object> = new Map()): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Float64Array || value instanceof Float32Array) return value.slice() as Value;
  if (!Array.isArray(value) && !isPlainData(value)) return value;
  if (copies.has(value)) return copies.get(value) as Value;
  const copy = (Array.isArray(value) ? value.slice() : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key in copy) copy[key] = snapshot(copy[key], copies);
  return copy as Value;
}

/** The paper's whole loop: a planner, the controller that flies its plans, and with `uncertainty`, their certificates. */
export function createPilot(options: WorkerPilotOptions): Promise<Pilot<Promise<PilotPlan>>>;
export function createPilot(options: PilotOptions & { worker?: false }): Promise<Pilot>;
export async function createPilot(options: PilotOptions): Promise<Pilot | Pilot<Promise<PilotPlan>>> {
  const given = snapshot(options);
  return (await import('./pilot/create.js')).createPilot(given);
}

/** Flies one closed loop from start to end. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<RunResult> {
  const given = snapshot([scenario, options] as const);
  return (await import('./sim/simulate.js')).simulate(...given);
}
