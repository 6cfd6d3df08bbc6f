import type { Backend } from './problem.js';

/** A backend's WebAssembly was not built, or could not be loaded. */
export class SolverUnavailableError extends Error {
  override readonly name: string = 'SolverUnavailableError';

  constructor(
    readonly backend: Backend,
    reason: string,
    options?: ErrorOptions,
  ) {
    super(`The ${backend} backend is not available: ${reason}.`, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
