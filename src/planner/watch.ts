import { runDistance } from '../math/vector.js';
import { type Candidate, isSafe } from './candidate.js';
import { Grade } from './inspection.js';
import type { Model } from './model.js';

/** An obstacle is looked at again when it presses this many times harder than it has since the last look. */
const PRESSURE_GROWTH = 2;
/** A plan that stays blocked or unsafe is looked at again after this many steps, if anything has moved. */
const PATIENCE = 5;

/** Decides, in a loop, which obstacles are worth a search. On most steps none is. */
export class Watch {
  /** Per obstacle: its least pressure since its side was last chosen. */
  private calm: number[] = [];
  private steps = 0;
  private wasSafe = true;
  /** The positions of the robot, the reference's end and each obstacle at the last search. */
  private landmarks: Float64Array = new Float64Array(0);

  constructor(private readonly model: Model) {}

  /** After a search from scratch, which does not look past the horizon as those in a loop do. */
  restart(plan: Candidate | undefined): void {
    this.calm = plan ? plan.pressures.slice() : [];
    this.steps = 0;
    this.wasSafe = !plan || isSafe(plan);
    this.landmarks = new Float64Array(0);
  }

  searched(plan: Candidate | undefined): void {
    this.restart(plan);
    this.landmarks = this.presentLandmarks();
  }

  /** The obstacles whose side should be chosen anew, if any, given the plan that the warm start led to. */
  suspects(plan: Candidate | undefined, hasAdvanced: boolean, gain: number): Set<number> | undefined {
    const { calm, model } = this;
    const { length } = model.scene.clouds;
    const isNewTrouble = !plan || (this.wasSafe && !isSafe(plan));
    this.wasSafe = isSafe(plan);
    if (hasAdvanced) this.steps++;
    if (!plan || isNewTrouble) return new Set(model.scene.clouds.keys());
    const isStuck = plan.isBlocked || plan.grade >= Grade.jumping;
    if (isStuck && this.steps >= PATIENCE && this.hasMoved()) return new Set(model.scene.clouds.keys());
    let isPressed = false;
    for (let obstacle = 0; obstacle < length; obstacle++) {
      const pressure = plan.pressures[obstacle] ?? 0;
      calm[obstacle] = Math.min(calm[obstacle] ?? 0, pressure);
      if (pressure > PRESSURE_GROWTH * calm[obstacle]) isPressed = true;
    }
    if (!isPressed || !this.isCostly(plan, gain)) return undefined;
    const keepsSide = (obstacle: number): boolean => {
      const pressure = plan.pressures[obstacle] ?? 0;
      return pressure > 0 && pressure <= PRESSURE_GROWTH * calm[obstacle];
    };
    return new Set([...model.scene.clouds.keys()].filter((obstacle) => !keepsSide(obstacle)));
  }

  /** Whether even a path with no detour at all would be a clear gain. */
  private isCostly(plan: Candidate, gain: number): boolean {
    const { objective } = this.model;
    return objective.needsSolver || plan.cost - objective.cost(objective.free) > gain * Math.abs(plan.cost);
  }

  private hasMoved(): boolean {
    const { landmarks } = this;
    const present = this.presentLandmarks();
    if (present.length !== landmarks.length) return true;
    return runDistance(present, 0, landmarks, 0, present.length) > this.model.scene.threshold(1);
  }

  private presentLandmarks(): Float64Array {
    const { layout, objective, scene } = this.model;
    const { dimension, horizon } = layout;
    const landmarks = new Float64Array((2 + scene.clouds.length) * dimension);
    [0, horizon].forEach((stage, i) => {
      landmarks.set(objective.free.subarray(layout.position(stage), layout.correction(stage)), i * dimension);
    });
    scene.clouds.forEach(({ centres }, i) => landmarks.set(centres.subarray(-dimension), (2 + i) * dimension));
    return landmarks;
  }
}
