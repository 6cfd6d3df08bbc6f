import type { OccupancyMap } from '../geometry/map/description.js';
import { readMap } from '../geometry/map/map.js';
import { applyInto } from '../math/products.js';
import { RandomStream } from '../math/random.js';
import type { VectorLike } from '../math/read.js';
import { runDistance } from '../math/vector.js';
import { sampleModel } from '../model/design.js';
import type { LocalPilot } from '../pilot/create.js';
import type { PilotPlan } from '../pilot/options.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Planner, isVerified } from '../planner/request/plan.js';
import type { PlanRequest } from '../planner/request/request.js';
import { Contacts } from './contacts.js';
import { Flight, type Robot } from './flight.js';
import { Actuator } from './hardware/actuator.js';
import { Lidar } from './hardware/lidar.js';
import { Sensor } from './hardware/sensor.js';
import { pilotFor } from './methods.js';
import { MovingObstacle } from './obstacle.js';
import { Plant } from './plant.js';
import { ArrivalWatch } from './reference/arrival.js';
import { type Guide, guideAlong } from './reference/guide.js';
import { readReference } from './reference/read.js';
import type { Method, Outcome } from './result.js';
import { type Setup, thresholdOf } from './setup.js';
import { stageCost } from './stage-cost.js';
import { readUncertainty } from './uncertainty.js';

export interface LoopOptions {
  method: Method;
  seed: number;
  /** Which of the seed's independent runs. 0 by default. */
  run?: number;
  /** Replaces the scenario's planner options. */
  planner?: Partial<PlannerOptions>;
  /** Replaces the scenario's map. */
  map?: OccupancyMap;
}

/** A pilot in a simulated world. Each `step` is one planning period. */
export class ClosedLoop {
  readonly obstacles: readonly MovingObstacle[];
  /** Those that the planner is shown, in the order of its margins. */
  readonly shown: readonly MovingObstacle[];
  /** The true one. A caller may change it between steps. */
  readonly map?: OccupancyMap;
  readonly lidar?: Lidar;
  /** As the pilot last got it. Its arrays are reused. */
  readonly request: PlanRequest;
  /** So far. */
  readonly outcome: Outcome = {
    failed: false,
    cost: 0,
    clearance: null,
    collisions: 0,
    relaxedSteps: 0,
    diverged: false,
    steps: 0,
    saturatedSteps: 0,
    excessSteps: 0,
    inputRms: 0,
  };
  /** What any plan's certificate has found broken. */
  readonly broken = new Set<string>();
  /** The true state, and what a caller adds to the drift. */
  readonly state: Float64Array;
  readonly wind: Float64Array;
  readonly position: Float64Array;
  /** Where the robot should be now. */
  readonly target: Float64Array;
  /** Wall-clock time of the last `plan()` call. */
  planMs = 0;
  private readonly robot: Robot;
  private readonly flight: Flight;
  private guide: Guide;
  private arrival?: ArrivalWatch;
  private readonly cost: ReturnType<typeof stageCost>;
  /** Of the shown obstacles: each one's own, or its place in the scenario. */
  private readonly names: readonly (string | number)[];

  constructor(
    readonly setup: Setup,
    readonly pilot: LocalPilot,
    { method, seed, run = 0, map = setup.map }: LoopOptions,
  ) {
    const { system, scenario, hardware, start, reference } = setup;
    // No label names the method, so all methods meet the same draws.
    const stream = (...labels: (string | number)[]): RandomStream => new RandomStream(seed, run, ...labels);
    const isNominal = method === 'nominal' || method === 'blind';
    const uncertainty = readUncertainty((!isNominal && scenario.uncertainty) || {}, system, stream('phases'));
    this.obstacles = setup.obstacles.map(
      (law, i) =>
        new MovingObstacle(law, setup, stream('motion', i), method === 'mean' ? undefined : stream('samples', i)),
    );
    this.map = map;
    const origin = new Float64Array(system.dimension);
    const walls = map ? [{ shape: readMap(map, 'map'), centre: origin, from: origin, travel: origin }] : [];
    this.robot = {
      sensor: new Sensor(hardware.noise, stream('measurement')),
      actuator: new Actuator(hardware.delay, hardware.lag, setup.design.samplePeriod, pilot.loop.restingInput(start)),
      plant: new Plant({ model: sampleModel(setup.controller) }, uncertainty, start, stream('noise')),
      contacts: new Contacts(setup, [...this.obstacles, ...walls]),
    };
    this.flight = new Flight(setup, pilot, this.robot, this.outcome);

    if (hardware.lidar) {
      const surfaces = [...this.obstacles.filter(({ isFixed }) => isFixed), ...walls];
      this.lidar = new Lidar(hardware.lidar, hardware.lidar.blank, surfaces, stream('lidar'));
    }
    this.shown = this.obstacles.filter(({ isFixed }) => method !== 'blind' && !(this.lidar && isFixed));
    this.names = this.shown.map((obstacle) => obstacle.forecast.name ?? this.obstacles.indexOf(obstacle));
    this.guide = guideAlong(reference, setup);
    this.request = {
      state: start.slice(),
      reference: this.guide.request,
      obstacles: this.shown.map((one) => one.forecast),
    };
    if (method !== 'blind' && (this.lidar ?? map)) this.request.map = this.lidar?.map ?? map;

    this.cost = stageCost(setup);
    this.state = this.robot.plant.state;
    this.wind = this.robot.plant.wind;
    this.position = this.robot.contacts.position;
    this.target = new Float64Array(system.dimension);
    if (reference.end && reference.end.time <= scenario.duration) {
      this.arrival = new ArrivalWatch(
        reference.end,
        this.position,
        thresholdOf(setup, scenario.planner.risk.radius)[0],
      );
    }
    this.locateTarget();
  }

