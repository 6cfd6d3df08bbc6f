export { InputError } from './input/errors.js';
export { SolverUnavailableError } from './solvers/errors.js';
export type { Backend } from './solvers/problem.js';
export type { MatrixLike, VectorLike } from './math/read.js';
export type { LinearDescription as SystemDescription } from './model/linear-description.js';
export type { NamedDescription, NonlinearDescription } from './model/nonlinear/description.js';
export type { CustomShape, ShapeDescription } from './geometry/description.js';
export { createMap } from './geometry/map/map.js';
export type { MapOptions, OccupancyMap } from './geometry/map/description.js';

export { createPlanner } from './planner/create.js';
export { createErrors } from './planner/request/forecast-errors.js';
export type { ForecastErrors } from './planner/request/forecast-errors.js';
export type { Encoding, PlannerOptions } from './planner/request/options.js';
export type { CostTerm, LinearRow, Obstacle, PlanRequest, Reference } from './planner/request/request.js';
export type {
  Analysis,
  Diagnosis,
  Plan,
  PlanStats,
  PlanStatus,
  Planner,
  Verdict,
  Violation,
} from './planner/request/plan.js';

export { createRiskConstraint, epigraphBlock } from './planner/embedding/constraint.js';
export type {
  EpigraphBlock,
  EpigraphOptions,
  RiskConstraint,
  RiskConstraintOptions,
} from './planner/embedding/constraint.js';

export { createController } from './control/controller.js';
export type { Controller, ControllerOptions } from './control/controller.js';
export { lqr } from './control/lqr.js';
export type { LqrOptions } from './control/lqr.js';
export type { AdaptiveState, DesignDescription } from './model/design.js';

export { createPilot } from './on-demand.js';
export type { WorkerPilotOptions } from './pilot/create.js';
export { servePlanner } from './pilot/worker/serve.js';
export type { Pilot, PilotController, PilotMode, PilotOptions, PilotPlan } from './pilot/options.js';

export { systemRadius } from './certificate/system/system-radius.js';
export type { SystemRadiusOptions } from './certificate/system/system-radius.js';
export type { UncertaintyBounds } from './certificate/system/uncertainty-bounds.js';
export { worstCaseProbability } from './planner/embedding/worst-case.js';
export { obstacleRadius } from './certificate/obstacle/obstacle-radius.js';
export type { ObstacleRadius, ObstacleRadiusOptions } from './certificate/obstacle/obstacle-radius.js';
export { calibrate } from './studies/calibrate/calibrate.js';
export type { Calibration, CalibrationOptions } from './studies/calibrate/calibrate.js';

export { simulate } from './on-demand.js';
export type { SimulateOptions } from './sim/simulate.js';
export type { Scenario } from './sim/scenario.js';
export type { Method, RunResult, Trace } from './sim/result.js';
