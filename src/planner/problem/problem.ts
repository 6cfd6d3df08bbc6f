import type { Solver } from '../../solvers/problem.js';
import { Budget } from './budget.js';
import { Clearances } from './clearances.js';
import { FeasibilityCheck } from './feasibility.js';
import type { Layout, Path } from '../request/layout.js';
import { Limits } from './limits.js';
import { Objective } from './objective.js';
import { Penalty } from './penalty.js';
import type { PlanRequest } from '../request/request.js';
import { Prediction } from './prediction.js';
import { RobotSpread } from './robot-spread.js';
import { Rollout } from './rollout.js';
import { Scene } from '../request/scene.js';
import type { Settings } from '../request/settings.js';
import type { Steer } from '../request/target.js';
import { NONLINEAR_STIFFNESS, TUNINGS, type Tuning } from './tuning.js';

/** The true, nonconvex problem of the present request: what a path costs, and what it must meet. */
export class PlanningProblem {
  readonly layout: Layout;
  readonly isLinear: boolean;
  readonly tuning: Tuning;
  readonly budget: Budget;
  readonly scene: Scene;
  readonly prediction: Prediction;
  readonly objective: Objective;
  readonly limits: Limits;
  readonly rollout: Rollout;
  readonly clearances: Clearances;
  readonly penalty: Penalty;
  readonly feasibility: FeasibilityCheck;
  private readonly spread: RobotSpread;

  constructor(
    readonly settings: Settings,
    readonly solver: Solver,
  ) {
    this.layout = settings.layout;
    this.isLinear = settings.dynamics.isLinear;
    this.tuning = TUNINGS[solver.backend];
    this.budget = new Budget(settings.options);
    const scene = (this.scene = new Scene(settings));
    const prediction = (this.prediction = new Prediction(settings));
    const limits = (this.limits = new Limits(scene, prediction, solver, this.tuning.equalityTolerance));
    this.spread = new RobotSpread(scene, prediction);
    this.objective = new Objective(scene, prediction);
    this.rollout = new Rollout(scene, prediction, limits);
    this.clearances = new Clearances(scene);
    this.penalty = new Penalty(
      scene,
      limits,
      Math.min(this.tuning.stiffness, this.isLinear ? Infinity : NONLINEAR_STIFFNESS),
    );
    this.feasibility = new FeasibilityCheck(scene, this.clearances, limits, this.penalty, this.objective.free);
  }

  /** The `last` plan's first input stands in for a `previousInput` that the request leaves out. */
  load(request: PlanRequest, last: Path | undefined, lastInput: Float64Array | undefined, steer: Steer): void {
    const { scene, budget, limits } = this;
    budget.start();
    scene.readRobot(request);
    scene.checkModel(limits.inputs.smallest);
    this.spread.restart(last);
    scene.readTask(request, steer);
    limits.update(scene.rows, scene.previousInput ?? lastInput);
    this.clearances.update();
    budget.endPhase('read');
    this.objective.update();
  }

  /** Propagates the robot's noise along a path. False if that changes too little to count, as with any linear model. */
  spreadAlong(path: Path, { obstacles, map }: PlanRequest): boolean {
    if (!this.spread.follow(path)) return false;
    this.scene.readObstacles(obstacles, map);
    this.clearances.update();
    return true;
  }
}
