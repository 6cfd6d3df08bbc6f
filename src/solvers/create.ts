import * as z from 'zod';
import { parse } from '../input/schema.js';
import type { Engine } from './engine.js';
import { SolverUnavailableError, explainLoadFailure } from './errors.js';
import { BACKENDS, type Backend, type Solver, type SolverSettings, type WasmSource } from './problem.js';
import { GuardedSolver } from './solver.js';
import { VerifiedEngine } from './verify/verified-engine.js';

const DEFAULT_TOLERANCE = 1e-6;

function isWasmSource(value: unknown): boolean {
  return typeof value === 'string' || value instanceof URL || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

const settingsSchema = z.strictObject({
  tolerance: z.number().positive().max(1).default(DEFAULT_TOLERANCE),
  maxIterations: z.int().min(1).max(1e9).optional(),
  wasm: z.custom<WasmSource>(isWasmSource, "a WebAssembly module's address or bytes").optional(),
});

/** Imported on demand, so that a backend that is not used is not loaded. */
const ENGINES: Record<Backend, () => Promise<{ createEngine(wasm?: WasmSource): Promise<Engine> }>> = {
  daqp: () => import('./daqp/daqp.js'),
  osqp: () => import('./osqp/osqp.js'),
  highs: () => import('./highs/highs.js'),
  scs: () => import('./scs/scs.js'),
};

async function loadEngine(backend: Backend, wasm: WasmSource | undefined): Promise<Engine> {
  try {
    return await (await ENGINES[backend]()).createEngine(wasm);
  } catch (cause) {
    if (cause instanceof SolverUnavailableError) throw cause;
    throw new SolverUnavailableError(backend, explainLoadFailure(cause), { cause });
  }
}

/** Loads a backend's WebAssembly. Rejects with a `SolverUnavailableError` if that cannot be done. */
export async function createSolver(backend: Backend, settings: SolverSettings = {}): Promise<Solver> {
  parse(z.enum(BACKENDS), backend, 'backend');
  const { tolerance, maxIterations, wasm } = parse(settingsSchema, settings, 'settings');
  return new GuardedSolver(backend, new VerifiedEngine(await loadEngine(backend, wasm)), { tolerance, maxIterations });
}

/** A solver that passes on its backend's word, for a caller that verifies the answers itself. */
export async function createUnverifiedSolver(backend: Backend, tolerance: number, wasm?: WasmSource): Promise<Solver> {
  // Only on DAQP do the checks of a problem take a share of the time that matters.
  return new GuardedSolver(backend, await loadEngine(backend, wasm), { tolerance, trustsProblems: backend === 'daqp' });
}
