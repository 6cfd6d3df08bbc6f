import { RandomStream } from '../math/random.js';
import type { Settings } from './settings.js';

export function noDeviations(stages: number, length: number): Float64Array[] {
  return new Array<Float64Array>(stages).fill(new Float64Array(length));
}

/** The planner's own random numbers. The first samples are the same however many are asked for. */
export class Draws {
  private edition = 0;
  private readonly normals = new Map<string, Float64Array>();
  private deviations: Float64Array[] = [];

  constructor(private readonly settings: Settings) {}

  /** Each edition has other draws. */
  choose(edition: number): void {
    if (edition === this.edition) return;
    this.edition = edition;
    this.normals.clear();
    this.deviations = [];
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

  /** Per stage, at least `count` x d deviations of the robot's position from its mean. */
  robotDeviations(count: number): readonly Float64Array[] {
    const { positionRoots, layout } = this.settings;
    const { dimension } = layout;
    if (this.deviations.length === 0 || this.deviations[0].length < count * dimension) {
      if (!positionRoots) return (this.deviations = noDeviations(layout.horizon, count * dimension));
      const normals = this.standard('robot', count);
      this.deviations = positionRoots.map(({ data: root }) => {
        const stage = new Float64Array(count * dimension);
        for (let at = 0; at < stage.length; at += dimension) {
          for (let i = 0; i < dimension; i++) {
            for (let j = 0; j < dimension; j++) stage[at + i] += root[i * dimension + j] * normals[at + j];
          }
        }
        return stage;
      });
    }
    return this.deviations;
  }
}
