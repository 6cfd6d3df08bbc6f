import type { Limit } from '../request/limit.js';
import type { Limits } from './limits.js';
import type { Program, Variable } from './program.js';
import type { Prediction } from './prediction.js';
import type { Scene } from '../request/scene.js';
import { LIMIT_SOFTNESS } from './tuning.js';

/** The price of violating a constraint, for when no plan meets them all. It follows the problem's own scales. */
export class Penalty {
  /** How far a unit of correction can move the position. */
  readonly positionReach: number;
  /** The violation, in metres, that costs 1. */
  readonly obstacleUnit: number;
  private readonly softness: number;

  constructor(
    private readonly scene: Scene,
    prediction: Prediction,
    private readonly limits: Limits,
    stiffness: number,
  ) {
    const { layout } = scene.settings;
    const reaches = Array.from({ length: layout.dimension }, (_, i) => prediction.reach(layout.position(0) + i));
    this.positionReach = Math.hypot(...reaches) / Math.sqrt(layout.dimension) || 1;
    this.softness = 1 / Math.sqrt(stiffness);
    this.obstacleUnit = this.positionReach * this.softness;
  }

  limitUnit(limit: Limit): number {
    return LIMIT_SOFTNESS * this.softness * (this.limits.reach(limit) || 1);
  }

  /**
   * A square is flat at zero, so a soft constraint would always be violated a little. It aims this far inside, and
   * then one that can be met is.
   */
  aim(unit: number): number {
    return (unit * this.scene.threshold(1)) / this.positionReach;
  }

  /** Adds the variable by which a constraint gives way. A linear program pays for it by the metre. */
  addSlack(program: Program, unit: number): number {
    const slack: Variable =
      this.scene.settings.weights.norm === 2
        ? { unit, isSquared: true, price: 0, isPositive: false }
        : { unit: unit / this.softness, isSquared: false, price: this.scene.radii.length / unit, isPositive: true };
    return program.add(slack);
  }
}
