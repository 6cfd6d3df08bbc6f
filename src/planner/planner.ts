import { parse } from '../input/schema.js';
import type { Backend, Solver } from '../solvers/problem.js';
import { analyze } from './analysis.js';
import { loadSolver } from './backend.js';
import { type Candidate, candidateOf, isBetter, isSafe } from './candidate.js';
import { cuts } from './cuts.js';
import { screenedEpigraph, wholeEpigraph } from './epigraph.js';
import { subproblemMps } from './export.js';
import type { Path } from './layout.js';
import { Memory } from './memory.js';
import { Model } from './model.js';
import { Optimizer } from './optimizer.js';
import { type Encoding, type PlannerOptions, riskSchema } from './options.js';
import type { Analysis, Plan, Planner } from './plan.js';
import type { PlanRequest } from './request.js';
import { type Settings, readSettings } from './settings.js';
import { verify } from './verify.js';

/** Derivatives need a plan that has converged further than its cost does. */
const ANALYSIS_TOLERANCE = 1e-12;

class RobustPlanner implements Planner {
  readonly backend: Backend;
  readonly encoding: Encoding;
  private readonly model: Model;
  private readonly optimizer: Optimizer;
  private memory: Memory;
  private isDisposed = false;

  constructor(settings: Settings, solver: Solver) {
    const { encoding = 'cuts', screening = true } = settings.options;
    const epigraph = screening ? screenedEpigraph : wholeEpigraph;
    this.backend = solver.backend;
    this.encoding = encoding;
    this.model = new Model(settings, solver);
    this.optimizer = new Optimizer(this.model, encoding === 'cuts' ? cuts : epigraph);
    this.memory = new Memory(this.model);
  }

  plan(request: PlanRequest): Plan {
    const { memory } = this;
    return this.conclude(this.optimize(request, memory), memory);
  }

  analyze(request: PlanRequest): Analysis {
    const [plan, path] = this.planAlone(request);
    return analyze(this.model, this.optimizer.descent.subproblem, plan, path);
  }

  exportMps(request: PlanRequest): { plan: Plan; mps: string } {
    const [plan, path] = this.planAlone(request);
    return { plan, mps: subproblemMps(this.model, path) };
  }

  positionSamples(count: number = this.model.settings.sampleCount): number[][][] {
    const { layout, scene } = this.model;
    parse(riskSchema.shape.samples, count, 'count');
    const deviations = scene.draws.robotDeviations(count);
    return Array.from({ length: layout.horizon }, (_, stage) =>
      Array.from({ length: count }, (_, sample) =>
        Array.from({ length: layout.dimension }, (_, i) => deviations[(stage * count + sample) * layout.dimension + i]),
      ),
    );
  }

  reset(): void {
    this.memory = new Memory(this.model);
    if (!this.isDisposed) this.model.solver.reset();
  }

  dispose(): void {
    if (!this.isDisposed) this.model.solver.dispose();
    this.isDisposed = true;
  }

  private optimize(request: PlanRequest, memory: Memory): Candidate | undefined {
    const { model } = this;
    if (this.isDisposed) throw new Error('This planner was disposed of. Create another to go on planning.');
    if (model.settings.options.risk.redraw) model.scene.draws.choose(memory.calls);
    model.load(request, memory.appliedInput);
    return this.optimizer.optimize(memory.start(), memory.watch);
  }

  /** Verifies the best path, or the fallback if that is all there is or the better of the two. */
  private conclude(best: Candidate | undefined, memory: Memory): Plan {
    const { model } = this;
    const { hasCrashed } = model.budget;
    let path: Path;
    let plan: Plan;
    if (best && !hasCrashed) {
      const isFinal = best.isConverged && isSafe(best) && model.budget.canStartRound;
      const chosen = isFinal ? best : this.orFallback(best, memory);
      path = chosen.path;
      plan = verify(model, path, [chosen.isConverged ? 'optimal' : 'feasible', 'relaxed'], this.solverReport);
    } else {
      path = memory.fallback();
      const wasStopped = !hasCrashed && !model.budget.canStartRound;
      plan = verify(model, path, [wasStopped ? 'feasible' : 'failed', 'failed'], this.solverReport);
    }
    memory.remember(path);
    return plan;
  }

  /** A call that was cut short, or found nothing safe, may not have matched the plan that it started from. */
  private orFallback(best: Candidate, memory: Memory): Candidate {
    const path = memory.fallback();
    this.model.inspection.inspect(path, undefined);
    const fallback = candidateOf(this.model, path);
    return isBetter(fallback, best) && (fallback.grade < best.grade || !best.isConverged) ? fallback : best;
  }

  /** Plans with a memory of its own, and leaves the subproblem of the result in place. */
  private planAlone(request: PlanRequest): [Plan, Path] {
    const memory = new Memory(this.model);
    if (!this.isDisposed) this.model.solver.reset();
    const best = this.optimize(request, memory);
    const plan = this.conclude(best && this.optimizer.polish(best, ANALYSIS_TOLERANCE), memory);
    this.model.solver.reset();
    return [plan, memory.last];
  }

  private readonly solverReport = (): string => {
    const { complaint, condenser } = this.optimizer.descent.subproblem;
    const { budget } = this.model;
    const word = budget.hasCrashed ? condenser.report : (complaint ?? condenser.report);
    return `${this.backend}: ${word}${budget.hasCrashed || budget.canSolve ? '' : '; the time limit passed'}`;
  };
}

/** A planner on a solver of the caller's, which it takes over. */
export function buildPlanner(options: PlannerOptions, solver: Solver): Planner {
  return new RobustPlanner(readSettings(options), solver);
}

/** Checks the options, and loads the solver's WebAssembly. */
export async function createPlanner(options: PlannerOptions): Promise<Planner> {
  const settings = readSettings(options);
  const solver = await loadSolver(settings.options);
  try {
    return new RobustPlanner(settings, solver);
  } catch (error) {
    solver.dispose();
    throw error;
  }
}
