import { parse } from '../input/schema.js';
import { createPlanner } from '../planner/create.js';
import type { Planner } from '../planner/request/plan.js';
import type { PlanRequest } from '../planner/request/request.js';
import { type Pilot, type PilotOptions, type PilotPlan, pilotSchema } from './options.js';
import { type Circumstances, PilotCore } from './pilot.js';

/** A pilot whose planner runs in the caller's thread. */
export class LocalPilot extends PilotCore implements Pilot {
  planner!: Planner;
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
export async function createPilot(options: PilotOptions): Promise<Pilot> {
  return LocalPilot.create(parse(pilotSchema, options, ''));
}
