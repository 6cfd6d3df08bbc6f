import type { Path } from './layout.js';

/** A linear function of a path's entries. */
export class LinearForm {
  readonly entries: number[] = [];
  readonly factors: number[] = [];

  /** Adds `scale * coefficients` on the entries from `first` on. */
  add(first: number, coefficients: ArrayLike<number>, scale: number = 1): this {
    for (let i = 0; i < coefficients.length; i++) {
      if (coefficients[i] === 0) continue;
      this.entries.push(first + i);
      this.factors.push(scale * coefficients[i]);
    }
    return this;
  }

  addForm({ entries, factors }: LinearForm, scale: number): this {
    entries.forEach((entry, i) => this.add(entry, [factors[i]], scale));
    return this;
  }

  valueAt(path: Path): number {
    const { entries, factors } = this;
    let sum = 0;
    for (let i = 0; i < entries.length; i++) sum += factors[i] * path[entries[i]];
    return sum;
  }

  /** The sum of the terms' sizes, which sets the rounding error of the value. */
  sizeAt(path: Path): number {
    return this.entries.reduce((sum, entry, i) => sum + Math.abs(this.factors[i] * path[entry]), 0);
  }

  addGradient(gradient: Path, scale: number): void {
    this.entries.forEach((entry, i) => (gradient[entry] += scale * this.factors[i]));
  }
}
