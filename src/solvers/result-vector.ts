import type { SolveResult } from './problem.js';

const VECTORS = ['x', 'rowDuals', 'boundDuals', 'coneDuals'] as const;

export function clearVectors(result: SolveResult): void {
  for (const name of VECTORS) result[name].fill(0);
}

/** Copies as much of each vector as there is room for. */
export function copyVectors(from: SolveResult, to: SolveResult): void {
  for (const name of VECTORS) to[name].set(from[name].subarray(0, to[name].length));
}

/** A vector whose length changes from solve to solve. Each length has one view, so a steady loop allocates nothing. */
export class ResultVector {
  private storage: Float64Array = new Float64Array(0);
  private views = new Map<number, Float64Array>();
  private current: Float64Array = this.storage;

  /** The vector at `length`, holding `start` padded with zeros; else what it held, if `mayKeep` and it fits; else zeros. */
  startFrom(length: number, start: ArrayLike<number> | undefined, mayKeep: boolean): Float64Array {
    if (length !== this.current.length) this.current = this.viewOf(length);
    else if (start === undefined && mayKeep) return this.current;
    const { current } = this;
    const given = start === undefined ? 0 : Math.min(start.length, length);
    for (let i = 0; i < given; i++) current[i] = (start as ArrayLike<number>)[i];
    for (let i = given; i < length; i++) current[i] = 0;
    return current;
  }

  private viewOf(length: number): Float64Array {
    if (length > this.storage.length) {
      this.storage = new Float64Array(2 * length);
      this.views.clear();
    }
    let view = this.views.get(length);
    if (view === undefined) this.views.set(length, (view = this.storage.subarray(0, length)));
    return view;
  }
}
