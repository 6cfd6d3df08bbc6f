import { copyRun, dot, normalize, rotated, runDistance } from '../../math/vector.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import { type Encounter, findEncounters, goesThrough, outward, sideDirections } from './encounter.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { BISECTIONS, FACING_BACK, GRAZING, MOST_DOUBLINGS, RIGHT_OF_FIXED, RIGHT_OF_MOVING, TURNS } from './tuning.js';

/** One way past an obstacle. */
export interface Side {
  readonly direction: Float64Array;
  /** How far the deepest point must move. */
  readonly distance: number;
}

/** Anchors that choose a side. They need not be reachable: any point gives a valid minorant. */
export class Sides {
  private readonly point: Float64Array;
  private readonly start: Float64Array;
  private readonly normal: Float64Array;

  constructor(private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'clearances'>) {
    this.point = new Float64Array(problem.layout.poseSize);
    this.normal = new Float64Array(problem.layout.poseSize);
    this.start = new Float64Array(problem.layout.poseSize);
  }

  /**
   * Anchors on `base`, moved to the nearest side wherever it goes through an obstacle. With `staysBehind`, they stop in
   * front of whatever is fixed.
   */
  nearest(base: Path, staysBehind: boolean = false): Anchors {
    const { problem } = this;
    const { clouds } = problem.scene;
    let moved: Map<number, Path> | undefined;
    problem.clearances.follow(base);
    for (let obstacle = 0; obstacle < clouds.length; obstacle++) {
      if (!this.cutsInto(obstacle)) continue;
      const through = findEncounters(problem, obstacle, base, !problem.scene.settings.dynamics.isLinear).filter(
        (encounter) => goesThrough(problem, encounter, base),
      );
      if (through.length === 0) continue;
      const [first] = through;
      const { isFixed, shape } = clouds[obstacle];
      const isWall = isFixed && (staysBehind || shape.partNear || this.isSteep(base, first, this.of(first, base)[0]));
      (moved ??= new Map()).set(obstacle, isWall ? this.behind(first, base) : this.avoid(through, base));
    }
    return { base, moved };
  }

  /**
   * The nearest first, but the right side counts as nearer than it is. Two robots that both keep right pass each other,
   * so against a moving obstacle it does so by far.
   */
  of(encounter: Encounter, base: Path): Side[] {
    const { obstacle, deepest } = encounter;
    const bias = this.problem.scene.clouds[obstacle].isFixed ? RIGHT_OF_FIXED : RIGHT_OF_MOVING;
    return sideDirections(this.problem, encounter, base)
      .map(([direction, rightward]) => {
        const distance = this.distanceOut(encounter, deepest, this.startOf(encounter, deepest, base), direction);
        return { direction, distance, rank: distance * bias ** rightward };
      })
      .filter(({ distance }) => distance < Infinity)
      .sort((first, second) => (Math.abs(first.rank / second.rank - 1) < 1e-6 ? 0 : first.rank - second.rank));
  }

  /** Whether the side lies farther off than the obstacle lies ahead. */
  isSteep(path: Path, { obstacle, deepest }: Encounter, side: Side | undefined): boolean {
    const { clearances, layout } = this.problem;
    const [from, to] = [0, deepest].map((stage) =>
      clearances.relative(obstacle, stage, path, new Float64Array(layout.dimension)),
    );
    return !side || side.distance > runDistance(from, 0, to, 0, layout.dimension);
  }

  /** Passes the first encounter on the given side, and the others on their nearest. */
  passing([first, ...later]: readonly Encounter[], base: Path, side: Side): Path {
    const anchors = this.avoid(later, base);
    this.push(first, base, side, anchors);
    return anchors;
  }

  /** Stays where the path was before it met the obstacle, or leaves by the shortest way if it starts inside. */
  behind(encounter: Encounter, base: Path, anchors: Path = base.slice()): Path {
    const { problem, start } = this;
    const { obstacle, first } = encounter;
    const { layout, clearances, scene } = problem;
    const [direction] = outward(problem, obstacle, first - 1, base);
    const relative = clearances.relative(obstacle, first - 1, base, start).slice();
    copyRun(start, 0, base, layout.position(first - 1), layout.poseSize);
    for (let stage = first; stage <= layout.horizon; stage++) {
      this.place(obstacle, stage, relative, start);
      // The way out of one part may lead into the next.
      if (scene.clouds[obstacle].shape.partNear) copyRun(anchors, layout.position(stage), start, 0, start.length);
      else this.moveOut(encounter, stage, start, direction, anchors);
    }
    return anchors;
  }

  /** The same way past an obstacle, `delay` stages later. */
  delayed(obstacle: number, anchors: Path, delay: number): Path {
    const { layout, clearances } = this.problem;
    const result = anchors.slice();
    for (let stage = 1; stage <= layout.horizon; stage++) {
      const source = Math.min(Math.max(stage - delay, 0), layout.horizon);
      this.place(obstacle, stage, clearances.relative(obstacle, source, anchors, this.point), this.start);
      copyRun(result, layout.position(stage), this.start, 0, layout.dimension);
    }
    return result;
  }

