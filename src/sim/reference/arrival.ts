import { runDistance } from '../../math/vector.js';
import type { Plan } from '../../planner/request/plan.js';
import type { Arrival } from '../result.js';
import type { Destination } from './lift.js';

/** By default a robot has arrived within this share of its way from the start, or within the planner's clearance. */
const WAY_SHARE = 0.02;

/** Tells whether a run ends at its goal. */
export class ArrivalWatch {
  private readonly tolerance: number;
  private since: number | null;

  constructor(
    private readonly goal: Destination,
    start: Float64Array,
    clearance: number,
  ) {
    const way = this.distanceFrom(start);
    this.tolerance = goal.tolerance ?? Math.max(WAY_SHARE * way, Math.min(clearance, way / 2 || clearance));
    this.since = way <= this.tolerance ? 0 : null;
  }

  /** `names` are those of the obstacles that the planner was shown. */
  after(time: number, position: Float64Array, plan: Plan, names: readonly (string | number)[]): Arrival {
    const goalDistance = this.distanceFrom(position);
    const arrived = goalDistance <= this.tolerance;
    this.since = arrived ? (this.since ?? time) : null;
    const blockedBy = arrived ? [] : (plan.blockedBy ?? []).map((key) => (typeof key === 'number' ? names[key] : key));
    return { arrived, arrivalTime: this.since, goalDistance, blockedBy };
  }

  private distanceFrom(position: Float64Array): number {
    return runDistance(position, 0, this.goal.position, 0, position.length);
  }
}
