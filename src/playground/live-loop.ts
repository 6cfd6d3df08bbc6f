import { momentOf } from '../report/simulation/moment.js';
import type { Point } from '../report/figures.js';
import { type ClosedLoop, createLoop } from '../sim/loop.js';
import type { MovingObstacle } from '../sim/obstacle.js';
import { readScenario } from '../sim/setup.js';
import { frameOf } from '../sim/trace.js';
import type { Backend, WasmSource } from '../solvers/problem.js';
import { ARENA, DT, HOME, OBSTACLES, arenaScenario } from './arena.js';
import type { Step, StepRequest, Tuning } from './messages.js';

/** Metres. The planner aims no farther ahead, which sets the robot's cruising speed. */
const LOOK_AHEAD = 3;

/** Metres from the arena's edge at which an obstacle turns back. */
const BORDER = 0.6;

function aim(position: ArrayLike<number>, goal: Point): number[] {
  const share = Math.min(1, LOOK_AHEAD / Math.hypot(goal[0] - position[0], goal[1] - position[1]));
  return goal.map((value, axis) => position[axis] + share * (value - position[axis]));
}

function keepInArena({ centre, velocity }: MovingObstacle): void {
  ARENA.forEach(([low, high], axis) => {
    if (centre[axis] < low + BORDER) velocity[axis] = Math.abs(velocity[axis]);
    if (centre[axis] > high - BORDER) velocity[axis] = -Math.abs(velocity[axis]);
    centre[axis] = Math.max(low, Math.min(high, centre[axis]));
  });
}

/** The simulator's closed loop, carried on through changes of its settings. */
export class LiveLoop {
  private loop?: ClosedLoop;
  private tuning = '';
  private steps = 0;
  private collisions = 0;
  private isTouching = false;

  constructor(private readonly wasmOf: (backend: Backend) => WasmSource | undefined) {}

  async step({ tuning, wind, goal, moves, restart }: StepRequest): Promise<Step> {
    if (restart) this.reset();
    const loop = await this.tuned(tuning);
    for (const [index, position] of moves) loop.obstacles[index].centre.set(position);
    loop.obstacles.forEach(keepInArena);
    loop.wind.set(wind);
    loop.setGoal(aim(loop.position, goal));

    const now = { time: DT * this.steps++, position: Array.from(loop.position), target: goal };
    const obstacles = loop.obstacles.map(({ position }) => position);
    const frame = frameOf(loop, loop.step());
    const { clearance, planMs, estimate, planner } = loop;
    if (clearance <= 0 && !this.isTouching) this.collisions++;
    this.isTouching = clearance <= 0;
    const moment = momentOf({ ...now, clearance }, frame, obstacles);
    return { moment, backend: planner.backend, planMs, estimate, collisions: this.collisions };
  }

  private reset(): void {
    this.loop?.dispose();
    this.loop = undefined;
    this.steps = this.collisions = 0;
    this.isTouching = false;
  }

  /** The present loop, or a new one that starts where it stands. If that fails, the present one is kept. */
  private async tuned(tuning: Tuning): Promise<ClosedLoop> {
    const old = this.loop;
    const key = JSON.stringify(tuning);
    if (old && key === this.tuning) return old;
    const obstacles = OBSTACLES.map((obstacle, i) =>
      old ? { ...obstacle, position: old.obstacles[i].centre, velocity: old.obstacles[i].velocity } : obstacle,
    );
    const setup = readScenario(arenaScenario(tuning, old ? Array.from(old.state) : [...HOME, 0, 0], obstacles));
    const planner = { wasm: this.wasmOf(tuning.backend) };
    this.loop = await createLoop(setup, { method: tuning.l1 ? 'l1' : 'baseline', seed: 1, run: this.steps, planner });
    this.tuning = key;
    old?.dispose();
    return this.loop;
  }
}
