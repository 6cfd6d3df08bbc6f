import type { AnyModel, Rows, Shape, Situation } from '../check/problem.js';
import { plainModel } from '../nonlinear/judge.js';
import { type Driver, VEHICLES } from '../nonlinear/vehicles.js';
import { CRUISE, Mover, type Traffic } from './movers.js';
import { DT, type Robot, createRobot } from './robot.js';

export const FAMILIES = ['circles', 'polygons', 'space', 'corridor', 'unicycle'] as const;
export type Family = (typeof FAMILIES)[number];

export interface Sizes {
  horizon: number;
  samples: number;
  obstacles: number;
  states: number;
}

export interface SceneRequest extends Situation {
  reference: { states: Rows; inputs?: Rows };
}

type ForecastRequest<Errors> = Pick<SceneRequest, 'reference'> &
  Situation<{ shape: Shape; path: Rows; errors: Errors }>;

const IN_THE_WAY: Traffic = { interval: 0.8, miss: 0.3, radius: [0.4, 0.8], hasCorners: false };
const LAYOUTS: Record<Family, { dimension: number; obstacles: number; traffic: Traffic }> = {
  circles: { dimension: 2, obstacles: 5, traffic: IN_THE_WAY },
  polygons: { dimension: 2, obstacles: 5, traffic: { ...IN_THE_WAY, hasCorners: true } },
  space: { dimension: 3, obstacles: 5, traffic: IN_THE_WAY },
  unicycle: { dimension: 2, obstacles: 5, traffic: IN_THE_WAY },
  corridor: {
    dimension: 2,
    obstacles: 30,
    traffic: { interval: 0.16, miss: 2.5, radius: [0.2, 0.3], hasCorners: false },
  },
};
/** Seconds before the first meeting: a loop starts with that obstacle at the end of the usual horizon. */
const LEAD_TIME = 2.5;
/** Seconds after the last meeting, for the robot to regain its reference. */
const SETTLING_TIME = 1.3;

function defaultSizes(family: Family): Sizes {
  const { dimension, obstacles } = LAYOUTS[family];
  // One sample an obstacle is a problem that the nonlinear peers can state as they usually would.
  return { horizon: 25, samples: family === 'unicycle' ? 1 : 40, obstacles, states: 2 * dimension };
}

/** A robot that follows a straight line through moving obstacles. The seed alone decides it. */
export class Scene {
  readonly robot: Robot | Driver;
  /** The same for the independent check. */
  readonly model: AnyModel;
  /** The reference's input, where that is not zero. */
  readonly feedforward?: number[];
  readonly movers: Mover[];
  readonly steps: number;
  private readonly reused: SceneRequest;
  private readonly paths: Rows[];

  constructor(family: Family, seed: number, sizes: Partial<Sizes> = {}) {
    const { dimension, traffic } = LAYOUTS[family];
    const { horizon, samples, obstacles, states } = { ...defaultSizes(family), ...sizes };
    if (family === 'unicycle') {
      const { planner, steady } = VEHICLES.unicycle;
      this.robot = { ...planner, dt: DT, horizon, risk: { ...planner.risk, samples } };
      this.model = plainModel(this.robot);
      [, this.feedforward] = steady(0, CRUISE);
    } else {
      this.model = this.robot = createRobot(dimension, states, horizon, samples);
    }
    this.movers = Array.from(
      { length: obstacles },
      (_, index) => new Mover(LEAD_TIME + index * traffic.interval, traffic, { dimension, samples, seed, index }),
    );
    this.steps = Math.round((LEAD_TIME + (obstacles - 1) * traffic.interval + SETTLING_TIME) / DT);
    this.reused = this.allocate();
    this.paths = this.reused.obstacles.map(({ samples }) => samples.map(([point]) => [...point]));
  }

  reference(step: number): number[] {
    const { system, cost } = this.robot;
    const velocity = 'A' in system ? system.position.length : undefined;
    return cost.Q.map((_, i) => (i === 0 ? CRUISE * step * DT : i === velocity ? CRUISE : 0));
  }

  /** The request at a step. It overwrites the arrays of the last one, unless `isFresh` asks for new ones. */
  request(step: number, state: number[], isFresh: boolean = false): SceneRequest {
    const request = isFresh ? this.allocate() : this.reused;
    request.state = state;
    this.moveReference(step, request);
    this.movers.forEach((mover, i) => mover.predict(step * DT, request.obstacles[i].samples));
    return request;
  }

  /** The same request in the forecast form, with each obstacle's errors as `createErrors` made them. */
  forecast<Errors>(step: number, state: number[], errors: readonly Errors[]): ForecastRequest<Errors> {
    this.moveReference(step, this.reused);
    const obstacles = this.movers.map((mover, i) => {
      mover.predictPath(step * DT, this.paths[i]);
      return { shape: mover.shape, path: this.paths[i], errors: errors[i] };
    });
    return { state, reference: this.reused.reference, obstacles };
  }

  private moveReference(step: number, { reference }: SceneRequest): void {
    reference.states.forEach((row, stage) => (row[0] = CRUISE * (step + stage) * DT));
  }

  private allocate(): SceneRequest {
    const { horizon, risk, system } = this.robot;
    // Literals of fractions give the packed arrays of doubles that a caller's own arithmetic or JSON.parse would.
    const point = (): number[] => (system.position.length === 2 ? [0.5, 0.5] : [0.5, 0.5, 0.5]);
    const cloud = (): Rows => Array.from({ length: risk.samples }, point);
    return {
      state: this.reference(0),
      reference: {
        states: Array.from({ length: horizon + 1 }, (_, stage) => this.reference(stage)),
        inputs: this.feedforward && new Array<number[]>(horizon).fill(this.feedforward),
      },
      obstacles: this.movers.map(({ shape }) => ({ shape, samples: Array.from({ length: horizon }, cloud) })),
    };
  }
}
