import createScs, { type Scs } from 'scs-solver/dist/scs.mjs';
import { ConicForm } from './conic-form.js';
import { type Engine, type EngineSettings, type Outcome, type Task } from '../engine.js';
import { PackagedRuntime } from '../runtime/packaged-runtime.js';
import type { SolveResult } from '../problem.js';

const DEFAULT_MAX_ITERATIONS = 20_000;
/** SCS takes a time limit of zero for none. */
const SHORTEST_SECONDS = 1e-9;

/** At a limit SCS guesses at an answer, which it calls inaccurate however far off it is. */
const OUTCOMES = new Map<number, Outcome>([
  [1, ['solved', 'solved']],
  [2, ['limit', 'iteration or time limit']],
  [-1, ['unbounded', 'unbounded']],
  [-2, ['infeasible', 'infeasible']],
  [-6, ['limit', 'iteration or time limit, possibly unbounded']],
  [-7, ['limit', 'iteration or time limit, possibly infeasible']],
]);

/** The package offers SCS only as one call that sets up, solves and frees, so there is no workspace to keep. */
class ScsEngine implements Engine {
  constructor(
    private readonly runtime: PackagedRuntime<Scs>,
    private readonly settings: EngineSettings,
  ) {}

  solve(task: Task, result: SolveResult): Outcome {
    const scs = this.runtime.current;
    const form = new ConicForm(task);
    const settings = new scs.ScsSettings();
    scs.setDefaultSettings(settings);
    settings.verbose = 0;
    settings.warmStart = true;
    settings.epsAbs = settings.epsRel = this.settings.tolerance;
    settings.maxIters = this.settings.maxIterations ?? DEFAULT_MAX_ITERATIONS;
    if (task.deadline < Infinity) {
      settings.timeLimitSecs = Math.max((task.deadline - performance.now()) / 1000, SHORTEST_SECONDS);
    }
    const solution = scs.solve(form.data, form.cone, settings, form.pointOf(result));
    settings.delete();

    const outcome = OUTCOMES.get(solution.statusVal) ?? ['error', `status ${solution.statusVal}`];
    result.iterations = Math.max(solution.info.iter, 0);
    // A guess of infeasible or unbounded comes with no iterate, and leaves the starting point as the last one.
    if (solution.statusVal > 0) form.writeResult(solution, result);
    return outcome;
  }

  release(): void {}

  recover(): void {
    this.runtime.replace();
  }
}

export async function createEngine(settings: EngineSettings): Promise<Engine> {
  return new ScsEngine(await PackagedRuntime.load('scs', createScs, settings.wasm), settings);
}
