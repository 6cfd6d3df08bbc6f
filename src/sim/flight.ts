import { type Controller, createController } from '../control/controller.js';
import { addApplied, applyInto } from '../math/products.js';
import { copyInto, norm } from '../math/vector.js';
import type { MovingObstacle } from './obstacle.js';
import type { Plant } from './plant.js';
import type { Outcome } from './result.js';
import type { Setup } from './setup.js';

/** A state of this size has diverged, and is still a number that the planner and the controller accept. */
export const OVERFLOW = 1e13;

/** The fast loop: between two plans, the controller flies the true system and every step is checked for collisions. */
export class Flight {
  readonly controller: Controller;
  readonly position: Float64Array;
  /** Over the last planning period. */
  leastClearance = Infinity;
  private readonly tracked: Float64Array;
  private readonly nextTracked: Float64Array;
  /** Per obstacle, whether the robot is inside it. */
  private readonly inside: Uint8Array;
  private readonly robotRadius: number;
  private readonly followsFlow: boolean;

  constructor(
    private readonly setup: Setup,
    withL1: boolean,
    private readonly plant: Plant,
    private readonly obstacles: readonly MovingObstacle[],
    private readonly outcome: Outcome,
  ) {
    const { controller, system, planner, scenario } = setup;
    this.controller = createController({ ...controller, l1: withL1 ? controller.l1 : undefined });
    this.position = new Float64Array(system.dimension);
    this.tracked = new Float64Array(system.stateCount);
    this.nextTracked = new Float64Array(system.stateCount);
    this.inside = new Uint8Array(obstacles.length);
    this.robotRadius = planner.robotRadius ?? 0;
    this.followsFlow = scenario.controller.tracking !== 'hold';
    applyInto(system.position, plant.state, this.position);
  }

  /** Flies the planning period that starts at `time`, and adds what happens to the outcome. */
  fly(time: number, plannedInput: Float64Array): void {
    const { plant, controller, tracked, nextTracked, outcome } = this;
    const { holds, design, system } = this.setup;
    copyInto(plant.state, tracked);
    this.leastClearance = Infinity;
    for (let hold = 0; hold < holds && !outcome.diverged; hold++) {
      plant.step(time + hold * design.samplePeriod, controller.step(plant.state, tracked, plannedInput));
      if (controller.saturated) outcome.saturatedSteps++;
      if (plant.exceeded) outcome.excessSteps++;
      if (!(norm(plant.state) < OVERFLOW)) outcome.diverged = true;
      applyInto(system.position, plant.state, this.position);
      this.checkCollisions((hold + 1) / holds);
      if (!this.followsFlow) continue;
      applyInto(design.sampled.A, tracked, nextTracked);
      addApplied(design.sampled.B, plannedInput, nextTracked);
      copyInto(nextTracked, tracked);
    }
  }

  private checkCollisions(share: number): void {
    const { obstacles, inside } = this;
    for (let i = 0; i < obstacles.length; i++) {
      const clearance = obstacles[i].distance(this.position, share) - this.robotRadius;
      // Obstacles are closed sets, so touching counts.
      if (clearance <= 0 && inside[i] === 0) this.outcome.collisions++;
      inside[i] = clearance <= 0 ? 1 : 0;
      if (clearance < this.leastClearance) this.leastClearance = clearance;
    }
  }
}
