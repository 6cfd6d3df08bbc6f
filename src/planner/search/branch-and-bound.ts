import { dot, runDistance } from '../../math/vector.js';
import { type Candidate, isBetter, isSafe } from '../problem/candidate.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import { Incumbent, type IncumbentRules } from './incumbent.js';
import { cuts } from '../subproblem/cuts.js';
import type { SequentialConvexification } from '../subproblem/convexification.js';
import { endsStalled } from '../verify/blockers.js';
import { type Encounter, findEncounters, outward, wayTaken } from './encounter.js';
import { Grade, type Ignored } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Side, Sides } from './sides.js';
import {
  DELAYS,
  FIRST_ROUND_EXCESS,
  LONG_SHOTS,
  NODE_WORK,
  RELAXATIONS,
  RELAXATIONS_WHEN_TOO_LATE,
  SAME_WAY,
  STEADINESS,
  TIE,
} from './tuning.js';

export type SearchProblem = Pick<
  PlanningProblem,
  'layout' | 'scene' | 'clearances' | 'objective' | 'budget' | 'isLinear'
>;

export interface SearchRules extends IncumbentRules {
  /** The most work, as the budget counts it. */
  readonly work: number;
  /** The share of its cost by which a candidate may be ranked too high. */
  readonly tolerance: number;
  /** Whether to spend candidates on long shots. */
  readonly isThorough: boolean;
}

/**
 * Branch and bound over passing sides. A node ignores the obstacles that have no side yet, so its cost is about a lower
 * bound on its branch. It branches on the first of them that its path meets.
 */
export class BranchAndBound {
  private incumbent!: Incumbent;
  /** The budget's work at which the search stops. */
  private lastWork = 0;
  /** How many more local solves may end short of a constraint. */
  private relaxations = 0;
  private rules!: SearchRules;

  constructor(
    private readonly problem: SearchProblem,
    private readonly convexification: SequentialConvexification,
    private readonly sides: Sides,
  ) {}

  get isCutShort(): boolean {
    const { budget } = this.problem;
    return budget.work >= this.lastWork || !budget.canStartRound;
  }

  /** Chooses every obstacle's side anew, from each root. Returns the incumbent unless another plan beats it. */
  overAll(current: Candidate | undefined, roots: readonly Path[], rules: SearchRules): Candidate | undefined {
    // Local solves that may give way are slow, so they wait until the quick ones have found nothing safe.
    this.begin(current, { ...rules, work: isSafe(current) ? rules.work : rules.work / 2 }, 0);
    const { work } = this.problem.budget;
    for (const root of roots) this.branchFrom(root);
    if (isSafe(this.best)) return this.best;
    const rest = { ...rules, work: rules.work + work - this.problem.budget.work };
    this.begin(this.best, rest, this.best?.isTooLate ? RELAXATIONS_WHEN_TOO_LATE : RELAXATIONS);
    for (const root of roots) this.branchFrom(root);
    return this.best;
  }

  /** Tries the other sides of one obstacle. Those that press on the incumbent keep theirs. */
  overOne(current: Candidate, obstacle: number, rules: SearchRules): Candidate | undefined {
    this.begin(current, rules, RELAXATIONS);
    this.flip(current, obstacle, STEADINESS);
    return this.best;
  }

  /** Tries the best plan's near relations: one obstacle passed a stage earlier or later, or in space, a little round. */
  refine(): Candidate | undefined {
    const { sides, rules } = this;
    if (!isSafe(this.best)) return this.best;
    const wasCutShort = this.isCutShort;
    this.begin(this.best, { ...rules, work: rules.work / 2, gain: TIE }, 0);
    for (let start: Candidate | undefined; this.best && this.best !== start;) {
      start = this.best;
      start.multipliers.forEach((_, obstacle) => {
        if (wasCutShort) this.flip(this.best as Candidate, obstacle, 0);
        const base = (this.best as Candidate).path;
        const variants = [1, -1].map((delay) => sides.delayed(obstacle, base, delay));
        for (const anchors of [...variants, ...sides.turned(obstacle, base)]) {
          const candidate = this.descend(undefined, { base, moved: new Map([[obstacle, anchors]]) }, undefined);
          if (candidate) this.incumbent.offer(candidate);
        }
      });
    }
    return this.best;
  }

  private get best(): Candidate | undefined {
    return this.incumbent.best;
  }

  private begin(current: Candidate | undefined, rules: SearchRules, relaxations: number): void {
    this.rules = rules;
    this.lastWork = this.problem.budget.work + rules.work;
    this.relaxations = relaxations;
    this.incumbent = new Incumbent(this.problem, rules, current);
  }

  private branchFrom(base: Path): void {
    const undecided = new Set(this.problem.scene.clouds.keys());
    const root = this.descend(undefined, { base }, undecided);
    if (root) this.branch(root, undecided);
  }

  private flip(current: Candidate, obstacle: number, steadiness: number): void {
    const indices = [...this.problem.scene.clouds.keys()];
    const undecided = new Set(indices.filter((other) => other === obstacle || !current.multipliers[other]));
    const root = this.descend(undefined, { base: current.path }, undecided);
    if (!root) return;
    this.incumbent.demandSaving(steadiness, root.merit);
    this.branch(root, undecided, obstacle);
  }

