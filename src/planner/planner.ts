import { parse } from '../input/schema.js';
import type { Backend, Solver } from '../solvers/problem.js';
import { analyze } from './embedding/sensitivity.js';
import { type Candidate, candidateOf, compareSafety, isBetter, isSafe, judge } from './problem/candidate.js';
import { Grade } from './problem/feasibility.js';
import { Braking } from './search/braking.js';
import { Roots } from './search/roots.js';
import { cuts } from './subproblem/cuts.js';
import { screenedEpigraph, wholeEpigraph } from './subproblem/epigraph.js';
import { subproblemMps } from './embedding/export.js';
import type { Path } from './request/layout.js';
import { type Start, WarmStart } from './search/warm-start.js';
import { PlanningProblem } from './problem/problem.js';
import { type Outset, SideSearch } from './search/side-search.js';
import { Sides } from './search/sides.js';
import { SequentialConvexification } from './subproblem/convexification.js';
import type { Encoder } from './subproblem/encoder.js';
import { type Encoding, riskSchema } from './request/options.js';
import type { Analysis, Plan, Planner } from './request/plan.js';
import type { PlanRequest } from './request/request.js';
import type { Settings } from './request/settings.js';
import { type Claim, verify } from './verify/verify.js';
import {
  ANALYSIS_TOLERANCE,
  CLEAR_GAIN,
  LOOP_TOLERANCE,
  MOST_SPREADS,
  MUCH_SAFER,
  NONLINEAR_LOOP_TOLERANCE,
  SINGLE_TOLERANCE,
} from './search/tuning.js';

export class RobustPlanner implements Planner {
  readonly backend: Backend;
  readonly encoding: Encoding;
  private readonly problem: PlanningProblem;
  private readonly encoder: Encoder;
  private readonly convexification: SequentialConvexification;
  private readonly roots: Roots;
  private readonly braking: Braking;
  private readonly search: SideSearch;
  private warmStart: WarmStart;
  private isDisposed = false;

  constructor(settings: Settings, solver: Solver) {
    const { encoding = 'cuts', screening = true } = settings.options;
    const epigraph = screening ? screenedEpigraph : wholeEpigraph;
    this.backend = solver.backend;
    this.encoding = encoding;
    this.problem = new PlanningProblem(settings, solver);
    this.encoder = encoding === 'cuts' ? cuts : epigraph;
    this.convexification = new SequentialConvexification(this.problem);
    this.roots = new Roots(this.problem, this.convexification);
    this.braking = new Braking(this.problem);
    this.search = new SideSearch(this.problem, this.convexification, new Sides(this.problem), this.roots, this.braking);
    this.warmStart = new WarmStart(this.problem);
  }

  plan(request: PlanRequest): Plan {
    const { warmStart, problem } = this;
    return this.conclude(this.optimize(request, warmStart), warmStart, problem.settings.betweenStages !== 'ignore');
  }

  analyze(request: PlanRequest): Analysis {
    const [plan, path] = this.planAlone(request);
    return analyze(this.problem, this.convexification.subproblem, plan, path);
  }

  exportMps(request: PlanRequest): { plan: Plan; mps: string } {
    const [plan, path] = this.planAlone(request);
    return { plan, mps: subproblemMps(this.problem, path) };
  }

  positionSamples(count: number = this.problem.settings.sampleCount): number[][][] {
    const { layout, scene } = this.problem;
    parse(riskSchema.shape.samples, count, 'count');
    const deviations = scene.draws.robotDeviations(count);
    return Array.from({ length: layout.horizon }, (_, stage) =>
      Array.from({ length: count }, (_, sample) =>
        Array.from({ length: layout.dimension }, (_, i) => deviations[(stage * count + sample) * layout.dimension + i]),
      ),
    );
  }

  reset(): void {
    this.warmStart = new WarmStart(this.problem);
    if (!this.isDisposed) this.problem.solver.reset();
  }

  dispose(): void {
    if (!this.isDisposed) this.problem.solver.dispose();
    this.isDisposed = true;
  }

  /** The steps are those of docs/method.md. */
  private optimize(request: PlanRequest, warmStart: WarmStart): Candidate | undefined {
    const { problem, convexification, search, encoder } = this;
    const { objective, budget, scene, settings, isLinear } = problem;
    if (this.isDisposed) throw new Error('This planner was disposed of. Create another to go on planning.');
    if (settings.options.risk.redraw) scene.draws.choose(warmStart.calls);
    problem.load(request, warmStart.last, warmStart.appliedInput, warmStart.steer);
    const start = warmStart.start();
    convexification.subproblem.complaint = undefined;

    // 1. If nothing is in the way, the unconstrained optimum is the answer.
    if (isLinear && !objective.needsSolver && problem.feasibility.isClear(objective.free)) {
      const plan = candidateOf(problem, objective.free);
      plan.isConverged = true;
      warmStart.trigger.restart(plan);
      budget.endPhase('descend');
      return plan;
    }

    // 2. Convexify, solve and repeat, on the nearest side of whatever the start runs through.
    const roots = start ? [start.path] : this.roots.find();
    if (!start) problem.spreadAlong(roots[0], request);
    const outset = search.open(start, roots, warmStart.history);
    const tolerance = this.toleranceOf(start);
    const local = this.descend(outset, warmStart, tolerance);
    budget.endPhase('descend');

    // 3. Look for better sides.
    let best = search.improve(local, outset, warmStart.trigger);
    if (budget.stats.candidates > 0) budget.endPhase('search');

    // 4. Candidates are ranked roughly, and with cuts. Finish the winner, under the noise along its own path.
    const isFirst = outset.occasion === 'first';
    if (best && (isFirst || best !== local)) {
      best = isFirst || isSafe(best) ? convexification.polish(best, encoder, tolerance) : convexification.finish(best);
      if (local && !search.beats(best, local, outset.occasion)) best = local;
    }
    for (let left = MOST_SPREADS; best && left > 0 && problem.spreadAlong(best.path, request); left--) {
      best = convexification.polish(judge(problem, best.path), encoder, tolerance);
    }
    if (best && !isSafe(best) && problem.clearances.hasBackoff) best = this.withoutBackoff(best, tolerance);
    if (best !== local) budget.endPhase('descend');
    return best;
  }

