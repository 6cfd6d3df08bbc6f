import '../planner/request/request.js';
import '../planner/request/plan.js';
import type { OccupancyMap } from '../geometry/map/description.js';
import type { MatrixLike, VectorLike } from '../math/read.js';

// The request's keys that the planner does not take yet.
declare module '../planner/request/request.js' {
  interface Obstacle {
    name?: string;
    angle?: number;
    radius?: VectorLike;
    beta?: number;
  }
  interface Reference {
    positions?: MatrixLike;
    speed?: number;
    shift?: { state?: VectorLike; input?: VectorLike };
  }
  interface PlanRequest {
    disturbance?: VectorLike;
    map?: OccupancyMap;
    parameters?: Record<string, number>;
  }
}
declare module '../planner/request/plan.js' {
  interface Plan {
    blockedBy?: (string | number)[];
    route?: number[][];
  }
}