  /** With `flipped`, it branches on that obstacle, and leaves out the way that the incumbent already takes. */
  private branch(node: Candidate, undecided: ReadonlySet<number>, flipped?: number): void {
    if (!this.incumbent.mayWin(node)) return;
    const ofFlipped = flipped === undefined ? undefined : this.firstEncounters(node.path, [flipped]);
    const encounters = ofFlipped ?? this.firstEncounters(node.path, [...undecided]);
    if (!encounters) return this.incumbent.offer(node);
    if (this.isCutShort) return;
    const [encounter] = encounters;
    const rest = new Set(undecided);
    rest.delete(encounter.obstacle);
    const taken = ofFlipped && this.best && wayTaken(this.problem, encounter, node.path, this.best.path);
    const isNew = (direction: Float64Array): boolean => !taken || dot(direction, taken) < SAME_WAY;
    const sides = this.sides.of(encounter, node.path).filter(({ direction }) => isNew(direction));
    const children = sides.map((side) => this.pass(node, encounters, side, rest));
    if (isNew(outward(this.problem, encounter.obstacle, encounter.first - 1, node.path)[0]) || sides.length === 0) {
      children.push(this.child(node, encounter, this.sides.behind(encounter, node.path), rest));
    }
    const ranked = children.filter((child) => child !== undefined).sort((a, b) => (isBetter(a, b) ? -1 : 1));
    ranked.forEach((child, i) => {
      if (!ranked.slice(0, i).some((other) => this.isSame(child, other, encounter))) this.branch(child, rest);
    });
  }

  /** The best timing on one side. A side that is out of reach at the path's own pace may be within reach later. */
  private pass(node: Candidate, encounters: Encounter[], side: Side, rest: ReadonlySet<number>): Candidate | undefined {
    const { horizon } = this.problem.layout;
    const [encounter] = encounters;
    const anchors = this.sides.passing(encounters, node.path, side);
    let best = this.child(node, encounter, anchors, rest);
    const fewTries = this.rules.isThorough && !best ? LONG_SHOTS : 0;
    const tries = this.isHardToReach(node, encounter, side, best) ? DELAYS.length : fewTries;
    for (const delay of new Set(DELAYS.slice(0, tries).map((share) => Math.ceil(share * horizon)))) {
      if (encounter.first + delay > horizon) break;
      const later = this.child(node, encounter, this.sides.delayed(encounter.obstacle, anchors, delay), rest);
      if (later && isBetter(later, best)) best = later;
      else if (later || isSafe(best)) break;
    }
    return best;
  }

  /** Whether a side is worth trying at every timing, given what came of the path's own. */
  private isHardToReach(node: Candidate, encounter: Encounter, side: Side, onTime: Candidate | undefined): boolean {
    const { best } = this;
    if (this.sides.isSteep(node.path, encounter, side)) return true;
    if (isSafe(onTime)) return false;
    if (!best || !isSafe(best)) return this.relaxations > 0 && !best?.isTooLate;
    return best.blocker === encounter.obstacle && endsStalled(this.problem, best.blocker, best.path);
  }

  /** Whether two sides have led to one path. */
  private isSame(first: Candidate, second: Candidate, { obstacle, deepest }: Encounter): boolean {
    const { layout, clearances } = this.problem;
    const at = layout.position(deepest);
    return runDistance(first.path, at, second.path, at, layout.dimension) < clearances.wanted(obstacle, deepest) / 2;
  }

  private firstEncounters(path: Path, obstacles: readonly number[]): Encounter[] | undefined {
    return obstacles
      .map((obstacle) => findEncounters(this.problem, obstacle, path))
      .filter((encounters) => encounters.length > 0)
      .sort(([a], [b]) => a.first - b.first || a.margin - b.margin)[0];
  }

  private child(node: Candidate, { obstacle }: Encounter, anchors: Path, rest: Ignored): Candidate | undefined {
    return this.descend(node, { base: node.path, moved: new Map([[obstacle, anchors]]) }, rest);
  }

  private descend(parent: Candidate | undefined, anchors: Anchors, ignored: Ignored): Candidate | undefined {
    const { budget, objective, isLinear } = this.problem;
    const isTooLate = this.best?.isTooLate ?? false;
    if (this.isCutShort) return undefined;
    budget.stats.candidates++;
    budget.work++;
    const isSettled = this.best?.grade === Grade.clear;
    const mayRelax = !isSettled && this.relaxations > 0;
    const cutoff = isSettled || isTooLate ? this.incumbent.bar : Infinity;
    const least = isLinear && !objective.needsSolver ? objective.freeCost : -Infinity;
    const lowerBound = parent?.cost ?? least;
    const longestDetour =
      least > -Infinity ? lowerBound - least + FIRST_ROUND_EXCESS * (cutoff - lowerBound) : Infinity;
    const goal = {
      encoder: cuts,
      tolerance: this.rules.tolerance,
      isRough: true,
      ignored,
      mayRelax,
      cutoff,
      longestDetour,
    };
    const { allowance } = budget;
    budget.allowance = Math.min(allowance, budget.work + NODE_WORK);
    const candidate = this.convexification.run(anchors, goal);
    budget.allowance = allowance;
    if (mayRelax && candidate?.grade !== Grade.clear) this.relaxations--;
    return candidate;
  }
}
