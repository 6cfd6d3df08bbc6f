export { InputError } from '../input/errors.js';
export { createSolver } from './create.js';
export { SolverUnavailableError } from './errors.js';
export { type MpsOptions, writeMps } from './mps.js';
export { BACKENDS } from './problem.js';
export type {
  Backend,
  Cones,
  Problem,
  SolveOptions,
  SolveResult,
  SolveStatus,
  Solver,
  SolverSettings,
  SparseMatrix,
  WasmSource,
} from './problem.js';
