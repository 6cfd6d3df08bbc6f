import { runDistance } from '../math/vector.js';
import type { Clearances } from './clearances.js';
import type { Path } from './layout.js';
import type { Limit } from './limit.js';
import type { Limits } from './limits.js';
import type { Penalty } from './penalty.js';
import type { Scene } from './scene.js';

/** From best to worst. All but the last meet every constraint. */
export const Grade = { clear: 0, shortOfBackoff: 1, jumping: 2, violating: 3 } as const;
export type Grade = (typeof Grade)[keyof typeof Grade];

/** Obstacles that a branch of the search has not yet chosen a side for. */
export type Ignored = ReadonlySet<number> | undefined;

/** What is wrong with a path, by the true constraints. Each `inspect` overwrites the last. */
export class Inspection {
  grade: Grade = Grade.clear;
  /** The weighted squares of the violations, without and with the back-off. */
  violation = 0;
  shortfall = 0;
  /** Whether the first stage violates a constraint. */
  isTooLate = false;
  /** Obstacle and stage, by turns, wherever the path is too near or jumps through. */
  readonly pairs: number[] = [];
  pairsLength = 0;
  readonly brokenLimits: Limit[] = [];
  private readonly steps: Float64Array;

  constructor(
    private readonly scene: Scene,
    private readonly clearances: Clearances,
    private readonly limits: Limits,
    private readonly penalty: Penalty,
    private readonly free: Path,
  ) {
    this.steps = new Float64Array(scene.settings.layout.horizon + 1);
  }

  /** With `stopsEarly`, only whether the grade is `clear` can be relied on. */
  inspect(path: Path, ignored: Ignored, stopsEarly: boolean = false): Grade {
    const { layout } = this.scene.settings;
    this.grade = Grade.clear;
    this.isTooLate = false;
    this.violation = this.shortfall = this.pairsLength = 0;
    this.inspectLimits(path);
    for (let stage = 1, at = layout.position(1); stage <= layout.horizon; stage++, at += layout.stride) {
      this.steps[stage] = runDistance(path, at, path, at - layout.stride, layout.dimension);
    }
    for (let obstacle = 0; obstacle < this.scene.clouds.length; obstacle++) {
      if (stopsEarly && this.grade !== Grade.clear) break;
      if (!ignored?.has(obstacle)) this.inspectObstacle(obstacle, path, stopsEarly);
    }
    return this.grade;
  }

  /** Sets `brokenLimits`. */
  inspectLimits(path: Path): void {
    const { limits, brokenLimits } = this;
    if (brokenLimits.length > 0) brokenLimits.length = 0;
    for (let i = 0; i < limits.all.length; i++) {
      const limit = limits.all[i];
      const excess = limit.excess(path);
      if (excess <= 0 || excess <= limits.allowance(limit, path, this.free)) continue;
      brokenLimits.push(limit);
      const weighted = (excess / this.penalty.limitUnit(limit)) ** 2;
      this.violation += weighted;
      this.shortfall += weighted;
      this.grade = Grade.violating;
      if (limit.label.stage <= 1) this.isTooLate = true;
    }
  }

  private inspectObstacle(obstacle: number, path: Path, stopsEarly: boolean): void {
    const { clearances, steps } = this;
    const { wanted, thresholds } = clearances;
    const pace = clearances.paces[obstacle];
    let before = 0;
    for (let stage = 1; stage < steps.length; stage++) {
      const clearance = clearances.upTo(obstacle, stage, path, wanted[stage]);
      if (!(clearance >= wanted[stage])) {
        const unit = this.penalty.obstacleUnit;
        this.shortfall += ((wanted[stage] - clearance) / unit) ** 2;
        this.violation += (Math.max(0, thresholds[stage] - clearance) / unit) ** 2;
        this.record(obstacle, stage, clearance >= thresholds[stage] ? Grade.shortOfBackoff : Grade.violating);
        if (stopsEarly) return;
      } else if (before + clearance < steps[stage] + pace && clearances.jumps(obstacle, stage, path)) {
        if (stage > 1) this.record(obstacle, stage - 1, Grade.jumping);
        this.record(obstacle, stage, Grade.jumping);
      }
      before = clearance;
    }
  }

  private record(obstacle: number, stage: number, grade: Grade): void {
    this.pairs[this.pairsLength++] = obstacle;
    this.pairs[this.pairsLength++] = stage;
    if (grade === Grade.violating && stage === 1) this.isTooLate = true;
    if (grade > this.grade) this.grade = grade;
  }
}
