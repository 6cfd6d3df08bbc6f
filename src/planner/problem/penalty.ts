import type { Limit } from '../request/limit.js';
import type { Limits } from './limits.js';
import type { Program, Variable } from './program.js';
import type { Scene } from '../request/scene.js';

/** The price of violating a constraint, for when no plan meets them all. It follows the problem's own scales. */
export class Penalty {
  private readonly softness: number;

  constructor(
    private readonly scene: Scene,
    private readonly limits: Limits,
    stiffness: number,
  ) {
    this.softness = 1 / Math.sqrt(stiffness);
  }

  /** The violation, in metres, that costs 1. An early one weighs more, as later plans cannot mend it. */
  obstacleUnit(stage: number): number {
    return this.softness * this.limits.positionReach * Math.sqrt(stage);
  }

  limitUnit(limit: Limit): number {
    return this.softness * (this.limits.reach(limit) || 1);
  }

  /**
   * A square is flat at zero, so a soft constraint would always be violated a little. It aims this far inside, and
   * then one that can be met is.
   */
  aim(unit: number): number {
    return (unit * this.scene.unitLength) / this.limits.positionReach;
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
