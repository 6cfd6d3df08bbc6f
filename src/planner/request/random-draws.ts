import { RandomStream } from '../../math/random.js';
import type { Settings } from './settings.js';

/** Obstacles may differ in their counts of samples, and from call to call. */
const MOST_COUNTS_KEPT = 8;

/** The planner's own random numbers. The first samples are the same however many are asked for. */
export class Draws {
  private edition = 0;
  private readonly normals = new Map<string, Float64Array>();
  private readonly deviations = new Map<number, Float64Array>();

  constructor(private readonly settings: Settings) {}

  /** Each edition has other draws. */
  choose(edition: number): void {
    if (edition === this.edition) return;
    this.edition = edition;
    this.normals.clear();
    this.forgetDeviations();
  }

  /** For when the settings' `positionRoots` have changed. */
  forgetDeviations(): void {
    this.deviations.clear();
  }

  /** At least `count` x d standard normals. */
  standard(purpose: 'robot' | 'velocity' | 'position', count: number): Float64Array {
    const length = count * this.settings.layout.dimension;
    let normals = this.normals.get(purpose);
    if (!normals || normals.length < length) {
      normals = new RandomStream(this.settings.seed, purpose, this.edition).fillNormal(new Float64Array(length));
      this.normals.set(purpose, normals);
    }
    return normals;
  }

  /** K x `count` x d deviations of the robot's position from its mean. */
  robotDeviations(count: number): Float64Array {
    let deviations = this.deviations.get(count);
    if (!deviations) {
      if (this.deviations.size === MOST_COUNTS_KEPT) this.deviations.clear();
      this.deviations.set(count, (deviations = this.drawDeviations(count)));
    }
    return deviations;
  }

  private drawDeviations(count: number): Float64Array {
    const { positionRoots = [], layout } = this.settings;
    const { dimension } = layout;
    const length = count * dimension;
    const deviations = new Float64Array(layout.horizon * length);
    positionRoots.forEach(({ data: root }, stage) => {
      const normals = this.standard('robot', count);
      for (let at = 0, to = stage * length; at < length; at += dimension) {
        for (let i = 0; i < dimension; i++, to++) {
          for (let j = 0; j < dimension; j++) deviations[to] += root[i * dimension + j] * normals[at + j];
        }
      }
    });
    return deviations;
  }
}
