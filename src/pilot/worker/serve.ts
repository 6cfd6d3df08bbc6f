import { createPlanner } from '../../planner/create.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Planner } from '../../planner/request/plan.js';
import { type Call, type Reply, failureOf } from './messages.js';
import { Unpacker } from './packing.js';
import { listen, parentPort } from './port.js';

/**
 * Makes the worker that calls it the planner of the pilot that is given that worker. `own` are planner options that no
 * message can carry, such as a `system` of functions.
 */
export function servePlanner(own: Partial<PlannerOptions> = {}): void {
  const port = parentPort();
  const unpacker = new Unpacker();
  let planner: Planner;

  async function answer(call: Call): Promise<Reply> {
    if ('create' in call) {
      planner = await createPlanner({ ...call.create, ...own } as PlannerOptions);
      return {};
    }
    if (call.reset) planner.reset();
    return { plan: planner.plan(unpacker.unpack(call.plan)) };
  }

  listen<Call>(port, async (call) =>
    port.postMessage(await answer(call).catch((error) => ({ failure: failureOf(error) }))),
  );
}
