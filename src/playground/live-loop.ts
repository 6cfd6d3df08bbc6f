import type { PlannerOptions } from '../planner/request/options.js';
import { momentOf } from '../report/simulation/moment.js';
import { type ClosedLoop, createLoop } from '../sim/loop.js';
import type { MovingObstacle } from '../sim/obstacle.js';
import { readScenario } from '../sim/setup.js';
import { frameOf } from '../sim/trace.js';
import type { Backend } from '../solvers/problem.js';
import { ARENA, DT, HOME, MAKES, OBSTACLES, arenaScenario, emptyFloor } from './arena.js';
import type { Step, StepRequest, Tuning } from './messages.js';

/** Metres from the arena's edge at which an obstacle turns back. */
const BORDER = 0.6;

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
  private tuning?: Tuning;
  private map = emptyFloor();
  private hasWalls = false;
  /** The one that the loop was last given, with its speed. */
  private goal = '';
  private steps = 0;
  private collisions = 0;
  private isTouching = false;

  /** `hostOptions` are the planner's options that depend on where it runs. */
  constructor(private readonly hostOptions: (backend: Backend) => Partial<PlannerOptions> = () => ({})) {}

  async step({ tuning, wind, goal, moves, walls, clearWalls, restart }: StepRequest): Promise<Step> {
    if (restart) this.reset();
    if (clearWalls) this.map = emptyFloor();
    this.map.mark(walls);
    this.hasWalls = walls.length > 0 || (this.hasWalls && !clearWalls);
    const loop = await this.tuned(tuning);
    const { push, cruise } = MAKES[tuning.vehicle];
    for (const [index, position] of moves) loop.obstacles[index].centre.set(position);
    loop.obstacles.forEach(keepInArena);
    loop.wind.set(push(wind, loop.heading));
    // A route pulls so hard near its end that it would hide the wind, so the mass has none on an open floor.
    const speed = this.hasWalls || tuning.vehicle === 'car' ? cruise : undefined;
    if (String([goal, speed]) !== this.goal) loop.setGoal(goal, speed);
    this.goal = String([goal, speed]);

    const heading = loop.setup.heading && loop.heading;
    const now = { time: DT * this.steps++, position: Array.from(loop.position), heading, target: goal };
    const obstacles = loop.obstacles.map(({ position }) => position);
    const plan = loop.step();
    const { clearance, planMs, estimate, planner } = loop;
    if (clearance <= 0 && !this.isTouching) this.collisions++;
    this.isTouching = clearance <= 0;
    const moment = momentOf({ ...now, clearance }, frameOf(loop, plan), obstacles);
    const isBlocked = plan.routeStatus === 'blocked';
    return { moment, isBlocked, backend: planner.backend, planMs, estimate, collisions: this.collisions };
  }

  private reset(): void {
    this.loop?.dispose();
    this.loop = undefined;
    this.steps = this.collisions = 0;
    this.isTouching = false;
  }

  /** The present loop, or a new one that starts where it stands. If that fails, the present one is kept. */
  private async tuned(tuning: Tuning): Promise<ClosedLoop> {
    const { loop: old, map } = this;
    if (old?.map === map && JSON.stringify(tuning) === JSON.stringify(this.tuning)) return old;
    const obstacles = OBSTACLES.map((obstacle, i) =>
      old ? { ...obstacle, position: old.obstacles[i].centre, velocity: old.obstacles[i].velocity } : obstacle,
    );
    const state =
      old && tuning.vehicle === this.tuning?.vehicle ? Array.from(old.state) : [...(old?.position ?? HOME), 0, 0];
    const setup = readScenario(arenaScenario(tuning, state, obstacles));
    const planner = this.hostOptions(tuning.backend);
    this.loop = await createLoop(setup, {
      method: tuning.l1 ? 'l1' : 'baseline',
      seed: 1,
      run: this.steps,
      planner,
      map,
    });
    [this.tuning, this.goal] = [tuning, ''];
    old?.dispose();
    return this.loop;
  }
}
