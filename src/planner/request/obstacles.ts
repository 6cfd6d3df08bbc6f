import { ShapeCache } from '../../geometry/cache.js';
import { readMap } from '../../geometry/map/map.js';
import type { Shape } from '../../geometry/shape.js';
import { turned } from '../../geometry/turned.js';
import { InputError, describe } from '../../input/errors.js';
import { asList } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { checkKeys } from '../../input/schema.js';
import {
  badNumberError,
  checkCount,
  isUsableNumber,
  readNonNegative,
  readRowsInto,
  readVectorInto,
} from '../../math/read.js';
import { Scatter } from '../../risk/scatter.js';
import { ObstacleCloud } from './obstacle-cloud.js';
import type { Draws } from './random-draws.js';
import { type Obstacle, type PlanRequest, obstacleSchema } from './request.js';
import { Scatters } from './scatters.js';
import { type Settings, readRadii } from './settings.js';

const KEYS = Object.keys(obstacleSchema.shape);
type Key = keyof Obstacle;

/** What is kept for one place in the list of obstacles, so that a call allocates next to nothing. */
interface Slot {
  readonly fields: Record<Key | 'whole', string>;
  readonly shapes: ShapeCache;
  readonly cloud: ObstacleCloud;
  readonly scatter: Scatter;
  unturned?: Shape;
  angle: number;
}

function readAngle(angle: unknown, field: string, isAllowed: boolean, dimension: number): number {
  if (angle === undefined) return 0;
  if (!isUsableNumber(angle)) throw badNumberError(angle, field);
  if (isAllowed) return angle;
  throw new InputError(field, describe(angle), `none, as the position has ${dimension} axes`);
}

/** Fills one half of `noise`. */
function readNoise(given: unknown, field: string, noise: Float64Array, at: number): void {
  const dimension = noise.length / 2;
  if (isUsableNumber(given) && given >= 0) for (let i = 0; i < dimension; i++) noise[at + i] = given;
  else noise.set(readNonNegative(given, field, dimension), at);
}

function refuse(obstacle: Obstacle, { fields }: Slot, form: Key, keys: readonly Key[]): never {
  const key = keys.find((name) => obstacle[name] !== undefined) as Key;
  const expected = 'samples alone, a path with its errors, or a position with its velocity and noise';
  throw new InputError(fields[key], `both ${form} and ${key}`, expected);
}

/** Turns a request's obstacles and map into clouds of samples. */
export class ObstacleReader {
  readonly clouds: ObstacleCloud[] = [];
  private readonly slots: Slot[] = [];
  private mapSlot?: Slot;
  private readonly scatters: Scatters;
  /** The position and then the velocity; the velocity's noise and then the position's. */
  private readonly motion: Float64Array;
  private readonly noise: Float64Array;

  constructor(
    private readonly settings: Settings,
    draws: Draws,
  ) {
    this.scatters = new Scatters(settings, draws);
    this.motion = new Float64Array(2 * settings.layout.dimension);
    this.noise = new Float64Array(2 * settings.layout.dimension);
  }

  read(given: PlanRequest['obstacles'], map: PlanRequest['map'], radii: Float64Array): void {
    const obstacles = asList(given);
    checkCount(obstacles.length, LIMITS.obstacles, 'request.obstacles', 'obstacles');
    this.checkPredictionSize(obstacles);
    this.scatters.startCall();
    let count = 0;
    for (; count < obstacles.length; count++) {
      const slot = (this.slots[count] ??= this.newSlot(`request.obstacles[${count}]`));
      this.clouds[count] = this.readObstacle(obstacles[count], slot, count, radii);
    }
    if (map !== undefined) this.clouds[count++] = this.readMap(map, radii);
    if (this.clouds.length > count) this.clouds.length = count;
  }

  /** A short request can ask for a great many samples. It is refused before any is drawn. */
  private checkPredictionSize(obstacles: readonly Obstacle[]): void {
    const { layout, sampleCount, positionRoots } = this.settings;
    const each = layout.horizon * sampleCount * layout.dimension;
    if (obstacles.length * each <= LIMITS.sampleCoordinates) return;
    const drawn = obstacles.filter((given) => given?.position && (positionRoots ?? given.noise ?? given.positionNoise));
    checkCount(drawn.length * each, LIMITS.sampleCoordinates, 'request.obstacles', 'sample coordinates in all');
  }

  private newSlot(whole: string): Slot {
    const { horizon, dimension } = this.settings.layout;
    const fields = Object.fromEntries([['whole', whole], ...KEYS.map((key) => [key, `${whole}.${key}`])]);
    const cloud = new ObstacleCloud(this.settings);
    cloud.field = whole;
    const shapes = new ShapeCache(fields.shape, dimension);
    return { fields, shapes, cloud, scatter: new Scatter(horizon, dimension), unturned: undefined, angle: 0 };
  }

