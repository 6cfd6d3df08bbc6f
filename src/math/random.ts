export const DEFAULT_SEED = 1;
const TWO_TO_32 = 2 ** 32;

/** MurmurHash3's finalizer: every input bit changes about half the output bits. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * A seeded stream of random numbers (xoshiro128**). Streams with different labels are independent, so a run's draws
 * depend on its seed and labels alone, and not on which thread or in which order it runs.
 */
export class RandomStream {
  private readonly state = new Int32Array(4);
  /** The polar method makes normals in pairs; NaN when none is waiting. */
  private spare = NaN;

  constructor(seed: number, ...labels: (string | number)[]) {
    const key = JSON.stringify([seed, ...labels]);
    for (let word = 0; word < 4; word++) {
      let hash = mix(0x9e3779b9 + word);
      for (let i = 0; i < key.length; i++) hash = mix(hash + key.charCodeAt(i) + word);
      this.state[word] = hash;
    }
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    const { state } = this;
    const scrambled = Math.imul(state[1], 5);
    const bits = Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return ((bits >>> 0) + 0.5) / TWO_TO_32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from 0 to `count - 1`. */
  index(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Standard normal. */
  normal(): number {
    const waiting = this.spare;
    if (!Number.isNaN(waiting)) {
      this.spare = NaN;
      return waiting;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = y * factor;
      return x * factor;
    }
  }

  fillNormal(target: Float64Array): Float64Array {
    for (let i = 0; i < target.length; i++) target[i] = this.normal();
    return target;
  }
}
