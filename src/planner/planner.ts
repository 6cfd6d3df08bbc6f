import { parse } from '../input/schema.js';
import type { Backend, Solver } from '../solvers/problem.js';
import { analyze } from './embedding/sensitivity.js';
import { type Candidate, candidateOf, isBetter, isSafe } from './problem/candidate.js';
import { cuts } from './subproblem/cuts.js';
import { screenedEpigraph, wholeEpigraph } from './subproblem/epigraph.js';
import { subproblemMps } from './embedding/export.js';
import type { Path } from './request/layout.js';
import { WarmStart } from './search/warm-start.js';
import { PlanningProblem } from './problem/problem.js';
import { SideSearch } from './search/side-search.js';
import { Sides } from './search/sides.js';
import { SequentialConvexification } from './subproblem/convexification.js';
import type { Encoder } from './subproblem/encoder.js';
import { type Encoding, riskSchema } from './request/options.js';
import type { Analysis, Plan, Planner } from './request/plan.js';
import type { PlanRequest } from './request/request.js';
import type { Settings } from './request/settings.js';
import { verify } from './verify/verify.js';
import { ANALYSIS_TOLERANCE, CLEAR_GAIN, LOOP_TOLERANCE, SINGLE_TOLERANCE } from './search/tuning.js';

export class RobustPlanner implements Planner {
  readonly backend: Backend;
  readonly encoding: Encoding;
  private readonly problem: PlanningProblem;
  private readonly encoder: Encoder;
  private readonly convexification: SequentialConvexification;
  private readonly sides: Sides;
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
    this.sides = new Sides(this.problem);
    this.search = new SideSearch(this.problem, this.convexification, this.sides);
    this.warmStart = new WarmStart(this.problem);
  }

  plan(request: PlanRequest): Plan {
    const { warmStart } = this;
    return this.conclude(this.optimize(request, warmStart), warmStart);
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
    const { problem, convexification, sides, search, encoder } = this;
    const { objective, budget, scene, settings } = problem;
    if (this.isDisposed) throw new Error('This planner was disposed of. Create another to go on planning.');
    if (settings.options.risk.redraw) scene.draws.choose(warmStart.calls);
    problem.load(request, warmStart.appliedInput);
    const start = warmStart.start();
    convexification.subproblem.complaint = undefined;

    // 1. If nothing is in the way, the unconstrained optimum is the answer.
    if (!objective.needsSolver && problem.feasibility.isClear(objective.free)) {
      const plan = candidateOf(problem, objective.free);
      plan.isConverged = true;
      warmStart.trigger.restart(plan);
      budget.endPhase('descend');
      return plan;
    }

    // 2. Convexify, solve and repeat, on the nearest side of whatever the start runs through.
    const tolerance = start && !start.isGuess ? LOOP_TOLERANCE : SINGLE_TOLERANCE;
    const searches = settings.options.search !== false && scene.clouds.length > 0;
    const isFromScratch = searches && !start;
    const anchors = sides.nearest(start?.path ?? objective.free);
    const local = isFromScratch
      ? convexification.optimize(anchors, cuts, LOOP_TOLERANCE)
      : convexification.optimize(anchors, encoder, tolerance);
    budget.endPhase('descend');

    // 3. Look for better sides.
    let best = local;
    if (isFromScratch) best = search.fromScratch(local, warmStart.trigger);
    else if (searches && start) best = search.reconsider(local, start, warmStart.trigger);
    if (budget.stats.candidates > 0) budget.endPhase('search');

    // 4. Candidates are ranked roughly, and with cuts. Finish the winner.
    if (best && (best !== local || isFromScratch)) best = convexification.polish(best, encoder, tolerance);
    if (!isSafe(best) && problem.clearances.hasBackoff) best = this.withoutBackoff(best, tolerance);
    if (best !== local) budget.endPhase('descend');
    return best;
  }

  /** The back-off is a wish. It must not be why the real constraint is broken. */
  private withoutBackoff(plan: Candidate | undefined, tolerance: number): Candidate | undefined {
    const { clearances, objective } = this.problem;
    clearances.dropBackoff();
    const anchors = plan ? { base: plan.path } : this.sides.nearest(objective.free);
    const bare = this.convexification.optimize(anchors, this.encoder, tolerance);
    if (!bare || !plan) return bare ?? plan;
    return isSafe(bare) || bare.violation < (1 - CLEAR_GAIN) * plan.violation ? bare : plan;
  }

  /** 5. Verifies the best path, or the fallback if that is all there is or the better of the two. */
  private conclude(best: Candidate | undefined, warmStart: WarmStart): Plan {
    const { problem } = this;
    const { hasCrashed } = problem.budget;
    let path: Path;
    let plan: Plan;
    if (best && !hasCrashed) {
      const isFinal = best.isConverged && isSafe(best) && problem.budget.canStartRound;
      const chosen = isFinal ? best : this.orFallback(best, warmStart);
      path = chosen.path;
      plan = verify(problem, path, [chosen.isConverged ? 'optimal' : 'feasible', 'relaxed'], this.solverReport);
    } else {
      path = warmStart.fallback();
      const wasStopped = !hasCrashed && !problem.budget.canStartRound;
      plan = verify(problem, path, [wasStopped ? 'feasible' : 'failed', 'failed'], this.solverReport);
    }
    warmStart.remember(path);
    return plan;
  }

  /** A call that was cut short, or found nothing safe, may not have matched the plan that it started from. */
  private orFallback(best: Candidate, warmStart: WarmStart): Candidate {
    const path = warmStart.fallback();
    this.problem.feasibility.check(path, undefined);
    const fallback = candidateOf(this.problem, path);
    return isBetter(fallback, best) && (fallback.grade < best.grade || !best.isConverged) ? fallback : best;
  }

  /** Plans with a warm start of its own, and leaves the subproblem of the result in place. */
  private planAlone(request: PlanRequest): [Plan, Path] {
    const warmStart = new WarmStart(this.problem);
    if (!this.isDisposed) this.problem.solver.reset();
    const best = this.optimize(request, warmStart);
    const plan = this.conclude(best && this.convexification.polish(best, this.encoder, ANALYSIS_TOLERANCE), warmStart);
    this.problem.solver.reset();
    return [plan, warmStart.last];
  }

  private readonly solverReport = (): string => {
    const { complaint, condenser } = this.convexification.subproblem;
    const { budget } = this.problem;
    const word = budget.hasCrashed ? condenser.report : (complaint ?? condenser.report);
    return `${this.backend}: ${word}${budget.hasCrashed || budget.canSolve ? '' : '; the time limit passed'}`;
  };
}
