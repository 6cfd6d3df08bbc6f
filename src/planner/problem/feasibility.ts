import type { Clearances } from './clearances.js';
import type { Path } from '../request/layout.js';
import type { Limit } from '../request/limit.js';
import type { Limits } from './limits.js';
import type { Penalty } from './penalty.js';
import type { Scene } from '../request/scene.js';

/** From best to worst. All but the last meet every constraint. */
export const Grade = { clear: 0, shortOfBackoff: 1, jumping: 2, violating: 3 } as const;
export type Grade = (typeof Grade)[keyof typeof Grade];

/** Obstacles that a branch of the search has not yet chosen a side for. */
export type Ignored = ReadonlySet<number> | undefined;

/** What is wrong with a path, by the true constraints. Each `check` overwrites the last. */
export class FeasibilityCheck {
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

  constructor(
    private readonly scene: Scene,
    private readonly clearances: Clearances,
    private readonly limits: Limits,
    private readonly penalty: Penalty,
    private readonly free: Path,
  ) {}

  check(path: Path, ignored: Ignored): void {
    this.checkObstacles(path, ignored);
    this.checkLimits(path);
  }

  /** Whether nothing is wrong. If something is, the rest of the check is left undone. */
  isClear(path: Path): boolean {
    this.checkObstacles(path, undefined, true);
    if (this.grade === Grade.clear) this.checkLimits(path);
    return this.grade === Grade.clear;
  }

  /** Starts over, and sets `pairs`. */
  checkObstacles(path: Path, ignored: Ignored, stopsEarly: boolean = false): void {
    this.grade = Grade.clear;
    this.isTooLate = false;
    this.violation = this.shortfall = this.pairsLength = 0;
    this.clearances.follow(path);
    for (let obstacle = 0; obstacle < this.scene.clouds.length; obstacle++) {
      if (!ignored?.has(obstacle)) this.checkObstacle(obstacle);
      if (stopsEarly && this.pairsLength > 0) return;
    }
  }

  /** Sets `brokenLimits`. */
  checkLimits(path: Path): void {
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

  private checkObstacle(obstacle: number): void {
    const { clearances } = this;
    const { wanted, thresholds } = clearances;
    const row = clearances.along(obstacle);
    for (let stage = 1; stage < row.length; stage++) {
      const clearance = row[stage];
      if (!(clearance >= wanted[stage])) {
        const unit = this.penalty.obstacleUnit;
        this.shortfall += ((wanted[stage] - clearance) / unit) ** 2;
        this.violation += (Math.max(0, thresholds[stage] - clearance) / unit) ** 2;
        this.record(obstacle, stage, clearance >= thresholds[stage] ? Grade.shortOfBackoff : Grade.violating);
      } else if (clearances.jumpsAt(obstacle, stage, row)) {
        if (stage > 1) this.record(obstacle, stage - 1, Grade.jumping);
        this.record(obstacle, stage, Grade.jumping);
      }
    }
  }

  private record(obstacle: number, stage: number, grade: Grade): void {
    this.pairs[this.pairsLength++] = obstacle;
    this.pairs[this.pairsLength++] = stage;
    if (grade === Grade.violating && stage === 1) this.isTooLate = true;
    if (grade > this.grade) this.grade = grade;
  }
}
