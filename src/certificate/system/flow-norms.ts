import { spectralRadius } from '../../math/decompose.js';
import { exponential } from '../../math/exponential.js';
import { type Matrix, multiply, scale, zeros } from '../../math/matrix.js';
import { multiplyInto } from '../../math/products.js';
import { norm } from '../../math/vector.js';
import { OperatorNorm } from './operator-norm.js';

/** Panels per radian that the plant can turn within the span. At 30, interpolation costs about 1e-4. */
const PANELS_PER_RADIAN = 30;
const FEWEST_PANELS = 2;
const MOST_PANELS = 256;

function mapEntries(matrix: Matrix, change: (entry: number, index: number) => number): Matrix {
  const result = zeros(matrix.shape[0], matrix.shape[1]);
  result.data.set(matrix.data.map(change));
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
    const majorant = mapEntries(A, Math.abs);
    const wanted = Math.ceil(PANELS_PER_RADIAN * span * spectralRadius(majorant));
    this.count = Math.min(MOST_PANELS, Math.max(FEWEST_PANELS, wanted));
    this.width = span / this.count;
    this.step = exponential(scale(A, this.width));
    for (let i = 0; i < A.shape[0]; i++) majorant.set(i, i, Math.max(A.get(i, i), 0));
    this.envelope = exponential(scale(majorant, this.width));
  }

  /** exp(A r) X at every end, and a bound on how far each entry strays from a straight line in the panels beside it. */
  sample(X: Matrix): { nodes: Matrix[]; gaps: Matrix[] } {
    const nodes = [X];
    while (nodes.length <= this.count) nodes.push(multiply(this.step, nodes[nodes.length - 1]));
    const curvatures = nodes.map((node) => mapEntries(multiply(this.A, this.A, node), Math.abs));
    const gaps = curvatures.map((curvature, j) => {
      const before = curvatures[Math.max(j - 1, 0)].data;
      const largest = mapEntries(curvature, (entry, i) => Math.max(entry, before[i]));
      return scale(multiply(this.envelope, largest), this.width ** 2 / 8);
    });
    return { nodes, gaps };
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
 * so joining its values lies above the norm of the joined matrices, and the gaps cover the joining.
 */
export class FlowNorms {
  private readonly nodes: Matrix[];
  private readonly gaps: Matrix[];
  private readonly norm: Pick<OperatorNorm, 'of'>;
  private readonly sizes: Float64Array;
  private readonly product: Float64Array;
  private readonly values: Float64Array;

  constructor(panels: Panels, X: Matrix, rows: number, kind: 'spectral' | 'frobenius') {
    ({ nodes: this.nodes, gaps: this.gaps } = panels.sample(X));
    this.norm = kind === 'spectral' ? new OperatorNorm(rows, X.shape[1]) : { of: norm };
    this.sizes = new Float64Array(rows * X.shape[0]);
    this.product = new Float64Array(rows * X.shape[1]);
    this.values = new Float64Array(panels.count + 1);
  }

  /** The function's values at the panels' ends, in an array that the next call reuses. */
  of(V: Float64Array): Float64Array {
    const { nodes, sizes, product, values } = this;
    for (let i = 0; i < V.length; i++) sizes[i] = Math.abs(V[i]);
    for (let j = 0; j < nodes.length; j++) {
      multiplyInto(sizes, this.gaps[j], product);
      const gap = norm(product);
      multiplyInto(V, nodes[j], product);
      values[j] = this.norm.of(product) + gap;
    }
    return values;
  }
}
