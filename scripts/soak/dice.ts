import { RandomStream } from '../../src/math/random.js';

export function list<Entry>(length: number, entry: (index: number) => Entry): Entry[] {
  return Array.from({ length }, (_, i) => entry(i));
}

export function unit(size: number, at: number): number[] {
  return list(size, (i) => Number(i === at));
}

/** Leaves out what is undefined, so that a build without an option can still fly the loops that do not use it. */
export function defined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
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
