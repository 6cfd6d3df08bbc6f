import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import type { ObstacleHistory } from './obstacle-history.js';
import { KEEP_RIGHT, TURNS_ASIDE } from './tuning.js';

/** Where a straight path comes nearest to an obstacle, and how far to the right it passes, in units of what it needs. */
interface Approach {
  readonly obstacle: number;
  readonly stage: number;
  readonly rightward: number;
}

/**
 * How to pass an obstacle that swerves, as another robot does that is avoiding this one. If each took the side that the
 * other's forecast leaves free, they would swap sides in step. So both go by what they see alike: the side on which their
 * present velocities would take them past each other, and on a near tie, the right.
 */
export class Convention {
  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'clearances'>,
    private readonly history: ObstacleHistory,
  ) {}

  /**
   * The anchors, with the reactive obstacles passed as on a straight way: the robot's present one, after the least turn to
   * the proper side that clears them all. Nothing if it is heading for none. Its motion is the `last` plan's first step.
   */
  apply(anchors: Anchors, last: Path): Anchors | undefined {
    const { layout, scene } = this.problem;
    if (!this.history.hasReactive || layout.dimension < 2) return undefined;
    const reactive: number[] = [];
    for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++)
      if (this.history.isReactive(obstacle)) reactive.push(obstacle);
    const [x, y] = [0, 1].map((axis) => last[layout.position(1) + axis] - last[layout.position(0) + axis]);
    const conflictsOf = (step: readonly number[]): Approach[] =>
      reactive.map((obstacle) => this.approach(obstacle, step)).filter(({ rightward }) => Math.abs(rightward) < 1);
    const conflicts = conflictsOf([x, y]).sort((first, second) => first.stage - second.stage);
    if (conflicts.length === 0) return undefined;
    const side = conflicts[0].rightward > -KEEP_RIGHT ? 1 : -1;
    const step = TURNS_ASIDE.map((turn) => {
      const [cos, sin] = [Math.cos(turn), side * Math.sin(turn)];
      return [x * cos + y * sin, y * cos - x * sin];
    }).find((turned) => conflictsOf(turned).length === 0);
    if (!step) return undefined;
    const way = anchors.base.slice();
    for (let stage = 1; stage <= layout.horizon; stage++) {
      step.forEach((entry, axis) => (way[layout.position(stage) + axis] = scene.pose[axis] + stage * entry));
    }
    const moved = new Map([...(anchors.moved ?? []), ...reactive.map((obstacle): [number, Path] => [obstacle, way])]);
    return { base: anchors.base, moved, pinned: new Map(conflicts.map(({ obstacle, stage }) => [obstacle, stage])) };
  }

  private approach(obstacle: number, step: readonly number[]): Approach {
    const { layout, scene, clearances } = this.problem;
    const cloud = scene.clouds[obstacle];
    const [x, y] = step.map((_, axis) => scene.pose[axis] - cloud.centre(0, axis));
    const [dx, dy] = step.map((entry, axis) => entry - cloud.motion(1, axis));
    const pace = Math.hypot(dx, dy);
    const stage = Math.min(Math.round(-(x * dx + y * dy) / pace ** 2), layout.horizon);
    if (!(stage >= 1)) return { obstacle, stage, rightward: Infinity };
    const centre = scene.pose.map((entry, axis) => (axis < 2 ? cloud.centre(stage, axis) : entry));
    const needed = clearances.wanted(obstacle, stage) + cloud.spreads[stage - 1] - cloud.meanDistance(stage, centre, 0);
    const miss = Math.hypot(x + stage * dx, y + stage * dy);
    return { obstacle, stage, rightward: needed > 0 ? (x * dy < y * dx ? -miss : miss) / needed : Infinity };
  }
}
