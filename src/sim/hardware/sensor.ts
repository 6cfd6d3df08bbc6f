import type { RandomStream } from '../../math/random.js';

/** Measures the state, with independent Gaussian noise on each entry at each sample. */
export class Sensor {
  readonly reading: Float64Array;

  constructor(
    private readonly noise: Float64Array,
    private readonly random: RandomStream,
  ) {
    this.reading = new Float64Array(noise.length);
  }

  measure(state: Float64Array): void {
    const { reading, noise } = this;
    for (let i = 0; i < reading.length; i++)
      reading[i] = noise[i] > 0 ? state[i] + noise[i] * this.random.normal() : state[i];
  }
}
