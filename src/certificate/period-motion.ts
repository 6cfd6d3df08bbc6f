import { InputError } from '../input/errors.js';
import { applyInto } from '../math/products.js';
import { readBounds, readRange } from '../math/read.js';
import { norm } from '../math/vector.js';
import type { Design } from '../model/design.js';
import type { LinearSystem } from '../model/system.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { Travel, Wander } from './system/motion.js';
import type { Forcing } from './system/error-response.js';
import { type Bounds, type UncertaintyBounds, grows } from './system/uncertainty-bounds.js';

/** How an obstacle moves, with one entry per axis in every vector. */
export interface ObstacleMotion {
  readonly velocity: Float64Array;
  readonly noise: Float64Array;
  readonly positionNoise: Float64Array;
}

/** The closed loop that a certificate speaks of. */
export interface CertifiedLoop {
  readonly system: LinearSystem;
  readonly planner: PlannerOptions;
  readonly design: Design;
  readonly uncertainty: { readonly bounds: UncertaintyBounds };
  readonly obstacles: readonly ObstacleMotion[];
  /** N. */
  readonly samples: number;
  /** Controller steps per plan. */
  readonly holds: number;
}

/** The largest norm of a planned input. Without a finite one, nothing bounds the motion between two plans. */
export function largestInput({ planner: { inputLimits }, system }: CertifiedLoop): number {
  const { min, max } = readRange(inputLimits, 'planner.inputLimits', system.inputCount);
  const corner = norm(min.map((lower, i) => Math.max(-lower, max[i])));
  return Math.min(corner, readBounds(inputLimits?.norm, 'planner.inputLimits.norm', 1, Infinity)[0]);
}

/** How far robot and obstacle can be, at any moment of a planning period, from where they are at its end. */
export class PeriodMotion {
  private readonly robotTravel: Travel;
  private readonly robotWander: Wander;
  private readonly obstacleTravel: number;
  /** The root mean square of the random part of an obstacle's step. */
  private readonly obstacleWander: number;

  constructor(loop: CertifiedLoop) {
    const { system, design, planner, obstacles, holds } = loop;
    const { dt } = planner;
    const largest = (size: (obstacle: ObstacleMotion) => number): number => Math.max(0, ...obstacles.map(size));
    this.robotTravel = new Travel(system, system.position, dt, largestInput(loop));
    this.robotWander = new Wander(design, planner.risk.order ?? 1, holds);
    this.obstacleTravel = largest(({ velocity }) => norm(velocity) * dt);
    // A step takes back one jitter and adds another.
    this.obstacleWander = largest((law) => Math.hypot(norm(law.noise) * dt, Math.SQRT2 * norm(law.positionNoise)));
  }

  /** The part that is certain, in metres. */
  travel(state: Float64Array): number {
    return this.robotTravel.from(state) + this.obstacleTravel;
  }

  /** The 2p-norm of the part that is random. */
  wander(forcing: Forcing): number {
    return this.robotWander.under(forcing) + forcing.noiseFactor * this.obstacleWander;
  }
}

/** From the state at a plan, the largest |S x| of the nominal state until the next. Constant bounds do not need it. */
export function nominalSizeOf(loop: CertifiedLoop, bounds: Bounds): (state: Float64Array) => number {
  if (!grows(bounds)) return () => 0;
  const inputSize = largestInput(loop);
  if (inputSize === Infinity) {
    const expected = 'finite limits, to certify uncertainty that grows with the state';
    throw new InputError('planner.inputLimits', 'an input without a limit', expected);
  }
  const travel = new Travel(loop.system, bounds.growsWith, loop.planner.dt, inputSize);
  const mapped = new Float64Array(bounds.growsWith.shape[0]);
  return (state) => {
    applyInto(bounds.growsWith, state, mapped);
    return norm(mapped) + travel.from(state);
  };
}
