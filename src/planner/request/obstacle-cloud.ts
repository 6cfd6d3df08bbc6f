import { Ball } from '../../geometry/ball.js';
import type { Shape } from '../../geometry/shape.js';
import { runDistance } from '../../math/vector.js';
import { Cloud } from '../../risk/cloud.js';
import type { Settings } from './settings.js';

/** An obstacle is fixed if its mean moves by less than this share of its threshold and width over the horizon. */
const STILL = 0.25;

/** An obstacle of the present request, or its map. */
export class ObstacleCloud extends Cloud {
  /** What an error or a diagnosis calls it. */
  field = '';
  name?: string;
  /** What `blockedBy` calls it. */
  label: string | number = 0;
  /** Its own shape, where `shape` is that of the robot's footprint against it. */
  outline: Shape = new Ball(0);
  /** Per stage, from 1: the clearance that the risk constraint demands. */
  readonly thresholds: Float64Array;
  /** Their derivative by the planner's radius: 0 if the obstacle has a radius of its own. */
  thresholdPerRadius = 0;

  constructor({ measure, layout }: Pick<Settings, 'measure' | 'layout'>) {
    super(measure, layout.horizon, layout.poseSize);
    this.thresholds = new Float64Array(layout.horizon + 1);
  }

  /** Whether a tangent of the distance lies below it at every pose. */
  get isConvex(): boolean {
    return !this.shape.partNear && this.poseSize === this.measure.dimension;
  }

  get isFixed(): boolean {
    const { centres, stages } = this;
    const { dimension } = this.measure;
    const travel = runDistance(centres, 0, centres, (stages - 1) * dimension, dimension);
    return travel <= STILL * (this.thresholds[stages] + this.width(stages));
  }
}
