import type { Clearances } from './clearances.js';
import type { Path } from '../request/layout.js';
import { type Limit, NormLimit } from '../request/limit.js';
import type { Limits } from './limits.js';
import type { Penalty } from './penalty.js';
import type { Scene } from '../request/scene.js';
import { ROUGH_MARGIN, ROUGH_NORM, SETTLING } from './tuning.js';

/** The most important thing that a path fails at, from best to worst. The first two are safe. */
export const Grade = { clear: 0, shortOfBackoff: 1, shortOfMargin: 2, breakingLimits: 3, touching: 4 } as const;
export type Grade = (typeof Grade)[keyof typeof Grade];

/** Obstacles that a branch of the search has not yet chosen a side for. */
export type Ignored = ReadonlySet<number> | undefined;

/** A place where a path touches an obstacle, or between two stages, comes nearer than it may. */
export interface Crossing {
  readonly obstacle: number;
  /** The interval ends at this stage. */
  readonly stage: number;
  readonly isContact: boolean;
  /** The clearance that the path must stay above, and one that it has at `share` of the interval, at `pose`. */
  readonly level: number;
  readonly clearance: number;
  readonly share: number;
  readonly pose: Float64Array;
  /** Seconds from the measured state. */
  readonly time: number;
  /** The measured state itself is too near, which no plan can help. */
  readonly isGiven: boolean;
}

/** What is wrong with a path, by the true constraints. Each `check` overwrites the last. */
export class FeasibilityCheck {
  grade: Grade = Grade.clear;
  /** The weighted squares of what is missing from the margins, without and with the back-off. */
  violation = 0;
  shortfall = 0;
  /** The weighted squares by which limits are broken. */
  excess = 0;
  /** Over the obstacles that are touched: the speed at the first contact, over its time. */
  harm = 0;
  /** Whether the first stage violates a constraint. */
  isTooLate = false;
  /** Obstacle and stage, by turns, wherever the path is too near at a stage. */
  readonly pairs: number[] = [];
  pairsLength = 0;
  readonly crossings: Crossing[] = [];
  readonly brokenLimits: Limit[] = [];
  /** Per kind of crossing, of the obstacle in hand: its level, while the path has not yet got away from a near start. */
  private readonly lowered = [NaN, NaN];
  private hasTouched = false;

  constructor(
    private readonly scene: Scene,
    private readonly clearances: Clearances,
    private readonly limits: Limits,
    private readonly penalty: Penalty,
    private readonly free: Path,
  ) {}

  /** Whether all that an input could mend is in order. */
  get isMet(): boolean {
    return this.pairsLength === 0 && this.brokenLimits.length === 0 && this.crossings.every(({ isGiven }) => isGiven);
  }

  /** A rough check lets small violations of the margins and of norms pass. It is for ranking, and proves nothing. */
  check(path: Path, ignored: Ignored, isRough: boolean = false, isEstimate: boolean = false): void {
    this.clearances.follow(path, isEstimate);
    this.checkStages(ignored, isRough ? ROUGH_MARGIN : 0, false);
    this.checkIntervals(ignored);
    this.checkLimits(path, isRough ? ROUGH_NORM : 0);
  }

  /** Whether nothing is wrong. If something is, the rest of the check is left undone. */
  isClear(path: Path): boolean {
    this.clearances.follow(path);
    this.checkStages(undefined, 0, true);
    if (this.grade === Grade.clear) this.checkLimits(path, 0);
    if (this.grade === Grade.clear) this.checkIntervals(undefined);
    return this.grade === Grade.clear;
  }

  private checkStages(ignored: Ignored, leniency: number, stopsEarly: boolean): void {
    this.grade = Grade.clear;
    this.isTooLate = false;
    this.violation = this.shortfall = this.excess = this.harm = this.pairsLength = 0;
    if (this.crossings.length > 0) this.crossings.length = 0;
    if (this.brokenLimits.length > 0) this.brokenLimits.length = 0;
    const { clearances } = this;
    const { backoffs } = clearances;
    for (let obstacle = 0; obstacle < this.scene.clouds.length; obstacle++) {
      if (ignored?.has(obstacle)) continue;
      const { thresholds } = this.scene.clouds[obstacle];
      const row = clearances.along(obstacle);
      for (let stage = 1; stage < row.length; stage++) {
        const missing = thresholds[stage] - row[stage];
        if (missing + backoffs[stage] <= leniency * thresholds[stage]) continue;
        this.pairs[this.pairsLength++] = obstacle;
        this.pairs[this.pairsLength++] = stage;
        this.miss(missing, backoffs[stage], stage);
        this.worsen(missing <= 0 ? Grade.shortOfBackoff : Grade.shortOfMargin, stage);
      }
      if (stopsEarly && this.pairsLength > 0) return;
    }
  }

