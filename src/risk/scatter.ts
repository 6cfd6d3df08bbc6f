import { copyRun, runDistance } from '../math/vector.js';

/** A stage's samples, farthest from their mean first. A search for the nearest can then stop early. */
export interface Ranking {
  readonly points: Float64Array;
  readonly samples: Int32Array;
  /** Each point's distance from the mean. */
  readonly radii: Float64Array;
}

/** Sampled points at every stage, less the robot's own sampled deviations. Stages count from 1. */
export class Scatter {
  /** Samples per stage. */
  count = 0;
  /** stages x count x dimension. */
  points = new Float64Array(0);
  /** What to take off each of `points` as it is read. */
  deviations: Float64Array = new Float64Array(0);
  /** stages x dimension. */
  readonly means: Float64Array;
  /** Per stage: the root of the sum of the squared distances from the mean. */
  readonly sizes: Float64Array;
  ranking?: Ranking;
  private outermost?: { readonly beta: number; readonly means: Float64Array };

  constructor(
    readonly stages: number,
    readonly dimension: number,
  ) {
    this.means = new Float64Array(stages * dimension);
    this.sizes = new Float64Array(stages);
  }

  /** Makes room for new samples. */
  prepare(count: number, deviations: Float64Array): void {
    const length = this.stages * count * this.dimension;
    if (length > this.points.length || 4 * length < this.points.length) this.points = new Float64Array(length);
    this.deviations = deviations;
    this.count = count;
    this.ranking = this.outermost = undefined;
  }

  /** Once it is ranked, per stage: the mean distance from the mean of the share `beta` that lies farthest out. */
  outermostMeans(beta: number): Float64Array | undefined {
    const { ranking, count } = this;
    if (!ranking || (this.outermost && this.outermost.beta !== beta)) return undefined;
    const mass = beta * count;
    this.outermost ??= {
      beta,
      means: this.sizes.map((_, stage) => {
        let sum = 0;
        for (let rank = 0; rank < mass; rank++) sum += Math.min(1, mass - rank) * ranking.radii[stage * count + rank];
        return sum / mass;
      }),
    };
    return this.outermost.means;
  }

  setSquares(stage: number, squares: number): void {
    this.sizes[stage - 1] = Math.sqrt(Math.max(squares, 0));
  }

  /** Worth its cost for samples that serve many calls. */
  rank(): void {
    const { stages, count, dimension, means } = this;
    const points = new Float64Array(stages * count * dimension);
    const samples = new Int32Array(stages * count);
    const radii = new Float64Array(stages * count);
    const own = new Float64Array(count);
    for (let stage = 0, first = 0; stage < stages; stage++, first += count) {
      for (let sample = 0; sample < count; sample++) {
        own[sample] = runDistance(this.points, (first + sample) * dimension, means, stage * dimension, dimension);
        samples[first + sample] = sample;
      }
      samples.subarray(first, first + count).sort((a, b) => own[b] - own[a] || a - b);
      for (let at = first; at < first + count; at++) {
        radii[at] = own[samples[at]];
        copyRun(points, at * dimension, this.points, (first + samples[at]) * dimension, dimension);
      }
    }
    this.ranking = { points, samples, radii };
  }
}
