import { withRoom } from '../../math/vector.js';
import type { Cloud } from '../../risk/cloud.js';
import type { PlanningProblem } from '../problem/problem.js';
import { REACTIVE_STEPS, SWERVE } from './tuning.js';

/** Per obstacle: where it is expected next and its motion, in the plane, and the steps for which it counts as reactive. */
const RECORD = 5;
/** In place of those steps. */
const NEW = -1;

/** Recognizes obstacles from one call to the next by where they were expected, since their order may change. */
export class ObstacleHistory {
  hasReactive = false;
  private records = new Float64Array(0);
  private earlier = new Float64Array(0);
  private count = 0;

  constructor(private readonly problem: Pick<PlanningProblem, 'scene'>) {}

  isNew(obstacle: number): boolean {
    return this.records[RECORD * obstacle + 4] === NEW;
  }

  /** Whether it has swerved of late, as another robot does that is avoiding this one. */
  isReactive(obstacle: number): boolean {
    return this.records[RECORD * obstacle + 4] > 0;
  }

  watch(): void {
    const { clouds } = this.problem.scene;
    const earlier = this.records;
    const records = (this.records = withRoom(this.earlier, RECORD * clouds.length));
    this.earlier = earlier;
    this.hasReactive = false;
    for (let obstacle = 0, at = 0; obstacle < clouds.length; obstacle++, at += RECORD) {
      const cloud = clouds[obstacle];
      const y = cloud.measure.dimension > 1 ? cloud.centre(1, 1) : 0;
      records[at] = cloud.centre(1, 0);
      records[at + 1] = y;
      records[at + 2] = cloud.motion(1, 0);
      records[at + 3] = cloud.motion(1, 1);
      const change = this.match(cloud, obstacle);
      const swerves = change.motion > (SWERVE * cloud.thresholds[1]) / cloud.stages + cloud.width(1) && !cloud.isFixed;
      records[at + 4] = change.at < 0 ? NEW : swerves ? REACTIVE_STEPS : Math.max(0, earlier[change.at + 4] - 1);
      this.hasReactive ||= records[at + 4] > 0;
    }
    this.count = clouds.length;
  }

  /** The earlier record that fits, from the obstacle's own index on, and by how much the motion has changed since. */
  private match(cloud: Cloud, obstacle: number): { at: number; motion: number } {
    const { records, earlier, count } = this;
    const own = RECORD * obstacle;
    const slack = this.problem.scene.unitLength + cloud.width(1);
    for (let i = 0; i < count; i++) {
      const at = RECORD * ((obstacle + i) % count);
      const motion = Math.sqrt((records[own + 2] - earlier[at + 2]) ** 2 + (records[own + 3] - earlier[at + 3]) ** 2);
      const x = records[own] - records[own + 2] - earlier[at];
      const y = records[own + 1] - records[own + 3] - earlier[at + 1];
      if (Math.sqrt(x * x + y * y) < Math.min(motion, 2 * cloud.pace) + slack) return { at, motion };
    }
    return { at: -1, motion: 0 };
  }
}
