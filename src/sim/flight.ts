import { dot, norm } from '../math/vector.js';
import type { Pilot } from '../pilot/options.js';
import type { Contacts } from './contacts.js';
import type { Actuator } from './hardware/actuator.js';
import type { Sensor } from './hardware/sensor.js';
import type { Plant } from './plant.js';
import type { Outcome } from './result.js';
import type { Setup } from './setup.js';

/** A state of this size has diverged, and is still a number that the planner and the controller accept. */
export const OVERFLOW = 1e13;

export interface Robot {
  readonly sensor: Sensor;
  readonly actuator: Actuator;
  readonly plant: Plant;
  readonly contacts: Contacts;
}

/** Between two plans, the pilot flies the true system and every step is checked for collisions. */
export class Flight {
  /** What acted in the middle of the last planning period. */
  readonly input: Float64Array;
  private squares = 0;
  private samples = 0;

  constructor(
    private readonly setup: Setup,
    private readonly pilot: Pilot,
    private readonly robot: Robot,
    private readonly outcome: Outcome,
  ) {
    this.input = new Float64Array(setup.system.inputCount);
    robot.sensor.measure(robot.plant.state);
  }

  /** Flies the planning period that starts at `time`, and adds what happens to the outcome. */
  fly(time: number): void {
    const { pilot, outcome } = this;
    const { sensor, actuator, plant, contacts } = this.robot;
    const { holds, design } = this.setup;
    contacts.startPeriod();
    for (let hold = 0; hold < holds && !outcome.diverged; hold++) {
      const input = actuator.apply(pilot.step(sensor.reading));
      if (hold === holds >> 1) this.input.set(input);
      this.squares += dot(input, input);
      this.samples++;
      plant.step(time + hold * design.samplePeriod, input);
      if (pilot.saturated) outcome.saturatedSteps++;
      if (plant.exceeded) outcome.excessSteps++;
      if (plant.isUndefined || !(norm(plant.state) < OVERFLOW)) outcome.diverged = true;
      contacts.check(plant.state, (hold + 1) / holds);
      sensor.measure(plant.state);
    }
    outcome.collisions = contacts.collisions;
    outcome.inputRms = Math.sqrt(this.squares / this.samples);
  }
}
