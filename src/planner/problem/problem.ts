import type { Solver } from '../../solvers/problem.js';
import { Budget } from './budget.js';
import { Clearances } from './clearances.js';
import { FeasibilityCheck } from './feasibility.js';
import type { Layout } from '../request/layout.js';
import { Limits } from './limits.js';
import { Objective } from './objective.js';
import { Penalty } from './penalty.js';
import type { PlanRequest } from '../request/request.js';
import { Prediction } from './prediction.js';
import { Scene } from '../request/scene.js';
import type { Settings } from '../request/settings.js';
import { TUNINGS, type Tuning } from './tuning.js';

/** The true, nonconvex problem of the present request: what a path costs, and what it must meet. */
export class PlanningProblem {
  readonly layout: Layout;
  readonly tuning: Tuning;
  readonly budget: Budget;
  readonly scene: Scene;
  readonly prediction: Prediction;
  readonly objective: Objective;
  readonly limits: Limits;
  readonly clearances: Clearances;
  readonly penalty: Penalty;
  readonly feasibility: FeasibilityCheck;

  constructor(
    readonly settings: Settings,
    readonly solver: Solver,
  ) {
    this.layout = settings.layout;
    this.tuning = TUNINGS[solver.backend];
    this.budget = new Budget(settings.options);
    this.scene = new Scene(settings);
    this.prediction = new Prediction(settings.dynamics, settings.weights, settings.layout);
    this.objective = new Objective(this.scene, this.prediction);
    this.limits = new Limits(settings, this.prediction, solver, this.tuning.equalityTolerance);
    this.clearances = new Clearances(this.scene);
    this.penalty = new Penalty(this.scene, this.prediction, this.limits, this.tuning.stiffness);
    this.feasibility = new FeasibilityCheck(
      this.scene,
      this.clearances,
      this.limits,
      this.penalty,
      this.objective.free,
    );
  }

  /** `lastInput` stands in for a `previousInput` that the request leaves out. */
  load(request: PlanRequest, lastInput: Float64Array | undefined): void {
    const { scene, budget } = this;
    budget.start();
    scene.read(request);
    this.limits.update(scene.rows, scene.previousInput ?? lastInput);
    this.clearances.update();
    budget.endPhase('read');
    this.objective.update();
  }
}
