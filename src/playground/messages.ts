/** What the page and its worker say to each other. The page asks for one step at a time. */

import type { Moment, Point } from '../report/figures.js';
import type { Backend } from '../solvers/problem.js';

export type Vehicle = 'mass' | 'car';

/** A change in any of these takes a new planner or controller. */
export interface Tuning {
  vehicle: Vehicle;
  beta: number;
  radius: number;
  backend: Backend;
  l1: boolean;
}

export interface StepRequest {
  tuning: Tuning;
  /** The acceleration that the planner is not told of, in m/s². */
  wind: Point;
  goal: Point;
  /** Obstacles that the user has put somewhere, by index. */
  moves: Map<number, Point>;
  /** Points of walls that the user has drawn, after any clearing. */
  walls: Point[];
  clearWalls: boolean;
  restart: boolean;
}

export interface Step {
  moment: Moment;
  /** As the planner itself reports it. */
  backend: Backend;
  planMs: number;
  /** L1's estimate of the wind. */
  estimate: Point;
  collisions: number;
  /** Whether walls leave no route to the goal. */
  isBlocked: boolean;
}

export type Reply = Step | { error: string };