  private toleranceOf(start: Start | undefined): number {
    if (!start || start.isGuess) return SINGLE_TOLERANCE;
    return start.hasAdvanced && !this.problem.isLinear ? NONLINEAR_LOOP_TOLERANCE : LOOP_TOLERANCE;
  }

  /** On the sides that the convention asks for, if that is safe. A first plan is rough, as the search follows. */
  private descend(
    { occasion, start, anchors }: Outset,
    warmStart: WarmStart,
    tolerance: number,
  ): Candidate | undefined {
    const { convexification } = this;
    if (occasion === 'first') return convexification.optimize(anchors, cuts, LOOP_TOLERANCE);
    const agreed = start?.hasAdvanced ? warmStart.convention.apply(anchors, warmStart.last as Path) : undefined;
    const plan = agreed && convexification.optimize(agreed, this.encoder, tolerance, false);
    return isSafe(plan) ? plan : convexification.optimize(anchors, this.encoder, tolerance, occasion !== 'crowd');
  }

  /** The back-off is a wish. It must not be why the real constraint is broken. */
  private withoutBackoff(plan: Candidate, tolerance: number): Candidate {
    this.problem.clearances.dropBackoff();
    const bare = this.convexification.optimize({ base: plan.path }, this.encoder, tolerance);
    if (!bare) return plan;
    return (compareSafety(bare, plan) || bare.violation - (1 - CLEAR_GAIN) * plan.violation) < 0 ? bare : plan;
  }

  /** 5. Verifies the best path, or a fallback if that is safer or all there is. */
  private conclude(best: Candidate | undefined, warmStart: WarmStart, mayBrake: boolean): Plan {
    const { problem, braking } = this;
    const { hasCrashed, stats } = problem.budget;
    const found = hasCrashed ? undefined : best;
    let chosen = found?.isConverged && isSafe(found) && !stats.stoppedBy ? found : this.orFallback(found, warmStart);
    if (mayBrake && chosen.grade < Grade.touching)
      chosen = braking.ifOverdue(chosen.path, () => warmStart.fallbacks()) ?? chosen;
    // Without a plan of its own, a call has failed, unless it was only stopped and could go on as before.
    const goesOn = stats.stoppedBy && !hasCrashed && !chosen.isBraking;
    const claim: Claim = found
      ? [chosen.isConverged ? 'optimal' : 'feasible', 'relaxed']
      : [goesOn ? 'feasible' : 'failed', 'failed'];
    const plan = verify(problem, chosen.path, claim, this.solverReport);
    warmStart.remember(chosen.path);
    return warmStart.withRoute(plan);
  }

  /** A call that was cut short, or found nothing safe, may not have matched the plan that it started from, or braking. */
  private orFallback(found: Candidate | undefined, warmStart: WarmStart): Candidate {
    const fallbacks = warmStart.fallbacks().map((path) => judge(this.problem, path));
    const fallback = [...fallbacks, this.braking.plan()].reduce((best, other) =>
      isBetter(other, best) ? other : best,
    );
    if (!found) return fallback;
    // A relaxed plan is rough, and a far goal may have bought more of its margin than it had to give up.
    const order = compareSafety(fallback, found) || -Number(fallback.violation < MUCH_SAFER * found.violation);
    return (order || (found.isConverged ? 0 : fallback.merit - found.merit)) < 0 ? fallback : found;
  }

  /** Plans with a warm start of its own, and leaves the subproblem of the result in place. */
  private planAlone(request: PlanRequest): [Plan, Path] {
    const warmStart = new WarmStart(this.problem);
    if (!this.isDisposed) this.problem.solver.reset();
    const best = this.optimize(request, warmStart);
    const polished = best && this.convexification.polish(best, this.encoder, ANALYSIS_TOLERANCE);
    const plan = this.conclude(polished, warmStart, false);
    this.problem.solver.reset();
    return [plan, warmStart.last as Path];
  }

  private readonly solverReport = (): string => {
    const { complaint, condenser } = this.convexification.subproblem;
    const { budget } = this.problem;
    const word = budget.hasCrashed ? condenser.report : (complaint ?? condenser.report);
    return `${this.backend}: ${word}${budget.stats.stoppedBy === 'timeLimitMs' ? '; the time limit passed' : ''}`;
  };
}
