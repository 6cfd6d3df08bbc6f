const MOST_SWEEPS = 12;
const TOLERANCE = 1e-9;

/**
 * Bounds the spectral norm of many small matrices of one size, without allocating. Jacobi rotations make the Gram matrix
 * nearly diagonal and Gershgorin's discs cover the rest, so the result is never too small.
 */
export class OperatorNorm {
  private readonly size: number;
  private readonly gram: Float64Array;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
  ) {
    this.size = Math.min(rows, columns);
    this.gram = new Float64Array(this.size * this.size);
  }

  /** `entries` is row-major. */
  of(entries: Float64Array): number {
    const { size, gram } = this;
    this.loadGram(entries);
    for (let sweep = 0; ; sweep++) {
      let below = 0;
      let above = 0;
      for (let i = 0; i < size; i++) {
        let disc = 0;
        for (let j = 0; j < size; j++) disc += Math.abs(gram[i * size + j]);
        below = Math.max(below, gram[i * size + i]);
        above = Math.max(above, disc);
      }
      if (above <= below * (1 + TOLERANCE) || sweep === MOST_SWEEPS) return Math.sqrt(above);
      for (let i = 0; i < size; i++) for (let j = i + 1; j < size; j++) this.rotate(i, j);
    }
  }

  private loadGram(entries: Float64Array): void {
    const { rows, columns, size, gram } = this;
    const across = rows <= columns ? columns : 1;
    const along = rows <= columns ? 1 : columns;
    const length = Math.max(rows, columns);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++) {
        let sum = 0;
        for (let k = 0; k < length; k++) sum += entries[i * across + k * along] * entries[j * across + k * along];
        gram[i * size + j] = gram[j * size + i] = sum;
      }
    }
  }

  /** Zeroes entry (i, j), and keeps the eigenvalues. */
  private rotate(i: number, j: number): void {
    const { size, gram } = this;
    const coupling = gram[i * size + j];
    if (coupling === 0) return;
    const ratio = (gram[j * size + j] - gram[i * size + i]) / (2 * coupling);
    const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    for (let k = 0; k < size; k++) {
      if (k === i || k === j) continue;
      const first = gram[k * size + i];
      const second = gram[k * size + j];
      gram[k * size + i] = gram[i * size + k] = cosine * (first - tangent * second);
      gram[k * size + j] = gram[j * size + k] = cosine * (second + tangent * first);
    }
    gram[i * size + i] -= tangent * coupling;
    gram[j * size + j] += tangent * coupling;
    gram[i * size + j] = gram[j * size + i] = 0;
  }
}
