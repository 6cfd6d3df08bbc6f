import { InputError } from '../input/errors.js';
import { createUnverifiedSolver } from '../solvers/create.js';
import { SolverUnavailableError } from '../solvers/errors.js';
import type { Backend, Solver } from '../solvers/problem.js';
import { RobustPlanner } from './planner.js';
import type { Planner, Verdict } from './request/plan.js';
import { readSettings } from './request/settings.js';
import type { PlannerOptions } from './request/options.js';
import { TUNINGS } from './problem/tuning.js';

function chooseBackend({ backend, cost, encoding }: PlannerOptions): Backend {
  if (cost.norm !== 1) return backend ?? (encoding === 'epigraph' ? 'osqp' : 'daqp');
  if ((backend ?? 'highs') === 'highs') return 'highs';
  throw new InputError('planner.backend', `"${backend}"`, '"highs", as a 1-norm cost makes a linear program');
}

/** Loads the planner's solver. HiGHS stands in for a default that was not built, but never for one asked for by name. */
async function loadSolver(options: PlannerOptions): Promise<Solver> {
  const backend = chooseBackend(options);
  try {
    return await createUnverifiedSolver(backend, TUNINGS[backend].tolerance, options.wasm);
  } catch (error) {
    const wasChosen = options.backend !== undefined || options.wasm !== undefined || backend === 'highs';
    if (wasChosen || !(error instanceof SolverUnavailableError)) throw error;
    console.warn(`${error.message} Planning with highs, which is much slower.`);
    return createUnverifiedSolver('highs', TUNINGS.highs.tolerance);
  }
}

/** A planner on a solver of the caller's, which it takes over. */
export function buildPlanner(options: PlannerOptions, solver: Solver): Planner {
  return new RobustPlanner(readSettings(options), solver);
}

/** Checks the options, and loads the solver's WebAssembly. */
export async function createPlanner(options: PlannerOptions): Promise<Planner<Verdict>> {
  const settings = readSettings(options);
  const solver = await loadSolver(settings.options);
  try {
    // Verification gives a diagnosis to exactly the plans that are not safe.
    return new RobustPlanner(settings, solver) as Planner<Verdict>;
  } catch (error) {
    solver.dispose();
    throw error;
  }
}
