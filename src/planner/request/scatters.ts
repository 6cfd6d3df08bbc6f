import { InputError } from '../../input/errors.js';
import { Scatter } from '../../risk/scatter.js';
import { ForecastErrors } from './forecast-errors.js';
import type { Draws } from './random-draws.js';
import { checkSampleCount, loadFlat, readSamples } from './read-samples.js';
import type { Settings } from './settings.js';

/** Obstacles in one request may differ in their noise. */
const MOST_NOISES_KEPT = 8;

/** A scatter that may serve again, and the call that made it. */
interface Kept {
  readonly scatter: Scatter;
  readonly call: number;
}

/** Turns points from the first axis towards the second. */
function turn(from: Readonly<Float64Array>, { points, stages, count, dimension }: Scatter, heading: number): void {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  for (let at = 0, end = stages * count * dimension; at < end; at += dimension) {
    const x = from[at];
    const y = from[at + 1];
    points[at] = cos * x - sin * y;
    points[at + 1] = sin * x + cos * y;
    for (let i = 2; i < dimension; i++) points[at + i] = from[at + i];
  }
}

/**
 * Makes the scatters of a request's obstacles. One that does not depend on the call is made once, and ranked when a
 * later call uses it. Any other goes into the obstacle's `own`.
 */
export class Scatters {
  private readonly ofErrors = new WeakMap<ForecastErrors, Kept>();
  private ofNoises: (Kept & { readonly noise: Float64Array })[] = [];
  private noDeviations = new Float64Array(0);
  private call = 0;
  private coordinates = 0;

  constructor(
    private readonly settings: Settings,
    private readonly draws: Draws,
  ) {}

  startCall(): void {
    this.call++;
    this.coordinates = 0;
  }

  fromSamples(samples: unknown, field: string, own: Scatter): Scatter {
    readSamples(samples, field, own, (count) => this.reserve(own, count, field));
    return own;
  }

  fromErrors(errors: unknown, heading: number, field: string, own: Scatter): Scatter {
    if (!(errors instanceof ForecastErrors)) {
      if (heading === 0) return this.fromSamples(errors, field, own);
      readSamples(errors, field, own, (count) => this.reserveBare(own, count, field));
      own.deviations = this.draws.robotDeviations(own.count);
      return this.load(own.points, heading, field, own);
    }
    const { stages, count, dimension, values } = errors;
    if (stages !== own.stages || dimension !== own.dimension) {
      throw new InputError(field, `${stages} x ${count} x ${dimension} errors`, `${own.stages} x N x ${own.dimension}`);
    }
    const kept = heading === 0 ? this.ofErrors.get(errors) : undefined;
    if (kept && this.serves(kept, field)) return kept.scatter;
    const scatter = heading === 0 ? (kept?.scatter ?? new Scatter(stages, dimension)) : own;
    this.reserve(scatter, count, field);
    if (heading === 0) this.ofErrors.set(errors, { scatter, call: this.call });
    return this.load(values, heading, field, scatter);
  }

  /**
   * `noise` has the standard deviations of the velocity, and then those of the position. Each sample keeps one velocity,
   * so the scatter spreads along the horizon.
   */
  fromNoise(noise: Float64Array, heading: number, field: string, own: Scatter): Scatter {
    const { sampleCount, positionRoots, options } = this.settings;
    const { stages, dimension } = own;
    const isSame = (other: Float64Array): boolean => other.every((entry, i) => entry === noise[i]);
    const kept = heading === 0 ? this.ofNoises.find((other) => isSame(other.noise)) : undefined;
    if (kept && this.serves(kept, field)) return kept.scatter;
    // Those of this call stay, so that a request with many noises does not push out all that it could use again.
    const others = this.ofNoises.filter((other) => other !== kept);
    const isKept = heading === 0 && (others.length < MOST_NOISES_KEPT || others[0].call < this.call);
    const scatter = isKept ? (kept?.scatter ?? new Scatter(stages, dimension)) : own;
    this.reserve(scatter, positionRoots || noise.some(Boolean) ? sampleCount : 1, field);
    const { count, points } = scatter;
    const positionDraws = this.draws.standard('position', count);
    const velocityDraws = this.draws.standard('velocity', count);
    for (let at = 0, stride = count * dimension; at < stride; at++) {
      const start = noise[dimension + (at % dimension)] * positionDraws[at];
      const step = options.dt * noise[at % dimension] * velocityDraws[at];
      for (let stage = 0; stage < stages; stage++) points[stage * stride + at] = start + (stage + 1) * step;
    }
    this.load(points, heading, field, scatter);
    const entry = { scatter, call: this.call, noise: noise.slice() };
    if (isKept) this.ofNoises = [...others.slice(1 - MOST_NOISES_KEPT), entry];
    return scatter;
  }

  private serves({ scatter, call }: Kept, field: string): boolean {
    if (scatter.deviations !== this.draws.robotDeviations(scatter.count)) return false;
    this.count(scatter, scatter.count, field);
    if (call < this.call && !scatter.ranking) scatter.rank();
    return true;
  }

  private load(points: Readonly<Float64Array>, heading: number, field: string, scatter: Scatter): Scatter {
    if (heading !== 0) turn(points, scatter, heading);
    loadFlat(heading === 0 ? (points as Float64Array) : scatter.points, field, scatter);
    return scatter;
  }

  private count({ stages, dimension }: Scatter, count: number, field: string): void {
    checkSampleCount(count, (this.coordinates += stages * count * dimension), field);
  }

  private reserve(scatter: Scatter, count: number, field: string): void {
    this.count(scatter, count, field);
    scatter.prepare(count, this.draws.robotDeviations(count));
  }

  /** For points that are to be turned before the robot's deviations come off. */
  private reserveBare(scatter: Scatter, count: number, field: string): void {
    this.reserve(scatter, count, field);
    const { length } = scatter.deviations;
    if (length > this.noDeviations.length) this.noDeviations = new Float64Array(length);
    scatter.deviations = this.noDeviations;
  }
}
