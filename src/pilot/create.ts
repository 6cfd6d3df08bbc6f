import * as z from 'zod';
import { parse } from '../input/schema.js';
import { createPlanner } from '../planner/create.js';
import type { Planner, Verdict } from '../planner/request/plan.js';
import type { PlanRequest } from '../planner/request/request.js';
import { type Pilot, type PilotOptions, type PilotPlan, pilotSchema } from './options.js';
import { type Circumstances, PilotCore } from './pilot.js';
import type { PlannerWorker } from './worker/port.js';
import { WorkerPilot } from './worker/worker-pilot.js';

export interface WorkerPilotOptions extends PilotOptions {
  /** Runs the planner in another thread: a new one, or your own, whose file calls `servePlanner`. */
  worker: true | PlannerWorker;
}

const isWorker = (value: unknown): boolean =>
  typeof value === 'boolean' || typeof (value as PlannerWorker | null)?.postMessage === 'function';

const schema = pilotSchema.extend({
  worker: z.custom<PlannerWorker | boolean>(isWorker, 'true, false or a Worker').optional(),
});

/** A pilot whose planner runs in the caller's thread. */
export class LocalPilot extends PilotCore implements Pilot {
  planner!: Planner<Verdict>;
  /** As the planner last got it. */
  request?: PlanRequest;

  /** `options` have passed their schema. */
  static async create(options: PilotOptions, circumstances?: Circumstances): Promise<LocalPilot> {
    const pilot = new LocalPilot(options, circumstances);
    pilot.planner = await createPlanner(pilot.plannerOptions);
    return pilot;
  }

  plan(request: PlanRequest): PilotPlan {
    const order = this.prepare(request);
    try {
      const plan = this.planner.plan(order.request);
      this.request = order.request;
      return this.accept(order, plan);
    } catch (error) {
      order.withdraw?.();
      throw error;
    }
  }

  override reset(): void {
    super.reset();
    this.planner.reset();
  }

  dispose(): void {
    this.planner.dispose();
  }
}

/** The paper's whole loop: a planner, the controller that flies its plans, and with `uncertainty`, their certificates. */
export function createPilot(options: WorkerPilotOptions): Promise<Pilot<Promise<PilotPlan>>>;
export function createPilot(options: PilotOptions & { worker?: false }): Promise<Pilot>;
export async function createPilot(given: PilotOptions): Promise<Pilot | Pilot<Promise<PilotPlan>>> {
  const { worker, ...options } = parse(schema, given, '');
  return worker ? WorkerPilot.create(options, worker) : LocalPilot.create(options);
}
