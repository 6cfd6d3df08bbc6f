import createScs, { type Scs } from 'scs-solver/dist/scs.mjs';
import { ConicForm } from './conic-form.js';
import type { Engine, Outcome, Task } from '../engine.js';
import { PackagedRuntime } from '../runtime/packaged-runtime.js';
import type { SolveResult, WasmSource } from '../problem.js';

const DEFAULT_ITERATIONS = 20_000;
/** The tolerance of a verdict of infeasible or unbounded, as a share of that of a solution. */
const INFEASIBILITY_SHARE = 0.1;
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
  constructor(private readonly runtime: PackagedRuntime<Scs>) {}

  solve(task: Task, result: SolveResult): Outcome {
    const scs = this.runtime.current;
    const form = new ConicForm(task);
    const settings = new scs.ScsSettings();
    scs.setDefaultSettings(settings);
    settings.verbose = 0;
    settings.warmStart = true;
    settings.epsAbs = settings.epsRel = task.tolerance;
    settings.epsInfeas = Math.min(settings.epsInfeas, INFEASIBILITY_SHARE * task.tolerance);
    settings.maxIters = task.maxIterations ?? DEFAULT_ITERATIONS;
    if (task.deadline < Infinity) {
      settings.timeLimitSecs = Math.max((task.deadline - performance.now()) / 1000, SHORTEST_SECONDS);
    }
    const solution = scs.solve(form.data, form.cone, settings, form.pointOf(result));
    settings.delete();

    const outcome = OUTCOMES.get(solution.statusVal) ?? ['error', `status ${solution.statusVal}`];
    result.iterations += Math.max(solution.info.iter, 0);
    // The package gives no vectors with infeasible or unbounded. A guess at those leaves the start as the last iterate.
    if (solution.statusVal > 0) form.writeResult(solution, result);
    return outcome;
  }

  defaultIterations(): number {
    return DEFAULT_ITERATIONS;
  }

  release(): void {}

  recover(): void {
    this.runtime.replace();
  }
}

export async function createEngine(wasm?: WasmSource): Promise<Engine> {
  return new ScsEngine(await PackagedRuntime.load('scs', createScs, wasm));
}
