// This compiles against the first release's declarations, and must go on compiling.
import {
  type Analysis,
  type Obstacle,
  type Plan,
  type PlanRequest,
  type Planner,
  type PlannerOptions,
  type SystemDescription,
  createController,
  createPlanner,
  lqr,
} from 'drp-l1ac';
import { type Problem, type SolveResult, createSolver } from 'drp-l1ac/solvers';

interface StampedPlan extends Plan {
  time: number;
}
export interface NamedAnalysis extends Analysis {
  name: string;
}
export interface Tracked extends Obstacle {
  track: number;
}
export interface Tuned extends PlannerOptions {
  label: string;
}
interface Robot extends SystemDescription {
  mass?: number;
}

const system: Robot = { A: [[0]], B: [[1]], position: [[1]] };
const described: SystemDescription = system;
export const drift = described.A;
const gain = lqr({ system: described, Q: 1, R: 1, samplePeriod: 0.01 });
export const controller = createController({ system: described, gain, samplePeriod: 0.01 });

const inner: Planner = await createPlanner({
  system,
  dt: 0.1,
  horizon: 5,
  cost: { Q: 1, R: 1 },
  risk: { beta: 0.05, radius: 0.04 },
});
const stamped: Planner = {
  ...inner,
  plan: (request: PlanRequest): StampedPlan => ({ ...inner.plan(request), time: 0 }),
};

const plan: Plan = stamped.plan({ state: [0], reference: { goal: [1] } });
export const overruled: Plan = { ...plan, status: 'failed' };
export const message: string | undefined = plan.diagnosis?.message;

const rows = { starts: [0, 1], columns: [0], values: [1] };
const problem: Problem = { variableCount: 1, rowCount: 1, quadratic: [1], rows, rowLower: [2], rowUpper: [3] };
export const result: SolveResult = (await createSolver('osqp')).solve(problem);
