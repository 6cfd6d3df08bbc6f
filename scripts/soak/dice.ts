import { RandomStream } from '../../src/math/random.js';

export function list<Entry>(length: number, entry: (index: number) => Entry): Entry[] {
  return Array.from({ length }, (_, i) => entry(i));
}

/** Random choices that favour the degenerate. */
export class Dice extends RandomStream {
  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  pick<Entry>(...entries: Entry[]): Entry {
    return entries[this.index(entries.length)];
  }

  /** Uniform in the logarithm. */
  size(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  vector(length: number, scale: number): number[] {
    return list(length, () => scale * this.normal());
  }
}
