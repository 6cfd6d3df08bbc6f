import { InputError } from '../../input/errors.js';
import { symmetricEigen } from '../../math/decompose.js';
import * as mat from '../../math/matrix.js';
import type { Matrix } from '../../math/matrix.js';
import { riccatiGain } from '../../math/riccati.js';
import { copyRun, norm } from '../../math/vector.js';
import { JacobianBlock, type SparseRow } from './jacobian-block.js';
import type { Layout, Path } from '../request/layout.js';
import type { Settings, Weights } from '../request/settings.js';

interface StageLaw {
  gain: Matrix;
  /** Scales the correction so that it costs its square. */
  scale: Matrix;
}

/** A matrix L with L' H L = I. Balancing first keeps inputs in very different units accurate. */
function whitening(H: Matrix): Matrix {
  const balance = mat.diagonal(Array.from({ length: H.shape[0] }, (_, i) => 1 / Math.sqrt(H.get(i, i))));
  const { values, vectors } = symmetricEigen(mat.congruence(balance, H));
  const inverseRoots = values.map((value) => 1 / Math.sqrt(Math.max(value, Number.EPSILON)));
  return mat.multiply(balance, vectors, mat.diagonal(inverseRoots));
}

/** The Riccati recursion, from the last stage back. For the 1-norm it only has to stabilize. */
function stageLaws(dynamics: Settings['dynamics'], weights: Weights, layout: Layout): StageLaw[] {
  const [Q, R, Qf] = [weights.Q, weights.R, weights.Qf].map((W) => (weights.norm === 1 ? mat.multiply(W, W) : W));
  const laws: StageLaw[] = [];
  for (let stage = layout.horizon - 1, P = Qf; stage >= 0; stage--) {
    const { A, B } = dynamics.linearize(stage);
    const gain = riccatiGain(A, B, R, P);
    if (!Number.isFinite(mat.largestEntry(P) + mat.largestEntry(gain))) {
      const expected = 'a shorter one, a shorter planner.dt or a larger planner.cost.R';
      throw new InputError('planner.horizon', 'a horizon over which the cost outgrows the arithmetic', expected);
    }
    laws[stage] = { gain, scale: whitening(mat.add(R, mat.congruence(mat.transpose(B), P))) };
    const closed = mat.transpose(mat.add(A, mat.multiply(B, gain)));
    P = mat.add(mat.add(Q, mat.congruence(mat.transpose(gain), R)), mat.congruence(closed, P));
  }
  return laws;
}

/**
 * How a path follows from its first state and its corrections w, under the input u = offset + gain x + scale w of the
 * unconstrained optimum. The cost is then a constant plus the squared distance of w from its best value, so the
 * subproblems are as well conditioned for an unstable plant, or one in odd units, as for any other.
 */
export class Prediction {
  /** The constant part of each entry. */
  readonly offsets: Path;
  private readonly layout: Layout;
  /** Each entry as a sparse sum of earlier ones. Those that are given (the first state, corrections) have no terms. */
  private readonly starts: Int32Array;
  private readonly targets: Int32Array;
  private readonly sources: Int32Array;
  private readonly factors: Float64Array;
  private readonly rows: (SparseRow | undefined)[];
  private readonly blocks: (JacobianBlock | undefined)[];
  private readonly reaches: Float64Array;
  private readonly scratch: Path;

  constructor(dynamics: Settings['dynamics'], weights: Weights, layout: Layout) {
    const laws = stageLaws(dynamics, weights, layout);
    const starts = [0];
    const targets: number[] = [];
    const sources: number[] = [];
    const factors: number[] = [];
    const define = (count: number, ...parts: [Matrix, number][]): void => {
      for (let row = 0; row < count; row++) {
        for (const [matrix, first] of parts) {
          mat.rowOf(matrix, row).forEach((factor, column) => {
            if (factor === 0) return;
            targets.push(starts.length - 1);
            sources.push(first + column);
            factors.push(factor);
          });
        }
        starts.push(sources.length);
      }
    };
    for (let stage = 0; stage <= layout.horizon; stage++) {
      const step = stage > 0 && dynamics.linearize(stage - 1);
      if (!step) define(layout.stateCount);
      else define(layout.stateCount, [step.A, layout.state(stage - 1)], [step.B, layout.input(stage - 1)]);
      define(layout.dimension, [dynamics.position, layout.state(stage)]);
      define(layout.inputCount);
      const law = laws[stage];
      if (law) define(layout.inputCount, [law.gain, layout.state(stage)], [law.scale, layout.correction(stage)]);
      else define(layout.inputCount);
    }
    this.layout = layout;
    this.starts = Int32Array.from(starts);
    this.targets = Int32Array.from(targets);
    this.sources = Int32Array.from(sources);
    this.factors = Float64Array.from(factors);
    this.offsets = layout.newPath();
    this.scratch = layout.newPath();
    this.rows = new Array<undefined>(layout.size).fill(undefined);
    this.blocks = new Array<undefined>(layout.size * JacobianBlock.LARGEST).fill(undefined);
    this.reaches = new Float64Array(layout.stride).fill(NaN);
  }

