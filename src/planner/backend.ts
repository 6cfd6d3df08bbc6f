import { InputError } from '../input/errors.js';
import { createSolver } from '../solvers/create.js';
import { SolverUnavailableError } from '../solvers/errors.js';
import type { Backend, Solver } from '../solvers/problem.js';
import type { PlannerOptions } from './options.js';
import { TUNINGS } from './tuning.js';

function chooseBackend({ backend, cost, encoding }: PlannerOptions): Backend {
  if (cost.norm !== 1) return backend ?? (encoding === 'epigraph' ? 'osqp' : 'daqp');
  if ((backend ?? 'highs') === 'highs') return 'highs';
  throw new InputError('planner.backend', `"${backend}"`, '"highs", as a 1-norm cost makes a linear program');
}

/** Loads the planner's solver. HiGHS stands in for a default that was not built, but never for one asked for by name. */
export async function loadSolver(options: PlannerOptions): Promise<Solver> {
  const backend = chooseBackend(options);
  try {
    return await createSolver(backend, { tolerance: TUNINGS[backend].tolerance, wasm: options.wasm });
  } catch (error) {
    const wasChosen = options.backend !== undefined || options.wasm !== undefined || backend === 'highs';
    if (wasChosen || !(error instanceof SolverUnavailableError)) throw error;
    console.warn(`${error.message} Planning with highs, which is much slower.`);
    return createSolver('highs', { tolerance: TUNINGS.highs.tolerance });
  }
}
