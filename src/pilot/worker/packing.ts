// A request between threads. A map and prepared errors cross once, and again only when they change.
import type { OccupancyMap } from '../../geometry/map/description.js';
import type { MapShape } from '../../geometry/map/map-shape.js';
import { readMap } from '../../geometry/map/map.js';
import { InputError } from '../../input/errors.js';
import { asList } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { ForecastErrors } from '../../planner/request/forecast-errors.js';
import type { PlanRequest } from '../../planner/request/request.js';
import { type MapImage, imageOf, updateCopy } from './map-copy.js';

export interface PackedRequest {
  /** Without its map and its prepared errors. */
  request: PlanRequest;
  /** `true` stands for the map as the worker last got it. */
  map?: MapImage | true;
  /** Per obstacle that has some: the errors, or the place of an obstacle that had them in the request before. */
  errors: (ForecastErrors | number | undefined)[];
}

/** The path of a function within `value`, which no message can carry. */
export function findFunction(value: unknown, field: string, depth: number = 0): string | undefined {
  if (typeof value === 'function') return field;
  if (typeof value !== 'object' || value === null || depth > LIMITS.nesting) return undefined;
  if (ArrayBuffer.isView(value) || typeof (value as unknown[])[0] === 'number') return undefined;
  if ('distance' in value) return `${field}.distance`;
  for (const [key, entry] of Object.entries(value)) {
    const found = findFunction(entry, Array.isArray(value) ? `${field}[${key}]` : `${field}.${key}`, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** Refuses a request that could not be sent. Samples are many, and are left to the planner to check. */
export function checkPortable({ map, obstacles }: PlanRequest): void {
  if (map !== undefined) readMap(map, 'request.map');
  asList(obstacles).forEach((obstacle, i) => {
    const field = findFunction(obstacle?.shape, `request.obstacles[${i}].shape`);
    if (field) throw new InputError(field, 'a function', 'a shape that is plain data, as the planner is in a worker');
  });
}

export class Packer {
  private map?: { shape: MapShape; version: number };
  private errors: (ForecastErrors | undefined)[] = [];

  pack({ map, obstacles, ...rest }: PlanRequest): PackedRequest {
    const listed = asList(obstacles);
    const before = this.errors;
    this.errors = listed.map((obstacle) => (obstacle?.errors instanceof ForecastErrors ? obstacle.errors : undefined));
    return {
      request: { ...rest, obstacles: listed.map((one, i) => (this.errors[i] ? { ...one, errors: undefined } : one)) },
      map: map && this.packMap(readMap(map, 'request.map')),
      errors: this.errors.map((errors) => (errors && before.includes(errors) ? before.indexOf(errors) : errors)),
    };
  }

  private packMap(shape: MapShape): MapImage | true {
    const before = this.map;
    this.map = { shape, version: shape.version };
    if (before?.shape !== shape) return imageOf(shape, true);
    return before.version === shape.version || imageOf(shape, false);
  }
}

export class Unpacker {
  private map?: OccupancyMap;
  private errors: (ForecastErrors | undefined)[] = [];

  unpack({ request, map, errors }: PackedRequest): PlanRequest {
    this.errors = errors.map((entry) =>
      typeof entry === 'number' ? this.errors[entry] : entry && Object.setPrototypeOf(entry, ForecastErrors.prototype),
    );
    if (typeof map === 'object') this.map = updateCopy(map, this.map);
    const obstacles = asList(request.obstacles).map((one, i) =>
      this.errors[i] ? { ...one, errors: this.errors[i] } : one,
    );
    return { ...request, obstacles, map: map && this.map };
  }
}
