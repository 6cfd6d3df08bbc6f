/** Least squares whose every residual takes three unknowns in a row, so that a solve is linear in their number. */
export class Band {
  /** The normal equations' diagonal, the two diagonals above it, and their right-hand side. */
  private readonly diagonal: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly right: Float64Array;

  constructor(private readonly count: number) {
    [this.diagonal, this.first, this.second, this.right] = Array.from({ length: 4 }, () => new Float64Array(count + 2));
  }

  copy(other: Band): void {
    this.diagonal.set(other.diagonal);
    this.first.set(other.first);
    this.second.set(other.second);
    this.right.set(other.right);
  }

  /** Adds weight * (constant + a x[at] + b x[at + 1] + c x[at + 2])^2. */
  add(at: number, weight: number, constant: number, a: number, b: number, c: number): void {
    const { diagonal, first, second, right } = this;
    diagonal[at] += weight * a * a;
    diagonal[at + 1] += weight * b * b;
    diagonal[at + 2] += weight * c * c;
    first[at] += weight * a * b;
    first[at + 1] += weight * b * c;
    second[at] += weight * a * c;
    right[at] -= weight * a * constant;
    right[at + 1] -= weight * b * constant;
    right[at + 2] -= weight * c * constant;
  }

  /** Writes the minimum, with the first and the last unknown held at 0. It uses the equations up. */
  solve(x: Float64Array): void {
    const { diagonal, first, second, right, count } = this;
    for (let i = 1; i < count - 1; i++) {
      const near = first[i] / diagonal[i];
      const far = second[i] / diagonal[i];
      diagonal[i + 1] -= near * first[i];
      first[i + 1] -= near * second[i];
      diagonal[i + 2] -= far * second[i];
      right[i + 1] -= near * right[i];
      right[i + 2] -= far * right[i];
    }
    x[0] = x[count - 1] = 0;
    for (let i = count - 2; i > 0; i--) {
      x[i] = (right[i] - first[i] * x[i + 1] - (i + 2 < count ? second[i] * x[i + 2] : 0)) / diagonal[i];
    }
  }
}
