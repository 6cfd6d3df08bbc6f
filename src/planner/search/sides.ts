import { addScaled, copyRun, dot, normalize, rotated } from '../../math/vector.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import { type Encounter, findEncounters, goesThrough, outward, sideDirections } from './encounter.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { BISECTIONS, FACING_BACK, GRAZING, MOST_DOUBLINGS, TURNS } from './tuning.js';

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

  constructor(private readonly problem: Pick<PlanningProblem, 'layout' | 'scene' | 'clearances' | 'feasibility'>) {
    this.point = new Float64Array(problem.layout.dimension);
    this.normal = new Float64Array(problem.layout.dimension);
    this.start = new Float64Array(problem.layout.dimension);
  }

  /** Anchors on `base`, moved to the nearest side wherever it goes through an obstacle. */
  nearest(base: Path): Anchors {
    const { problem } = this;
    let moved: Map<number, Path> | undefined;
    const { feasibility, clearances } = problem;
    feasibility.checkObstacles(base, undefined);
    for (let at = 0, done = -1; at < feasibility.pairsLength; at += 2) {
      const obstacle = feasibility.pairs[at];
      const stage = feasibility.pairs[at + 1];
      const share = clearances.exact(obstacle, stage) / clearances.wanted[stage];
      if (obstacle === done || (share > GRAZING && share < 1)) continue;
      done = obstacle;
      const through = findEncounters(problem, obstacle, base).filter((encounter) =>
        goesThrough(problem, encounter, base),
      );
      if (through.length > 0) (moved ??= new Map()).set(obstacle, this.avoid(through, base));
    }
    return { base, moved };
  }

  /** The nearest first. */
  of(encounter: Encounter, base: Path): Side[] {
    return sideDirections(this.problem, encounter, base)
      .map((direction) => {
        const distance = this.distanceOut(
          encounter,
          encounter.deepest,
          this.startOf(encounter, encounter.deepest, base),
          direction,
        );
        return { direction, distance };
      })
      .filter(({ distance }) => distance < Infinity)
      .sort((first, second) =>
        Math.abs(first.distance / second.distance - 1) < 1e-6 ? 0 : first.distance - second.distance,
      );
  }

  /** Passes the first encounter on the given side, and the others on their nearest. */
  passing([first, ...later]: readonly Encounter[], base: Path, side: Side): Path {
    const anchors = this.avoid(later, base);
    this.push(first, base, side, anchors);
    return anchors;
  }

  /** Stays on the side from which the path comes, or leaves by the shortest way if it starts inside. */
  behind(encounter: Encounter, base: Path, anchors: Path = base.slice()): Path {
    const { problem, start } = this;
    const { obstacle, first } = encounter;
    const [direction] = outward(problem, obstacle, first - 1, base);
    const relative = problem.clearances.relative(obstacle, first - 1, base, start).slice();
    for (let stage = first; stage <= problem.layout.horizon; stage++) {
      this.place(obstacle, stage, relative, start);
      this.moveOut(encounter, stage, start, direction, anchors);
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

  /** The path's position, or for a stage that has jumped the obstacle, the point where the step enters it. */
  private startOf({ obstacle, jumps }: Encounter, stage: number, base: Path): Float64Array {
    const { start, point } = this;
    const { layout, clearances, scene } = this.problem;
    copyRun(start, 0, base, layout.position(stage), layout.dimension);
    if (!jumps || !clearances.jumps(obstacle, stage, base, point)) return start;
    const { centres } = scene.clouds[obstacle];
    return start.map((_, i) => centres[(stage - 1) * layout.dimension + i] + point[i]);
  }

  private place(obstacle: number, stage: number, relative: Float64Array, result: Float64Array): void {
    const { centres } = this.problem.scene.clouds[obstacle];
    for (let i = 0; i < result.length; i++) result[i] = centres[(stage - 1) * result.length + i] + relative[i];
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
    for (let i = 0; i < from.length; i++)
      anchors[at + i] = from[i] + (distance < Infinity ? distance * direction[i] : 0);
  }

  /** About how far a point must move in a direction to be clear. */
  private distanceOut({ obstacle }: Encounter, stage: number, from: Float64Array, direction: Float64Array): number {
    const { point } = this;
    const cloud = this.problem.scene.clouds[obstacle];
    const wanted = this.problem.clearances.wanted[stage];
    const outermost = cloud.outermost(stage, direction);
    const shortfallAt = (distance: number): number => {
      copyRun(point, 0, from, 0, point.length);
      addScaled(point, distance, direction);
      const shortfall = wanted - cloud.clearance(stage, point, 0);
      if (shortfall > 0) return shortfall;
      // A gap between sparse samples is clear too, but the gaps of one stage and the next need not connect.
      cloud.distance(stage, outermost, point, 0, this.normal);
      return dot(this.normal, direction) < FACING_BACK ? wanted : shortfall;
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