  /** Sets the offsets so that, with no corrections, a state on the target gets the target's input. */
  aimAt(target: Path, state: Float64Array): void {
    const { layout, offsets, starts, sources, factors } = this;
    for (let i = 0; i < state.length; i++) offsets[i] = state[i];
    for (let stage = 0; stage < layout.horizon; stage++) {
      for (let i = 0, entry = layout.input(stage); i < layout.inputCount; i++, entry++) {
        let offset = target[entry];
        for (let at = starts[entry]; at < starts[entry + 1]; at++) offset -= factors[at] * target[sources[at]];
        offsets[entry] = offset;
        offsets[entry - layout.inputCount] = 0;
      }
    }
  }

  /** Computes the entries from `first` up to `end`. The corrections are those in `offsets`. */
  rollOut(path: Path, first: number = 0, end: number = path.length): void {
    const { offsets, starts, targets, sources, factors } = this;
    if (end - first === path.length) path.set(offsets);
    else copyRun(path, first, offsets, first, end - first);
    for (let at = starts[first], stop = starts[end]; at < stop; at++)
      path[targets[at]] += factors[at] * path[sources[at]];
  }

  /** Turns derivatives by each entry on its own into derivatives that count its effect on all later ones. */
  pullBack(gradient: Path, last: number = gradient.length - 1): void {
    const { starts, targets, sources, factors } = this;
    for (let at = starts[last + 1] - 1; at >= 0; at--) gradient[sources[at]] += factors[at] * gradient[targets[at]];
  }

  /** An entry's derivatives by the corrections. */
  row(entry: number): SparseRow {
    return (this.rows[entry] ??= this.computeRow(entry));
  }

  /** The rows of `size` entries from `first` on. */
  block(first: number, size: number): JacobianBlock {
    return (this.blocks[first * JacobianBlock.LARGEST + size - 1] ??= this.computeBlock(first, size));
  }

  /** How far a unit of correction can move an entry of this kind, once it has had time to act. */
  reach(entry: number): number {
    const kind = entry % this.layout.stride;
    if (Number.isNaN(this.reaches[kind])) this.reaches[kind] = this.computeReach(kind);
    return this.reaches[kind];
  }

  private computeReach(kind: number): number {
    const { horizon, stride } = this.layout;
    return Math.max(
      ...[horizon >> 1, horizon - 1, horizon].map((stage) => norm(this.row(stage * stride + kind).values)),
    );
  }

  private computeBlock(first: number, size: number): JacobianBlock {
    return new JacobianBlock(Array.from({ length: size }, (_, i) => this.row(first + i)));
  }

  /** Feedback makes an entry forget old corrections, so that a long horizon's rows are short. */
  private computeRow(entry: number): SparseRow {
    const { layout, scratch } = this;
    const { inputCount } = layout;
    scratch.fill(0)[entry] = 1;
    this.pullBack(scratch, entry);
    const columns: number[] = [];
    const values: number[] = [];
    for (let column = 0; column < layout.horizon * inputCount; column++) {
      values.push(scratch[layout.correction(Math.floor(column / inputCount)) + (column % inputCount)]);
    }
    const forgotten = Number.EPSILON * norm(values);
    for (let column = 0; column < values.length; column++) {
      if (Math.abs(values[column]) > forgotten) values[columns.push(column) - 1] = values[column];
    }
    values.length = columns.length;
    return { columns, values };
  }
}
