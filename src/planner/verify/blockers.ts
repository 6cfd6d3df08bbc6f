import { runDistance } from '../../math/vector.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { LAST_PART, PRESSED } from './tuning.js';

type Surroundings = Pick<PlanningProblem, 'layout' | 'scene' | 'clearances'>;

/** Whether the path stays in one place beside the obstacle over the last part of the horizon. */
export function endsStalled({ clearances, layout, scene }: Surroundings, obstacle: number, path: Path): boolean {
  const { horizon, dimension } = layout;
  const cloud = scene.clouds[obstacle];
  const earlier = Math.floor((1 - LAST_PART) * horizon);
  let square = 0;
  for (let i = 0; i < dimension; i++) {
    const moved = path[layout.position(horizon) + i] - path[layout.position(earlier) + i];
    square += (moved - cloud.centre(horizon, i) + cloud.centre(earlier, i)) ** 2;
  }
  return Math.sqrt(square) < clearances.wanted(obstacle, horizon);
}

/** Whether a path ends stalled where going round would help. It does not, if the obstacle stands on the destination. */
export function isStuck(problem: Surroundings, obstacle: number, path: Path): boolean {
  const { layout, scene } = problem;
  if (!endsStalled(problem, obstacle, path)) return false;
  const pose = path.slice(layout.position(layout.horizon), layout.rates(layout.horizon));
  pose.set(scene.destination);
  return scene.clouds[obstacle].clearance(layout.horizon, pose, 0) > 0;
}

/** The obstacles that a path ends stalled against, with its destination on their side. */
export function findBlockers(problem: Surroundings, path: Path, margins: readonly number[][]): (string | number)[] {
  const { layout, scene, clearances } = problem;
  const { horizon, dimension } = layout;
  const { destination, clouds } = scene;
  const end = layout.position(horizon);
  const blockers: (string | number)[] = [];
  for (let obstacle = 0; obstacle < clouds.length; obstacle++) {
    const cloud = clouds[obstacle];
    const near = PRESSED * cloud.thresholds[horizon];
    if (margins[obstacle][horizon - 1] > near + clearances.backoffs[horizon] || !endsStalled(problem, obstacle, path))
      continue;
    const normal = new Float64Array(layout.poseSize);
    cloud.meanDistance(horizon, path, end, normal);
    const depth = destination.reduce((sum, entry, i) => sum + normal[i] * (path[end + i] - entry), 0);
    if (depth > 0 && runDistance(path, end, destination, 0, dimension) > near) blockers.push(cloud.label);
  }
  return blockers;
}
