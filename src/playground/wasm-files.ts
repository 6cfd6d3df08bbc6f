import type { Backend } from '../solvers/problem.js';

/** The WebAssembly that is a file in another package. That of the other backends is part of their code. */
export const WASM_FILES: Partial<Record<Backend, string>> = {
  highs: 'highs/runtime',
  scs: 'scs-solver/dist/scs.wasm',
};
