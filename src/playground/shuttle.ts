import type { Moment, Point } from '../report/figures.js';
import { DT, FIRST_GOAL, HOME } from './arena.js';

/** In m/s. The wind or a wall may hold the robot short of its goal, so coming to rest counts as arriving. */
const RESTING_SPEED = 0.25;
/** Longer than a car takes to change direction. */
const RESTING_STEPS = 25;

/** The goal, and the one that the robot turns back to. */
export class Shuttle {
  goal = FIRST_GOAL;
  private nextGoal = HOME;
  private lastPosition: Point = HOME;
  private restingSteps = 0;

  turnAtRest({ position }: Moment): void {
    const speed = Math.hypot(...position.map((value, axis) => value - this.lastPosition[axis])) / DT;
    this.lastPosition = position;
    this.restingSteps = speed < RESTING_SPEED ? this.restingSteps + 1 : 0;
    if (this.restingSteps === RESTING_STEPS)
      [this.goal, this.nextGoal, this.restingSteps] = [this.nextGoal, this.goal, 0];
  }
}
