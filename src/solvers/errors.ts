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

/** V8 reserves 10 GB of addresses for each WebAssembly memory, to check its bounds with guard pages. */
const OUT_OF_ADDRESSES = /out of memory|(cannot|could not) allocate/i;

export function explainLoadFailure(cause: unknown): string {
  const reason = `it could not be loaded (${messageOf(cause)})`;
  if (!OUT_OF_ADDRESSES.test(reason)) return reason;
  return `${reason}. If virtual memory is limited, as by "ulimit -v", set NODE_OPTIONS=--disable-wasm-trap-handler`;
}
