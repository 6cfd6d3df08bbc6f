type Numbers = Float64Array | Int32Array;

const BLOCK = 128;

/**
 * Copies the used front of a caller's buffer. A typed array's `set` is many times faster than a loop but needs a view
 * of the right length, so lengths are rounded up to whole blocks and their views are kept for the next call.
 */
export class PrefixCopier {
  private source: Numbers | undefined;
  private views: Numbers[] = [];

  /** The entries that a copy of `length` may overwrite. */
  static roomFor(length: number): number {
    return BLOCK * Math.ceil(length / BLOCK);
  }

  copy(source: ArrayLike<number>, length: number, target: Numbers, at: number): void {
    if (!(source instanceof Float64Array || source instanceof Int32Array)) {
      for (let i = 0; i < length; i++) target[at + i] = source[i];
      return;
    }
    if (source !== this.source) {
      this.source = source;
      this.views = [];
    }
    const blocks = Math.ceil(length / BLOCK);
    target.set((this.views[blocks] ??= source.subarray(0, BLOCK * blocks)), at);
  }
}
