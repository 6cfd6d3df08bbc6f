import { copyRun } from '../../math/vector.js';
import { type Candidate, compareSafety, judge } from '../problem/candidate.js';
import { Grade } from '../problem/feasibility.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import type { ObstacleCloud } from '../request/obstacle-cloud.js';
import { BrakingLaw } from './braking-law.js';
import {
  AT_REST,
  ESCAPE_STAGES,
  FIRMNESSES,
  MOST_BRAKING_STAGES,
  MOST_REVERSALS,
  ROOM_TO_STOP,
  STEADY_STAGES,
  TRACING_STEP,
} from './tuning.js';

/** A firm law saturates, and a model with lags then overshoots, so there are gentler ones too. */
const LAWS = FIRMNESSES.flatMap((firmness) => [true, false].map((isStraight) => ({ firmness, isStraight })));

/** The plan that needs no solver, and the check that a plan leaves room for it. */
export class Braking {
  private readonly laws: BrakingLaw[] = [];
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly point: Float64Array;
  private readonly input: Float64Array;

  constructor(private readonly problem: PlanningProblem) {
    const { poseSize, inputCount } = problem.layout;
    [this.from, this.to, this.point, this.input] = [poseSize, poseSize, poseSize, inputCount].map(
      (size) => new Float64Array(size),
    );
  }

  /** Of the laws that touch nothing, or else do the least harm, the one that stops in the shortest way. */
  plan(): Candidate {
    const stops = LAWS.map((_, rung) => this.pathOf(rung)).sort((first, second) => first.length - second.length || 0);
    let best = this.judged(stops[0].path);
    for (let i = 1; i < stops.length && best.grade === Grade.touching; i++) {
      const other = stops[i].length === stops[i - 1].length ? best : this.judged(stops[i].path);
      if (compareSafety(other, best) < 0) best = other;
    }
    return best;
  }

  /**
   * A braking plan, if a path takes the robot to where it can no longer stop short of something fixed, while braking now
   * still would. That happens when stopping takes longer than the horizon. A vehicle that must straighten first
   * follows an `earlier` plan, which left room to stop, for a few stages more.
   */
  ifOverdue(path: Path, earlier: () => Path[]): Candidate | undefined {
    const { layout, scene } = this.problem;
    if (!scene.clouds.some((cloud) => cloud.isFixed)) return undefined;
    const fixed = scene.clouds.filter((cloud) => cloud.isFixed);
    let later = 0;
    for (let rung = 0; rung < LAWS.length; rung++) {
      for (const share of ESCAPE_STAGES) {
        const stage = Math.max(1, Math.round(share * layout.horizon));
        const room = this.roomToStop(rung, path, stage, fixed);
        // To stop in the way of something that moves is no way out.
        const mayBeHit = room > later && stage < layout.horizon && fixed.length < scene.clouds.length;
        if (mayBeHit && this.judged(this.pathOf(rung, path.slice(), stage).path).grade === Grade.touching) continue;
        later = Math.max(later, room);
        if (later >= 1) return undefined;
      }
    }
    const rooms = LAWS.map((_, rung) => this.roomToStop(rung, path, 0, fixed));
    const most = Math.max(...rooms);
    for (const lead of most < 1 ? earlier() : []) {
      for (let stage = 1; stage < layout.horizon; stage++) {
        const rung = [0, 1].find((each) => this.roomToStop(each, lead, stage, fixed) >= 1);
        if (rung === undefined) continue;
        const stop = this.judged(this.pathOf(rung, lead, stage).path);
        if (stop.grade < Grade.touching) return stop;
        break;
      }
    }
    const stop = most > later ? this.judged(this.pathOf(rooms.indexOf(most)).path) : undefined;
    return stop && stop.grade < Grade.touching ? stop : undefined;
  }

  /** Brakes from a stage of `path` on, in place. */
  private pathOf(
    rung: number,
    path: Path = this.problem.layout.newPath(),
    first: number = 0,
  ): { path: Path; length: number } {
    const { layout, rollout } = this.problem;
    const law = this.start(rung, path, first);
    let length = 0;
    for (let stage = first; stage < layout.horizon; stage++) {
      // Late motion counts more, as it goes on past the horizon.
      length += law.step(stage) * (layout.horizon + stage);
      copyRun(path, layout.input(stage), law.input, 0, layout.inputCount);
    }
    return { path: rollout.run(path, false), length: Number.isNaN(length) ? Infinity : length };
  }

  private judged(path: Path): Candidate {
    return { ...judge(this.problem, path), isBraking: true };
  }

  private start(rung: number, path: Path, stage: number): BrakingLaw {
    const { input, problem } = this;
    const { layout, limits, scene } = problem;
    const law = (this.laws[rung] ??= new BrakingLaw(problem, LAWS[rung].firmness, LAWS[rung].isStraight));
    if (stage > 0) copyRun(input, 0, path, layout.input(stage - 1), input.length);
    if (stage > 0) law.start(path, layout.state(stage), input);
    else law.start(scene.state, 0, limits.previousInput ?? limits.appliedInput);
    return law;
  }

  /** The least clearance when braking from a stage, as a share of what is enough, and at most 1. */
  private roomToStop(rung: number, path: Path, first: number, fixed: readonly ObstacleCloud[]): number {
    const { from, to, point } = this;
    const { layout, rollout, clearances, scene } = this.problem;
    const law = this.start(rung, path, first);
    const shortest = TRACING_STEP * scene.unitLength;
    let least = 1;
    // How much farther the robot can go before it could come too near.
    let free = 0;
    rollout.writePose(law.state, to);
    for (let stage = first, pace = 0, since = 0; stage < MOST_BRAKING_STAGES; stage++) {
      const moved = law.step(stage);
      copyRun(from, 0, to, 0, to.length);
      const length = clearances.sweep.travel(from, 0, rollout.writePose(law.state, to), 0);
      while (free < length) {
        for (let i = 0; i < point.length; i++) point[i] = from[i] + (free / length) * (to[i] - from[i]);
        let room = Infinity;
        for (const cloud of fixed) {
          const at = Math.min(stage + 1, layout.horizon);
          const enough = ROOM_TO_STOP * cloud.thresholds[at];
          const bound = cloud.meanDistance(at, point, 0) - cloud.spreads[at - 1];
          const clearance = bound > enough || cloud.count === 1 ? bound : cloud.clearance(at, point, 0);
          room = Math.min(room, clearance - enough);
          least = Math.min(least, clearance / enough);
        }
        if (!(least > 0)) return 0;
        free += Math.max(room, shortest, TRACING_STEP ** 2 * length);
      }
      free -= length;
      // The trace ends when the speed has settled, which a robot that slides sideways does above 0. It may first rise.
      if (Math.abs(moved - pace) > (++since / MOST_BRAKING_STAGES) * pace) [pace, since] = [moved, 0];
      const isAtRest = length < AT_REST * scene.unitLength && stage > first;
      if (isAtRest || since > layout.horizon + STEADY_STAGES || law.reversals > MOST_REVERSALS) break;
    }
    return least;
  }
}