  private checkIntervals(ignored: Ignored): void {
    const { clearances, scene } = this;
    const { betweenStages } = scene.settings;
    for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++) {
      if (ignored?.has(obstacle)) continue;
      const { thresholds } = scene.clouds[obstacle];
      this.hasTouched = false;
      for (let last = 0, stage; (stage = clearances.nextClose(obstacle, last + 1)) < thresholds.length; last = stage) {
        if (last === 0 || stage > last + 1) this.lowered[0] = this.lowered[1] = NaN;
        const level = betweenStages === 'risk' ? thresholds[stage] : 0;
        const first = clearances.openSweep(obstacle, stage);
        if (level > 0) this.checkLevel(obstacle, stage, first, level);
        this.checkLevel(obstacle, stage, first, 0);
      }
    }
  }

  /** A path that starts below a level is asked to get no lower, until it has risen above. */
  private checkLevel(obstacle: number, stage: number, first: number, level: number): void {
    const { lowered, clearances, scene } = this;
    const { sweep } = clearances;
    const isContact = level === 0;
    const isSwept = scene.settings.betweenStages !== 'ignore';
    const kind = Number(isContact);
    if (first > level) lowered[kind] = NaN;
    else if (stage === 1) {
      lowered[kind] = first - SETTLING * scene.clouds[obstacle].thresholds[1];
      if (isSwept && sweep.reaches(level, 0)) this.cross(obstacle, stage, isContact, level, true);
    }
    const held = Number.isNaN(lowered[kind]) ? level : lowered[kind];
    if (isSwept ? sweep.reaches(held, clearances.bow(stage)) : sweep.endsAt(held)) {
      this.cross(obstacle, stage, isContact, held, false);
    }
  }

  private cross(obstacle: number, stage: number, isContact: boolean, level: number, isGiven: boolean): void {
    const { witness, entry, speed } = this.clearances.sweep;
    const { clearance, share } = witness;
    const { dt } = this.scene.settings.dynamics;
    const time = (stage - 1 + entry) * dt;
    this.crossings.push({
      obstacle,
      stage,
      isContact,
      level,
      clearance,
      share,
      pose: witness.pose.slice(),
      time,
      isGiven,
    });
    this.worsen(isContact && !isGiven ? Grade.touching : Grade.shortOfMargin, stage);
    if (isGiven) return;
    if (!isContact) this.miss(level - clearance, 0, stage);
    else if (!this.hasTouched) this.harm += speed / (time + dt);
    this.hasTouched ||= isContact;
  }

  private checkLimits(path: Path, leniency: number): void {
    const { limits, brokenLimits } = this;
    for (let i = 0; i < limits.all.length; i++) {
      const limit = limits.all[i];
      const excess = limit.excess(path);
      if (excess <= 0 || (limit instanceof NormLimit && excess <= leniency * limit.upper)) continue;
      if (excess <= limits.allowance(limit, path, this.free)) continue;
      brokenLimits.push(limit);
      this.excess += (excess / this.penalty.limitUnit(limit)) ** 2;
      this.worsen(Grade.breakingLimits, limit.label.stage);
    }
  }

  private miss(metres: number, backoff: number, stage: number): void {
    const unit = this.penalty.obstacleUnit(stage);
    this.shortfall += (Math.max(0, metres + backoff) / unit) ** 2;
    this.violation += (Math.max(0, metres) / unit) ** 2;
  }

  private worsen(grade: Grade, stage: number): void {
    if (grade > Grade.shortOfBackoff && stage <= 1) this.isTooLate = true;
    if (grade > this.grade) this.grade = grade;
  }
}
