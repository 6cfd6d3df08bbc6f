import { type Candidate, isBetter } from './candidate.js';
import { cuts } from './cuts.js';
import type { Descent } from './descent.js';
import { type Encounter, findEncounters } from './encounter.js';
import { Grade } from './inspection.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';
import type { Side, Sides } from './sides.js';

/** Enough to rank candidates. The winner is polished afterwards. */
const TOLERANCE = 1e-3;
/** Later and later times to pass a side that is hard to reach, as shares of the horizon. */
const DELAYS = [0.08, 0.16, 0.26, 0.38, 0.52, 0.7];

export interface SearchRules {
  /** The most descents. */
  readonly candidates: number;
  /** The share by which a candidate must beat the incumbent. */
  readonly gain: number;
  /** The stages that a path which ends blocked is taken to stay so. */
  readonly lingering: number;
}

/**
 * Branch and bound over passing sides. A node ignores the obstacles that have no side yet, so its cost is about a lower
 * bound on its branch. It branches on the first of them that its path meets.
 */
export class SideSearch {
  private best?: Candidate;
  /** The score that a candidate must stay below. */
  private bar = Infinity;
  private rules!: SearchRules;

  constructor(
    private readonly model: Model,
    private readonly descent: Descent,
    private readonly sides: Sides,
  ) {}

  /** Chooses anew the sides of the `released` obstacles, and returns the incumbent unless another plan beats it. */
  improve(incumbent: Candidate | undefined, released: ReadonlySet<number>, rules: SearchRules): Candidate | undefined {
    const { scene, objective } = this.model;
    this.rules = rules;
    this.best = incumbent;
    this.bar = incumbent ? this.barOf(incumbent, rules.gain) : Infinity;
    const base = incumbent && released.size < scene.clouds.length ? incumbent.path : objective.free;
    const root = this.descend(base, released);
    if (root) this.branch(root, released);
    return this.best;
  }

  /** Tries passing each obstacle a stage earlier and later: the stages straddle an obstacle in more ways than one. */
  retime(): Candidate | undefined {
    for (let start: Candidate | undefined; this.best && this.best !== start;) {
      start = this.best;
      start.pressures.forEach((_, obstacle) => {
        for (const delay of [1, -1]) {
          const { path } = this.best as Candidate;
          const candidate = this.descend(path, new Set(), obstacle, this.sides.delayed(obstacle, path, delay));
          if (candidate) this.offer(candidate);
        }
      });
    }
    return this.best;
  }

  private branch(node: Candidate, undecided: ReadonlySet<number>): void {
    if (!this.mayWin(node)) return;
    const encounters = this.firstEncounters(node.path, undecided);
    if (!encounters) return this.offer(node);
    const [{ obstacle }] = encounters;
    const rest = new Set(undecided);
    rest.delete(obstacle);
    const children = this.sides.of(encounters[0], node.path).map((side) => this.pass(node, encounters, side, rest));
    children.push(this.descend(node.path, rest, obstacle, this.sides.behind(encounters[0], node.path)));
    const ranked = children.filter((child) => child !== undefined).sort((a, b) => (isBetter(a, b) ? -1 : 1));
    ranked.forEach((child, i) => {
      const isRepeat = i > 0 && Math.abs(child.merit - ranked[i - 1].merit) <= 1e-9 * child.merit && rest.size === 0;
      if (!isRepeat) this.branch(child, rest);
    });
  }

  /** The best timing on one side. A side that is out of reach at the path's own pace may be within reach later. */
  private pass(node: Candidate, encounters: Encounter[], side: Side, rest: ReadonlySet<number>): Candidate | undefined {
    const { horizon } = this.model.layout;
    const [{ obstacle, first }] = encounters;
    const anchors = this.sides.passing(encounters, node.path, side);
    let best = this.descend(node.path, rest, obstacle, anchors);
    if (best?.grade === Grade.clear && !this.isSteep(node.path, encounters[0], side)) return best;
    for (const delay of new Set(DELAYS.map((share) => Math.ceil(share * horizon)))) {
      if (first + delay > horizon) break;
      const later = this.descend(node.path, rest, obstacle, this.sides.delayed(obstacle, anchors, delay));
      if (later && isBetter(later, best)) best = later;
      else if (best?.grade === Grade.clear) break;
    }
    return best;
  }

  /** Whether the side lies farther off than the obstacle lies ahead. */
  private isSteep(path: Path, { obstacle, deepest }: Encounter, { distance }: Side): boolean {
    const { clearances, layout } = this.model;
    const [from, to] = [0, deepest].map((stage) =>
      clearances.relative(obstacle, stage, path, new Float64Array(layout.dimension)),
    );
    return distance > Math.hypot(...from.map((entry, i) => entry - to[i]));
  }

  private firstEncounters(path: Path, obstacles: ReadonlySet<number>): Encounter[] | undefined {
    return Array.from(obstacles, (obstacle) => findEncounters(this.model, obstacle, path))
      .filter((encounters) => encounters.length > 0)
      .sort(([a], [b]) => a.first - b.first || a.clearance - b.clearance)[0];
  }

  private descend(base: Path, ignored: ReadonlySet<number>, obstacle?: number, anchors?: Path): Candidate | undefined {
    const { stats } = this.model.budget;
    if (stats.candidates >= this.rules.candidates) return undefined;
    stats.candidates++;
    const moved = anchors && new Map([[obstacle as number, anchors]]);
    const isSettled = this.best?.grade === Grade.clear;
    const goal = {
      encoder: cuts,
      tolerance: TOLERANCE,
      ignored,
      mayRelax: !isSettled,
      cutoff: isSettled ? this.bar : Infinity,
    };
    return this.descent.run({ base, moved }, goal);
  }

  private mayWin({ grade, merit }: Candidate): boolean {
    return !this.best || grade < this.best.grade || (grade === this.best.grade && merit < this.bar);
  }

  private offer(candidate: Candidate): void {
    const { best } = this;
    if (!this.mayWin(candidate) || (candidate.grade === best?.grade && this.barOf(candidate, 0) >= this.bar)) return;
    this.best = candidate;
    this.bar = this.barOf(candidate, TOLERANCE);
  }

  private barOf({ merit, isBlocked, path }: Candidate, gain: number): number {
    const score = isBlocked ? merit + this.rules.lingering * this.model.objective.lingeringCost(path) : merit;
    return score - gain * Math.abs(score);
  }
}