  private readObstacle(obstacle: Obstacle, slot: Slot, index: number, radii: Float64Array): ObstacleCloud {
    const { fields, cloud } = slot;
    const { layout, measure } = this.settings;
    checkKeys(obstacle, fields.whole, KEYS);
    const { name, radius, beta = measure.beta } = obstacle;
    if (name !== undefined && !(typeof name === 'string' && name.length > 0 && name.length <= LIMITS.nameLength)) {
      throw new InputError(fields.name, describe(name), `text of 1 to ${LIMITS.nameLength} characters`);
    }
    if (!(typeof beta === 'number' && beta > 0 && beta < 1)) {
      throw new InputError(fields.beta, describe(beta), 'a number above 0 and below 1');
    }
    cloud.name = name;
    cloud.label = name ?? index;
    const angle = readAngle(obstacle.angle, fields.angle, layout.dimension === 2, layout.dimension);
    this.setShape(slot, slot.shapes.read(obstacle.shape), angle);
    this.setRisk(cloud, beta, radius === undefined ? radii : readRadii(radius, fields.radius, layout.horizon));
    if (radius !== undefined) cloud.thresholdPerRadius = 0;
    const heading = readAngle(obstacle.heading, fields.heading, layout.dimension > 1, layout.dimension);
    // The robot's deviations do not turn. Without any, one scatter serves for every heading.
    const isShared = !this.settings.positionRoots;
    cloud.place(this.readPlaces(obstacle, slot, isShared ? 0 : heading), isShared ? heading : 0);
    return cloud;
  }

  private readMap(map: unknown, radii: Float64Array): ObstacleCloud {
    const slot = (this.mapSlot ??= this.newSlot('request.map'));
    const { cloud, fields, scatter } = slot;
    const { measure } = this.settings;
    cloud.label = 'map';
    this.setShape(slot, readMap(map, fields.whole, measure.dimension), 0);
    this.setRisk(cloud, measure.beta, radii);
    cloud.place(this.scatters.fromNoise(this.noise.fill(0), 0, fields.whole, scatter));
    return cloud;
  }

  private setShape(slot: Slot, shape: Shape, angle: number): void {
    if (shape === slot.unturned && angle === slot.angle) return;
    const { cloud } = slot;
    slot.unturned = shape;
    slot.angle = angle;
    cloud.outline = turned(shape, angle);
    cloud.shape = this.settings.footprint?.against(cloud.outline) ?? cloud.outline;
  }

  private setRisk(cloud: ObstacleCloud, beta: number, radii: Float64Array): void {
    const { measure, clearancePerRadius } = this.settings;
    const factor = clearancePerRadius * (beta === measure.beta ? 1 : (measure.beta / beta) ** (1 / measure.exponent));
    cloud.beta = beta;
    cloud.thresholdPerRadius = factor;
    for (let stage = 1; stage <= radii.length; stage++) cloud.thresholds[stage] = factor * radii[stage - 1];
  }

  /** Sets the cloud's origins, and returns the scatter round them. */
  private readPlaces(obstacle: Obstacle, slot: Slot, heading: number): Scatter {
    const { fields, cloud, scatter } = slot;
    const { horizon, dimension } = this.settings.layout;
    const { samples, path, errors, position } = obstacle;
    const prediction = position ?? obstacle.velocity ?? obstacle.noise ?? obstacle.positionNoise;
    if (samples !== undefined) {
      if ((prediction ?? path ?? errors ?? obstacle.heading) !== undefined) {
        refuse(obstacle, slot, 'samples', [
          'position',
          'velocity',
          'noise',
          'positionNoise',
          'path',
          'errors',
          'heading',
        ]);
      }
      cloud.origins.fill(0);
      return this.scatters.fromSamples(samples, fields.samples, scatter);
    }
    if (path !== undefined) {
      if (prediction !== undefined) refuse(obstacle, slot, 'path', ['position', 'velocity', 'noise', 'positionNoise']);
      if (ArrayBuffer.isView(path)) readVectorInto(path, fields.path, horizon * dimension, cloud.origins);
      else readRowsInto(path, fields.path, horizon, dimension, cloud.origins, 0, dimension);
      if (errors !== undefined) return this.scatters.fromErrors(errors, heading, fields.errors, scatter);
      return this.scatters.fromNoise(this.noise.fill(0), 0, fields.whole, scatter);
    }
    if (position === undefined)
      throw new InputError(fields.whole, 'neither samples, a path nor a position', 'one of them');
    if (errors !== undefined) refuse(obstacle, slot, 'position', ['errors']);
    this.predict(obstacle, slot);
    return this.scatters.fromNoise(this.noise, heading, fields.samples, scatter);
  }

  private predict(obstacle: Obstacle, { fields, cloud }: Slot): void {
    const { motion, noise } = this;
    const { layout, options } = this.settings;
    const { horizon, dimension } = layout;
    for (let i = 0; i < motion.length; i++) motion[i] = 0;
    readVectorInto(obstacle.position, fields.position, dimension, motion);
    const velocity = obstacle.velocity ?? undefined;
    if (velocity !== undefined) readVectorInto(velocity, fields.velocity, dimension, motion, dimension);
    readNoise(obstacle.noise ?? 0, fields.noise, noise, 0);
    readNoise(obstacle.positionNoise ?? 0, fields.positionNoise, noise, dimension);
    for (let stage = 1, at = 0; stage <= horizon; stage++) {
      for (let i = 0; i < dimension; i++) cloud.origins[at++] = motion[i] + stage * options.dt * motion[dimension + i];
    }
  }
}
