import { Plant } from '../check/plant.js';
import type { Rows } from '../check/problem.js';
import { SafetyCheck } from '../check/safety.js';
import { DT } from './robot.js';
import type { Scene, SceneRequest } from './scene.js';

function weighted(weights: readonly number[], values: readonly number[], targets: readonly number[] = []): number {
  return weights.reduce((sum, weight, i) => sum + weight * (values[i] - (targets[i] ?? 0)) ** 2, 0);
}

/** Drives the robot through a scene with the first input of each plan, whoever made it. */
export class ClosedLoop {
  /** The state at every step so far, the present one included. */
  readonly states: Rows;
  readonly plans: Rows[] = [];
  private readonly plant: Plant;

  constructor(readonly scene: Scene) {
    this.plant = new Plant(scene.model);
    this.states = [scene.reference(0)];
  }

  get step(): number {
    return this.plans.length;
  }

  get isOver(): boolean {
    return this.step === this.scene.steps;
  }

  request(isFresh: boolean = false): SceneRequest {
    return this.scene.request(this.step, this.states[this.step], isFresh);
  }

  advance(inputs: Rows): void {
    this.states.push(this.plant.next(this.states[this.step], inputs[0]));
    this.plans.push(inputs);
  }

  /** The stage costs of what was really flown. */
  cost(): number {
    const { Q, R } = this.scene.robot.cost;
    return this.plans.reduce(
      (sum, [input], step) =>
        sum +
        weighted(R, input, this.scene.feedforward) +
        weighted(Q, this.states[step + 1], this.scene.reference(step + 1)),
      0,
    );
  }

  /** Without this, a cost may be low only because a detour is still to come. */
  hasPassedAll(): boolean {
    return this.scene.movers.every((mover) => mover.position(this.step * DT, 0) < this.states[this.step][0]);
  }

  /** The independent check's verdict on each plan, given the robot's K x N x d sampled deviations. */
  verdicts(deviations: Rows[]): boolean[] {
    const check = new SafetyCheck(this.scene.model, () => deviations);
    return this.plans.map((inputs, step) => check.isSafe(this.scene.request(step, this.states[step]), inputs));
  }
}
