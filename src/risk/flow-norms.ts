import { spectralRadius } from '../math/decompose.js';
import { exponential } from '../math/exponential.js';
import { type Matrix, multiply, scale, zeros } from '../math/matrix.js';
import { norm } from '../math/vector.js';
import { OperatorNorm } from './operator-norm.js';

/** Panels per radian that the plant can turn within the span. At 30, interpolation costs about 1e-4. */
const PANELS_PER_RADIAN = 30;
const FEWEST_PANELS = 2;
const MOST_PANELS = 256;

/** `left * right`, where `left` has as many columns as `right` has rows. */
export function multiplyInto(left: Float64Array, right: Matrix, target: Float64Array): void {
  const { data } = right;
  const inner = right.shape[0];
  const columns = right.shape[1];
  for (let i = 0; i * inner < left.length; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += left[i * inner + k] * data[k * columns + j];
      target[i * columns + j] = sum;
    }
  }
}

function absolute(matrix: Matrix): Matrix {
  const result = zeros(matrix.shape[0], matrix.shape[1]);
  result.data.set(matrix.data.map(Math.abs));
  return result;
}

/** exp(A r) at the ends of equal panels that cover 0 <= r <= span. */
export class Panels {
  readonly count: number;
  readonly width: number;
  private readonly step: Matrix;
  /** Bounds every entry of exp(A r) within one panel. */
  private readonly envelope: Matrix;

  constructor(
    private readonly A: Matrix,
    span: number,
  ) {
    const majorant = absolute(A);
    const wanted = Math.ceil(PANELS_PER_RADIAN * span * spectralRadius(majorant));
    this.count = Math.min(MOST_PANELS, Math.max(FEWEST_PANELS, wanted));
    this.width = span / this.count;
    this.step = exponential(scale(A, this.width));
    for (let i = 0; i < A.shape[0]; i++) majorant.set(i, i, Math.max(A.get(i, i), 0));
    this.envelope = exponential(scale(majorant, this.width));
  }

  /** exp(A r) X at every end, and a bound on each entry's distance from the straight lines between them. */
  sample(X: Matrix): { nodes: Matrix[]; gap: Matrix } {
    const nodes = [X];
    const curvature = zeros(X.shape[0], X.shape[1]);
    for (let j = 0; j < this.count; j++) {
      multiply(this.A, this.A, nodes[j]).data.forEach((entry, i) => {
        curvature.data[i] = Math.max(curvature.data[i], Math.abs(entry));
      });
      nodes.push(multiply(this.step, nodes[j]));
    }
    return { nodes, gap: scale(multiply(this.envelope, curvature), this.width ** 2 / 8) };
  }

  /** The integral of the function that joins the values by straight lines. */
  integral(values: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < this.count; j++) sum += values[j] + values[j + 1];
    return (sum * this.width) / 2;
  }

  /** The integral of the product of two such functions. */
  productIntegral(first: Float64Array, second: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < this.count; j++) {
      sum += first[j] * (2 * second[j] + second[j + 1]) + first[j + 1] * (second[j] + 2 * second[j + 1]);
    }
    return (sum * this.width) / 6;
  }
}

/**
 * For many V of one size, a function that is straight on each panel and nowhere below |V exp(A r) X|. A norm is convex,
 * so joining its values lies above the norm of the joined matrices, and the gap covers the joining.
 */
export class FlowNorms {
  private readonly nodes: Matrix[];
  private readonly gap: Matrix;
  private readonly norm: Pick<OperatorNorm, 'of'>;
  private readonly sizes: Float64Array;
  private readonly product: Float64Array;
  private readonly values: Float64Array;

  constructor(panels: Panels, X: Matrix, rows: number, kind: 'spectral' | 'frobenius') {
    ({ nodes: this.nodes, gap: this.gap } = panels.sample(X));
    this.norm = kind === 'spectral' ? new OperatorNorm(rows, X.shape[1]) : { of: norm };
    this.sizes = new Float64Array(rows * X.shape[0]);
    this.product = new Float64Array(rows * X.shape[1]);
    this.values = new Float64Array(panels.count + 1);
  }

  /** The function's values at the panels' ends, in an array that the next call reuses. */
  of(V: Float64Array): Float64Array {
    const { nodes, sizes, product, values } = this;
    for (let i = 0; i < V.length; i++) sizes[i] = Math.abs(V[i]);
    multiplyInto(sizes, this.gap, product);
    const gap = norm(product);
    for (let j = 0; j < nodes.length; j++) {
      multiplyInto(V, nodes[j], product);
      values[j] = this.norm.of(product) + gap;
    }
    return values;
  }
}
