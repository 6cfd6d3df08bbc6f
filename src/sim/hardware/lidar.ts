import * as z from 'zod';
import type { MapOptions, OccupancyMap } from '../../geometry/map/description.js';
import { mapOf } from '../../geometry/map/map.js';
import { castRay } from '../../geometry/ray.js';
import type { Shape } from '../../geometry/shape.js';
import { InputError } from '../../input/errors.js';
import { nonNegative, positive } from '../../input/fields.js';
import type { RandomStream } from '../../math/random.js';

const DEFAULT_RAYS = 360;
const MOST_RAYS = 10_000;
/** Cells in the range, for a scenario with no map to take the resolution from; and the most that is allowed. */
const DEFAULT_CELLS = 100;
const MOST_CELLS = 2_000;

export interface LidarDescription {
  range: number;
  /** 360 by default. */
  rays?: number;
  /** Radians, about the heading. All round by default. */
  fieldOfView?: number;
  /** Standard deviation of each range. */
  noise?: number;
  /** Of the map that the robot draws. By default that of the scenario's map, or else a hundredth of the range. */
  resolution?: number;
}

export const lidarSchema = z.strictObject({
  range: positive,
  rays: z.int().min(1).max(MOST_RAYS).optional(),
  fieldOfView: positive.max(2 * Math.PI + 1e-2).optional(),
  noise: nonNegative.optional(),
  resolution: positive.optional(),
}) satisfies z.ZodType<LidarDescription>;

/** The empty map that a robot starts with. Its cells lie on those of the true one. */
export function blankMap(
  { range, resolution: own }: LidarDescription,
  start: Float64Array,
  truth?: MapOptions,
): MapOptions {
  const resolution = own ?? truth?.resolution ?? range / DEFAULT_CELLS;
  if (range <= MOST_CELLS * resolution) return { resolution, origin: truth ? truth.origin : start, unknown: 'free' };
  throw new InputError('lidar.range', String(range), `at most ${MOST_CELLS} cells of ${resolution}`);
}

/** Something that stops a ray. */
export interface Surface {
  readonly shape: Shape;
  readonly centre: Float64Array;
}

/** A scanner in the plane, and the map that it draws. */
export class Lidar {
  readonly map: OccupancyMap;
  /** Of the last scan. */
  hits: number[][] = [];
  private readonly relative = new Float64Array(2);

  constructor(
    private readonly description: LidarDescription,
    blank: MapOptions,
    private readonly surfaces: readonly Surface[],
    private readonly random: RandomStream,
  ) {
    this.map = mapOf(blank, 'lidar');
  }

  scan(position: Float64Array, heading: number): void {
    const { range, rays = DEFAULT_RAYS, fieldOfView = 2 * Math.PI, noise = 0 } = this.description;
    const misses: number[][] = [];
    this.hits = [];
    for (let ray = 0; ray < rays; ray++) {
      const angle = heading + fieldOfView * ((ray + 0.5) / rays - 0.5);
      const found = this.cast(position, angle);
      const length = found <= range ? Math.min(range, Math.max(0, found + noise * this.random.normal())) : range;
      const end = [position[0] + length * Math.cos(angle), position[1] + length * Math.sin(angle)];
      (found <= range ? this.hits : misses).push(end);
    }
    this.map.scan(position, this.hits, misses);
  }

  private cast(position: Float64Array, angle: number): number {
    const { relative } = this;
    const { range } = this.description;
    let least = Infinity;
    for (const { shape, centre } of this.surfaces) {
      for (let axis = 0; axis < 2; axis++) relative[axis] = position[axis] - centre[axis];
      least = Math.min(least, castRay(shape, relative, angle, Math.min(least, range)));
    }
    return least;
  }
}
