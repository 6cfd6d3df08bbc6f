export { InputError } from './input/errors.js';
export { SolverUnavailableError } from './solvers/errors.js';
export type { Backend } from './solvers/problem.js';
export type { MatrixLike, VectorLike } from './math/read.js';
export type { SystemDescription } from './model/system.js';
export type { CustomShape, ShapeDescription } from './geometry/description.js';

export { createPlanner } from './planner/planner.js';
export type { Encoding, PlannerOptions } from './planner/options.js';
export type { CostTerm, LinearRow, Obstacle, PlanRequest, Reference } from './planner/request.js';
export type { Analysis, Diagnosis, Plan, PlanStats, PlanStatus, Planner, Violation } from './planner/plan.js';

export { createRiskConstraint, epigraphBlock } from './planner/embedding.js';
export type { EpigraphBlock, EpigraphOptions, RiskConstraint, RiskConstraintOptions } from './planner/embedding.js';

export { createController } from './control/controller.js';
export type { Controller, ControllerOptions } from './control/controller.js';
export { lqr } from './control/lqr.js';
export type { LqrOptions } from './control/lqr.js';
export type { AdaptiveState, DesignDescription } from './model/design.js';

export { systemRadius } from './risk/system-radius.js';
export type { SystemRadiusOptions } from './risk/system-radius.js';
export type { UncertaintyBounds } from './risk/uncertainty-bounds.js';
export { worstCaseProbability } from './planner/worst-case.js';
export { obstacleRadius } from './risk/obstacle-radius.js';
export type { ObstacleRadius, ObstacleRadiusOptions } from './risk/obstacle-radius.js';

export { simulate } from './sim/simulate.js';
export type { SimulateOptions } from './sim/simulate.js';
export type { Scenario } from './sim/scenario.js';
export type { Method, RunResult, Trace } from './sim/result.js';
