import { applyInto } from '../math/products.js';
import { RandomStream } from '../math/random.js';
import type { VectorLike } from '../math/read.js';
import { copyInto, runDistance } from '../math/vector.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Plan, type Planner, isVerified } from '../planner/request/plan.js';
import { createPlanner } from '../planner/create.js';
import type { PlanRequest } from '../planner/request/request.js';
import { Certifier } from '../certificate/certifier.js';
import { Flight } from './flight.js';
import { MovingObstacle } from './obstacle.js';
import { Plant } from './plant.js';
import { ReferenceWindow } from './reference/window.js';
import { readReference } from './reference/read.js';
import type { Method, Outcome } from './result.js';
import { type Setup, certifierOptions } from './setup.js';
import { stageCost } from './stage-cost.js';
import { readUncertainty } from './uncertainty.js';

export interface LoopOptions {
  method: Method;
  seed: number;
  /** Which of the seed's independent runs. 0 by default. */
  run?: number;
  /** Replaces the scenario's planner options. */
  planner?: Partial<PlannerOptions>;
}

/** The two-rate loop of planner, controller and true system. Each `step` is one planning period. */
export class ClosedLoop {
  readonly obstacles: readonly MovingObstacle[];
  /** As the planner last got it. Its arrays are reused. */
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
  };
  /** The true state, and what a caller adds to the drift. */
  readonly state: Float64Array;
  readonly wind: Float64Array;
  readonly position: Float64Array;
  /** Where the robot should be now. */
  readonly target: Float64Array;
  /** Wall-clock time of the last `plan()` call. */
  planMs = 0;
  /** The last plan's, if it was certified. */
  radius?: number;
  private readonly plant: Plant;
  private readonly flight: Flight;
  private readonly reference: ReferenceWindow;
  private readonly cost: ReturnType<typeof stageCost>;
  private readonly plannedInput: Float64Array;
  /** The obstacles that the planner is shown. */
  private readonly seen: readonly MovingObstacle[];

  constructor(
    readonly setup: Setup,
    readonly planner: Planner,
    { method, seed, run = 0 }: LoopOptions,
    private readonly certifier?: Certifier,
  ) {
    const { system } = setup;
    // No label names the method, so all methods meet the same draws.
    const stream = (...labels: (string | number)[]): RandomStream => new RandomStream(seed, run, ...labels);
    const isNominal = method === 'nominal' || method === 'blind';
    const uncertainty = readUncertainty((!isNominal && setup.scenario.uncertainty) || {}, system, stream('phases'));
    this.plant = new Plant(setup.design, uncertainty, setup.start, stream('noise'));
    this.obstacles = setup.obstacles.map(
      (law, i) => new MovingObstacle(law, setup, stream('motion', i), stream('samples', i)),
    );
    this.flight = new Flight(
      setup,
      method === 'l1' || method === 'certified',
      this.plant,
      this.obstacles,
      this.outcome,
    );
    this.reference = new ReferenceWindow(setup.reference, setup);
    this.cost = stageCost(setup);
    this.plannedInput = new Float64Array(system.inputCount);
    this.seen = method === 'blind' ? [] : this.obstacles;
    this.state = this.plant.state;
    this.wind = this.plant.wind;
    this.position = this.flight.position;
    this.target = new Float64Array(system.dimension);
    this.request = {
      state: setup.start.slice(),
      reference: { states: this.reference.states, inputs: this.reference.inputs },
      obstacles: this.seen.map(({ samples }, i) => ({ shape: setup.obstacles[i].description, samples })),
    };
    this.locateTarget();
  }

  get time(): number {
    return this.outcome.steps * this.setup.planner.dt;
  }

  /** The scenario's duration has passed, or the run has diverged. Only the second forbids further steps. */
  get done(): boolean {
    return this.outcome.diverged || this.outcome.steps >= this.setup.steps;
  }

  /** The least clearance of the last step. Infinite without obstacles. */
  get clearance(): number {
    return this.flight.leastClearance;
  }

  /** The true drift now. */
  get disturbance(): number[] {
    const drift = new Float64Array(this.wind.length);
    this.plant.driftInto(this.time, drift);
    return Array.from(drift);
  }

  /** L1's filtered estimate of the drift. */
  get estimate(): number[] {
    return this.flight.controller.adaptiveState().compensation.map((entry) => 0 - entry);
  }

  /** Replaces the reference from now on. */
  setGoal(position: VectorLike): void {
    this.reference.follow(readReference({ type: 'goal', position }, this.setup.system));
    this.locateTarget();
  }

  step(): Plan {
    const { outcome, reference, plannedInput } = this;
    const plan = this.replan();
    copyInto(plan.inputs[0], plannedInput);
    outcome.cost +=
      this.cost.state(this.state, reference.states[0]) + this.cost.input(plannedInput, reference.inputs[0]);
    if (!isVerified(plan)) outcome.relaxedSteps++;

    for (const obstacle of this.obstacles) obstacle.advance();
    this.flight.fly(this.time, plannedInput);
    outcome.steps++;
    this.judge();
    return plan;
  }

  dispose(): void {
    this.planner.dispose();
  }

  private replan(): Plan {
    const { request, outcome } = this;
    copyInto(this.state, request.state as Float64Array);
    for (const obstacle of this.seen) {
      if (this.setup.planner.risk.redraw && outcome.steps > 0) obstacle.drawSamples();
      obstacle.predict();
    }
    // The window moves here, and not after the flight, so that `request` stays what the planner was given.
    this.reference.moveTo(outcome.steps);
    const prepared = this.certifier?.prepare(request, this.flight.controller.adaptiveState(this.state));
    if (prepared) this.radius = prepared.radii.radius;
    const started = performance.now();
    const plan = this.planner.plan(prepared?.request ?? request);
    this.planMs = performance.now() - started;
    return plan;
  }

  private locateTarget(): void {
    applyInto(this.setup.system.position, this.reference.stateAt(this.outcome.steps), this.target);
  }

  private judge(): void {
    const { outcome, position, target } = this;
    this.locateTarget();
    const error = runDistance(position, 0, target, 0, target.length);
    if (error > (this.setup.scenario.divergence ?? Infinity)) outcome.diverged = true;
    if (this.clearance < (outcome.clearance ?? Infinity)) outcome.clearance = this.clearance;
    outcome.failed = outcome.collisions > 0 || outcome.relaxedSteps > 0 || outcome.diverged;
  }
}

export async function createLoop(setup: Setup, options: LoopOptions): Promise<ClosedLoop> {
  const { method, seed, run = 0 } = options;
  const certifier = method === 'certified' ? new Certifier(certifierOptions(setup)) : undefined;
  const planner = await createPlanner({
    ...(certifier?.planner ?? setup.planner),
    seed: new RandomStream(seed, run, 'planner').index(2 ** 31),
    ...options.planner,
  });
  return new ClosedLoop(setup, planner, options, certifier);
}
