import { applyInto } from '../math/products.js';
import { largest } from '../math/statistics.js';
import { norm, runDistance } from '../math/vector.js';
import type { AdaptiveState } from '../model/design.js';
import type { PeriodStart } from './bound.js';
import type { Breach } from './claims.js';
import { kappa } from './gaussian.js';
import { type ObstacleLaw, type SeenObstacle, spreadOf } from './obstacle/laws.js';
import type { CertifiedLoop } from './options.js';
import { driftCheck } from './system/drift-check.js';
import { type Tube, tubeOf } from './system/tube.js';
import { FALSE_ALARM } from './tuning.js';

/** Of a position's size, or of the way to it: enough for single precision, and for a period printed to six digits. */
const ROUNDING = 2e-5;

/** What a plan started from. */
export interface Observation extends PeriodStart {
  readonly state: Float64Array;
  readonly obstacles: readonly SeenObstacle[];
}

/**
 * Holds each period's outcome against what the bounds allowed. It can show that an assumption was broken, and never
 * that it held.
 */
export class Monitor {
  private readonly tube: Tube;
  private readonly isPastBounds: (seen: AdaptiveState, size: number) => boolean;
  private largestSize = 0;
  private last?: { start: Observation; expected: Float64Array };

  constructor(private readonly loop: CertifiedLoop) {
    this.tube = tubeOf(loop.design, loop.bounds, loop.holds, FALSE_ALARM);
    this.isPastBounds = driftCheck(loop.design, loop.bounds);
  }

  /** Call it once for each plan, with that plan's state at stage 1. */
  observe(start: Observation, planned: readonly number[]): Breach[] {
    const { adaptiveState, nominalSize, obstacles } = start;
    const breaches: Breach[] = obstacles.flatMap(({ fault }) => fault ?? []);
    this.largestSize = Math.max(this.largestSize, nominalSize);
    if (adaptiveState && this.isPastBounds(adaptiveState, this.largestSize)) breaches.push('pastBounds');
    if (this.hasStrayed(start.state)) breaches.push('strayed');
    if (this.hasJumped(obstacles)) breaches.push('jumped');
    this.last = { start, expected: this.positionOf(Float64Array.from(planned)) };
    return breaches;
  }

  reset(): void {
    this.largestSize = 0;
    this.last = undefined;
  }

  private positionOf(state: Float64Array): Float64Array {
    const { position, dimension } = this.loop.design.system;
    const result = new Float64Array(dimension);
    applyInto(position, state, result);
    return result;
  }

  private hasStrayed(state: Float64Array): boolean {
    if (!this.last) return false;
    const { start, expected } = this.last;
    const allowed = this.tube(start.adaptiveState, start.nominalSize);
    return isBeyond(this.positionOf(state), expected, allowed + ROUNDING * norm(this.positionOf(start.state)));
  }

  /** An obstacle is known by its name. One without may be any of the nameless, unless their number has changed. */
  private hasJumped(obstacles: readonly SeenObstacle[]): boolean {
    const before = this.last?.start.obstacles ?? [];
    const { dt } = this.loop.settings.options;
    const peak = kappa(this.loop.design.system.dimension, FALSE_ALARM);
    const blur = (law: ObstacleLaw): number =>
      law.sampleCount ? spreadOf(law, dt) / Math.sqrt(law.sampleCount) : largest(law.positionNoise);
    return before.some((old) => {
      if (old.name === undefined && obstacles.length !== before.length) return false;
      const chance = peak * (spreadOf(old, dt) + blur(old));
      // Samples do not say where the obstacle is now, but only where it will be.
      const isFar = (law: SeenObstacle): boolean =>
        isBeyond(law.now ?? law.next, old.next, chance + peak * blur(law) + (law.now ? 0 : law.speed * dt));
      const candidates = obstacles.filter(({ name }) => name === old.name);
      return candidates.length > 0 && candidates.every(isFar);
    });
  }
}

function isBeyond(found: Float64Array, expected: Float64Array, allowed: number): boolean {
  return runDistance(found, 0, expected, 0, found.length) > allowed + ROUNDING * norm(expected);
}