  /** In three dimensions, the way past an obstacle turned about the line of the relative motion. */
  turned(obstacle: number, path: Path): Path[] {
    const { layout, clearances } = this.problem;
    if (layout.dimension !== 3) return [];
    const relative = Array.from({ length: layout.horizon + 1 }, (_, stage) =>
      clearances.relative(obstacle, stage, path, new Float64Array(3)),
    );
    clearances.follow(path);
    const distances = relative.map((_, stage) => (stage > 0 ? clearances.exact(obstacle, stage) : Infinity));
    const nearest = distances.indexOf(Math.min(...distances));
    const axis = relative[Math.min(nearest + 1, layout.horizon)].map((entry, i) => entry - relative[nearest - 1][i]);
    if (nearest < 1 || normalize(axis) === 0) return [];
    return TURNS.map((angle) => {
      const anchors = path.slice();
      for (let stage = 1; stage <= layout.horizon; stage++) {
        this.place(obstacle, stage, rotated(relative[stage], axis, angle), this.start);
        anchors.set(this.start, layout.position(stage));
      }
      return anchors;
    });
  }

  private avoid(encounters: readonly Encounter[], base: Path): Path {
    const anchors = base.slice();
    for (const encounter of encounters) {
      const startsInside = encounter.first === 1 && outward(this.problem, encounter.obstacle, 0, base)[1] < 0;
      const side = startsInside ? undefined : this.of(encounter, base)[0];
      if (!side) return this.behind(encounter, base, anchors);
      this.push(encounter, base, side, anchors);
    }
    return anchors;
  }

  private push(encounter: Encounter, base: Path, { direction }: Side, anchors: Path): void {
    for (let stage = encounter.first; stage <= encounter.last; stage++) {
      this.moveOut(encounter, stage, this.startOf(encounter, stage, base), direction, anchors);
    }
  }

  /** Whether the path in hand does more than graze the obstacle. */
  private cutsInto(obstacle: number): boolean {
    const { clearances, scene } = this.problem;
    const { thresholds, pace } = scene.clouds[obstacle];
    const row = clearances.along(obstacle, GRAZING);
    for (let stage = 1; stage < row.length; stage++) {
      if (row[stage] < GRAZING * (thresholds[stage] + clearances.backoffs[stage])) return true;
      // Only a step that is longer than the room at its ends together can go right through.
      if (row[stage] + (stage > 1 ? row[stage - 1] : 0) < clearances.steps[stage] + pace) return true;
    }
    return false;
  }

  /** The path's pose, or for a stage that has jumped the obstacle, one at which the step touches it. */
  private startOf({ crossings }: Encounter, stage: number, base: Path): Float64Array {
    const { start } = this;
    copyRun(start, 0, base, this.problem.layout.position(stage), start.length);
    return crossings?.get(stage) ?? start;
  }

  /** Sets the position, and leaves the heading. */
  private place(obstacle: number, stage: number, relative: Float64Array, result: Float64Array): void {
    const { layout, scene } = this.problem;
    for (let i = 0; i < layout.dimension; i++) result[i] = scene.clouds[obstacle].centre(stage, i) + relative[i];
  }

  private moveOut(
    encounter: Encounter,
    stage: number,
    from: Float64Array,
    direction: Float64Array,
    anchors: Path,
  ): void {
    const distance = this.distanceOut(encounter, stage, from, direction);
    const at = this.problem.layout.position(stage);
    copyRun(anchors, at, from, 0, from.length);
    for (let i = 0; distance < Infinity && i < direction.length; i++) anchors[at + i] += distance * direction[i];
  }

  /** About how far a point must move in a direction to be clear. */
  private distanceOut({ obstacle }: Encounter, stage: number, from: Float64Array, direction: Float64Array): number {
    const { point } = this;
    const cloud = this.problem.scene.clouds[obstacle];
    const wanted = this.problem.clearances.wanted(obstacle, stage);
    const outermost = cloud.outermost(stage, direction);
    const shortfallAt = (distance: number): number => {
      copyRun(point, 0, from, 0, point.length);
      for (let i = 0; i < direction.length; i++) point[i] += distance * direction[i];
      const shortfall = wanted - cloud.clearance(stage, point, 0);
      if (shortfall > 0) return shortfall;
      // A gap between sparse samples is clear too, but the gaps of one stage and the next need not connect.
      cloud.distance(stage, outermost, point, 0, this.normal);
      return dot(direction, this.normal) < FACING_BACK ? wanted : shortfall;
    };
    const shortfall = shortfallAt(0);
    if (shortfall <= 0) return 0;
    let inside = shortfall;
    let step = Math.max(shortfall, wanted);
    for (let doubling = 0; shortfallAt(inside + step) > 0; doubling++) {
      if (doubling === MOST_DOUBLINGS) return Infinity;
      inside += step;
      step *= 2;
    }
    for (let bisection = 0; bisection < BISECTIONS; bisection++) {
      step /= 2;
      if (shortfallAt(inside + step) > 0) inside += step;
    }
    return inside + step;
  }
}
