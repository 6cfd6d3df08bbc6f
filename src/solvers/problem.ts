export const BACKENDS = ['daqp', 'osqp', 'highs', 'scs'] as const;
export type Backend = (typeof BACKENDS)[number];

/** Compressed sparse rows: row i holds the entries `starts[i]` to `starts[i + 1] - 1`, in rising column order. */
export interface SparseMatrix {
  starts: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** Second-order cones on `matrix * x + offset`, cut into blocks of `sizes`: each block's first entry >= |the rest|. */
export interface Cones {
  sizes: readonly number[];
  matrix: SparseMatrix;
  offset: ArrayLike<number>;
}

/**
 * Minimize x' H x / 2 + linear' x, subject to rowLower <= rows * x <= rowUpper, lower <= x <= upper and the cones.
 * A missing limit is an infinity, or 1e20. Arrays may be longer than the counts need, so that a caller can reuse its buffers.
 */
export interface Problem {
  variableCount: number;
  rowCount: number;
  /** H, positive semidefinite: its diagonal as a list, or its upper triangle. Absent for a linear program. */
  quadratic?: ArrayLike<number> | SparseMatrix;
  linear?: ArrayLike<number>;
  rows: SparseMatrix;
  rowLower: ArrayLike<number>;
  rowUpper: ArrayLike<number>;
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  /** Only `scs` takes cones. */
  cones?: Cones;
}

/**
 * `solved`, `infeasible` and `unbounded` have been verified. `inaccurate` and `limit` (iterations or time) come with
 * the best iterate. `error` is a numerical failure.
 * `crashed` is a trap inside the WebAssembly module; the solver works again on the next call.
 */
export type SolveStatus = 'solved' | 'inaccurate' | 'limit' | 'infeasible' | 'unbounded' | 'error' | 'crashed';

/**
 * The solver reuses the result and its arrays, which hold until its next call. Every entry is finite.
 * Duals satisfy H x + linear + rows' rowDuals + boundDuals = cones.matrix' coneDuals: positive at an upper limit.
 */
export interface SolveResult {
  status: SolveStatus;
  /** The solver's own word for the outcome. */
  detail: string;
  x: Float64Array;
  rowDuals: Float64Array;
  boundDuals: Float64Array;
  coneDuals: Float64Array;
  objective: number;
  iterations: number;
}

export interface SolveOptions {
  /** Where to start. Without it, a solver starts from its last solution if the sizes are unchanged. */
  warmStart?: { x?: ArrayLike<number>; rowDuals?: ArrayLike<number> };
  /** Without it, the result does not depend on the clock. */
  timeLimitMs?: number;
  /** The caller has no use for an optimum above this, so a solver that can tell early may answer `infeasible`. */
  objectiveLimit?: number;
}

/** A WebAssembly module's address or bytes, for hosts that serve it from a place of their own. */
export type WasmSource = string | URL | ArrayBuffer | ArrayBufferView;

export interface SolverSettings {
  /** The violation of a row, and the residual of optimality, that counts as solved. */
  tolerance?: number;
  maxIterations?: number;
  wasm?: WasmSource;
}

export interface Solver {
  readonly backend: Backend;
  /** Sets up on the first call, and updates in place after that. A malformed problem throws an `InputError`. */
  solve(problem: Problem, options?: SolveOptions): SolveResult;
  /** Forgets every earlier solve, so that the next result is that of a new solver. */
  reset(): void;
  dispose(): void;
}
