import * as z from 'zod';
import { parse } from '../input/schema.js';
import type { Engine, EngineSettings } from './engine.js';
import { SolverUnavailableError, messageOf } from './errors.js';
import { BACKENDS, type Backend, type Solver, type SolverSettings, type WasmSource } from './problem.js';
import { GuardedSolver } from './solver.js';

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
const ENGINES: Record<Backend, () => Promise<{ createEngine(settings: EngineSettings): Promise<Engine> }>> = {
  daqp: () => import('./daqp/daqp.js'),
  osqp: () => import('./osqp/osqp.js'),
  highs: () => import('./highs/highs.js'),
  scs: () => import('./scs/scs.js'),
};

/** Loads a backend's WebAssembly. Rejects with a `SolverUnavailableError` if that cannot be done. */
export async function createSolver(backend: Backend, settings: SolverSettings = {}): Promise<Solver> {
  parse(z.enum(BACKENDS), backend, 'backend');
  const checked = parse(settingsSchema, settings, 'settings');
  try {
    const { createEngine } = await ENGINES[backend]();
    return new GuardedSolver(backend, await createEngine(checked), checked.tolerance);
  } catch (cause) {
    if (cause instanceof SolverUnavailableError) throw cause;
    throw new SolverUnavailableError(backend, `it could not be loaded (${messageOf(cause)})`, { cause });
  }
}
