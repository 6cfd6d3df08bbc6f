import type { Solver } from '../solvers/problem.js';
import { Budget } from './budget.js';
import { Clearances } from './clearances.js';
import { Inspection } from './inspection.js';
import type { Layout } from './layout.js';
import { Limits } from './limits.js';
import { Objective } from './objective.js';
import { Penalty } from './penalty.js';
import type { PlanRequest } from './request.js';
import { Response } from './response.js';
import { Scene } from './scene.js';
import type { Settings } from './settings.js';
import { TUNINGS, type Tuning } from './tuning.js';

/** The true, nonconvex problem of the present request: what a path costs, and what it must meet. */
export class Model {
  readonly layout: Layout;
  readonly tuning: Tuning;
  readonly budget: Budget;
  readonly scene: Scene;
  readonly response: Response;
  readonly objective: Objective;
  readonly limits: Limits;
  readonly clearances: Clearances;
  readonly penalty: Penalty;
  readonly inspection: Inspection;

  constructor(
    readonly settings: Settings,
    readonly solver: Solver,
  ) {
    this.layout = settings.layout;
    this.tuning = TUNINGS[solver.backend];
    this.budget = new Budget(settings.options);
    this.scene = new Scene(settings);
    this.response = new Response(settings);
    this.objective = new Objective(this.scene, this.response);
    this.limits = new Limits(settings, this.response, solver, this.tuning.equalityTolerance);
    this.clearances = new Clearances(this.scene);
    this.penalty = new Penalty(this.scene, this.response, this.limits, this.tuning.stiffness);
    this.inspection = new Inspection(this.scene, this.clearances, this.limits, this.penalty, this.objective.free);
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