  get planner(): Planner {
    return this.pilot.planner;
  }

  get time(): number {
    return this.outcome.steps * this.setup.planner.dt;
  }

  /** The scenario's duration has passed, or the run has diverged. Only the second forbids further steps. */
  get done(): boolean {
    return this.outcome.diverged || this.outcome.steps >= this.setup.steps;
  }

  /** 0 for a robot that has none. */
  get heading(): number {
    return this.robot.contacts.heading;
  }

  /** The least clearance of the last step. Infinite with nothing to touch. */
  get clearance(): number {
    return this.robot.contacts.leastClearance;
  }

  /** What acted on the plant in the middle of the last step. */
  get input(): number[] {
    return Array.from(this.flight.input);
  }

  /** The true drift now. */
  get disturbance(): number[] {
    const drift = new Float64Array(this.wind.length);
    this.robot.plant.driftInto(this.time, drift);
    return Array.from(drift);
  }

  /** The filtered estimate of the drift, by L1 or its rival. */
  get estimate(): number[] {
    return this.pilot.adaptiveState().compensation.map((entry) => 0 - entry);
  }

  /** Replaces the reference from now on. With a `speed`, the planner finds a route. */
  setGoal(position: VectorLike, speed?: number): void {
    const { setup } = this;
    this.guide = guideAlong(readReference({ type: 'goal', position, speed }, setup.system), setup, this.outcome.steps);
    this.request.reference = this.guide.request;
    this.arrival = undefined;
    this.locateTarget();
  }

  step(): PilotPlan {
    const { outcome, guide } = this;
    const plan = this.replan();
    outcome.cost +=
      this.cost.state(this.state, guide.stateAt(outcome.steps)) + this.cost.input(plan.inputs[0], guide.input);
    if (!isVerified(plan)) outcome.relaxedSteps++;
    for (const sentence of plan.certificate?.broken ?? []) this.broken.add(sentence);

    for (const obstacle of this.obstacles) obstacle.advance();
    this.flight.fly(this.time);
    outcome.steps++;
    this.judge(plan);
    return plan;
  }

  dispose(): void {
    this.pilot.dispose();
  }

  private replan(): PilotPlan {
    const { request, outcome } = this;
    (request.state as Float64Array).set(this.robot.sensor.reading);
    for (const obstacle of this.shown) {
      if (this.setup.planner.risk.redraw && outcome.steps > 0) obstacle.drawSamples();
      obstacle.predict();
    }
    this.lidar?.scan(this.position, this.heading);
    // The guide moves here, and not after the flight, so that `request` stays what the pilot was given.
    this.guide.moveTo(outcome.steps, this.state);
    const started = performance.now();
    const plan = this.pilot.plan(request);
    this.planMs = performance.now() - started;
    return plan;
  }

  private locateTarget(): void {
    applyInto(this.setup.system.position, this.guide.stateAt(this.outcome.steps), this.target);
  }

  private judge(plan: PilotPlan): void {
    const { outcome, position, target } = this;
    this.locateTarget();
    const error = runDistance(position, 0, target, 0, target.length);
    if (error > (this.setup.scenario.divergence ?? Infinity)) outcome.diverged = true;
    if (this.clearance < (outcome.clearance ?? Infinity)) outcome.clearance = this.clearance;
    outcome.failed = outcome.collisions > 0 || outcome.relaxedSteps > 0 || outcome.diverged;
    if (this.arrival) Object.assign(outcome, this.arrival.after(this.time, position, plan, this.names));
  }
}

export async function createLoop(setup: Setup, options: LoopOptions): Promise<ClosedLoop> {
  const { method, seed, run = 0 } = options;
  const planner = { ...setup.planner, seed: new RandomStream(seed, run, 'planner').index(2 ** 31), ...options.planner };
  const pilot = await pilotFor(setup, method, planner);
  try {
    return new ClosedLoop(setup, pilot, options);
  } catch (error) {
    pilot.dispose();
    throw error;
  }
}
