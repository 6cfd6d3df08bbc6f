import { ShapeCache } from '../../geometry/cache.js';
import { InputError } from '../../input/errors.js';
import { asList } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { checkKeys } from '../../input/schema.js';
import { checkCount, readNonNegative, readVector } from '../../math/read.js';
import { Cloud } from '../../risk/cloud.js';
import type { Draws } from './random-draws.js';
import { type Reserve, checkSampleCount, readSamples, loadFlat } from './read-samples.js';
import { type Obstacle, obstacleSchema } from './request.js';
import type { Settings } from './settings.js';

const KEYS = Object.keys(obstacleSchema.shape);
const PREDICTION_KEYS = ['position', 'velocity', 'noise', 'positionNoise'] as const;

/** What is kept for one place in the list of obstacles, so that a call allocates nothing. */
interface Slot {
  field: string;
  samplesField: string;
  shapes: ShapeCache;
  cloud: Cloud;
}

/** Turns a request's obstacles into clouds of samples. */
export class ObstacleReader {
  readonly clouds: Cloud[] = [];
  private readonly slots: Slot[] = [];
  private slot!: Slot;
  private coordinates = 0;

  constructor(
    private readonly settings: Settings,
    private readonly draws: Draws,
  ) {}

  read(given: Obstacle | readonly Obstacle[] | undefined): void {
    const obstacles = asList(given);
    checkCount(obstacles.length, LIMITS.obstacles, 'request.obstacles', 'obstacles');
    this.checkPredictionSize(obstacles);
    this.coordinates = 0;
    for (let index = 0; index < obstacles.length; index++) {
      const obstacle = obstacles[index];
      const { field, shapes, cloud } = (this.slot = this.slots[index] ??= this.newSlot(index));
      checkKeys(obstacle, field, KEYS);
      cloud.shape = shapes.read(obstacle.shape);
      if (obstacle.samples === undefined) this.predict(obstacle);
      else this.copy(obstacle);
      this.clouds[index] = cloud;
    }
    this.clouds.length = obstacles.length;
  }

  /** A short request can ask for a great many samples. It is refused before any is drawn. */
  private checkPredictionSize(obstacles: readonly Obstacle[]): void {
    const { layout, sampleCount, positionRoots } = this.settings;
    const each = layout.horizon * sampleCount * layout.dimension;
    if (obstacles.length * each <= LIMITS.sampleCoordinates) return;
    const drawn = obstacles.filter((given) => given?.position && (positionRoots ?? given.noise ?? given.positionNoise));
    checkCount(drawn.length * each, LIMITS.sampleCoordinates, 'request.obstacles', 'sample coordinates in all');
  }

  private newSlot(index: number): Slot {
    const { measure, layout } = this.settings;
    const field = `request.obstacles[${index}]`;
    const shapes = new ShapeCache(`${field}.shape`, measure.dimension);
    return { field, samplesField: `${field}.samples`, shapes, cloud: new Cloud(measure, layout.horizon) };
  }

  private readonly reserve: Reserve = (count) => {
    const { cloud, samplesField } = this.slot;
    this.coordinates += cloud.stages * count * cloud.measure.dimension;
    checkSampleCount(count, this.coordinates, samplesField);
    cloud.prepare(count, this.draws.robotDeviations(count));
  };

  private copy(obstacle: Obstacle): void {
    const { field, samplesField, cloud } = this.slot;
    if ((obstacle.position ?? obstacle.velocity ?? obstacle.noise ?? obstacle.positionNoise) !== undefined) {
      const key = PREDICTION_KEYS.find((name) => obstacle[name] !== undefined);
      throw new InputError(
        `${field}.${key}`,
        `both samples and ${key}`,
        'either samples or a position to predict from',
      );
    }
    readSamples(obstacle.samples, samplesField, cloud, this.reserve);
  }

  /** Each sample keeps one velocity, so the prediction starts at the position and spreads along the horizon. */
  private predict(obstacle: Obstacle): void {
    const { field, cloud } = this.slot;
    const { layout, sampleCount, positionRoots, options } = this.settings;
    const { dimension } = layout;
    if (obstacle.position === undefined) throw new InputError(field, 'neither samples nor a position', 'one of them');
    const position = readVector(obstacle.position, `${field}.position`, dimension);
    const velocity = readVector(obstacle.velocity ?? new Float64Array(dimension), `${field}.velocity`, dimension);
    const noise = readNonNegative(obstacle.noise ?? 0, `${field}.noise`, dimension);
    const positionNoise = readNonNegative(obstacle.positionNoise ?? 0, `${field}.positionNoise`, dimension);
    const isCertain = !positionRoots && !noise.some(Boolean) && !positionNoise.some(Boolean);
    this.reserve(isCertain ? 1 : sampleCount);
    const { count, points } = cloud;
    const positionDraws = this.draws.standard('position', count);
    const velocityDraws = this.draws.standard('velocity', count);
    const stride = count * dimension;
    for (let at = 0; at < stride; at++) {
      const axis = at % dimension;
      const start = position[axis] + positionNoise[axis] * positionDraws[at];
      const step = options.dt * (velocity[axis] + noise[axis] * velocityDraws[at]);
      for (let stage = 0; stage < layout.horizon; stage++) points[stage * stride + at] = start + (stage + 1) * step;
    }
    loadFlat(points, this.slot.samplesField, cloud);
  }
}
