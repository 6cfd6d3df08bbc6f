import { type CertifiedRequest, Certifier } from '../certificate/certifier.js';
import type { Breach } from '../certificate/claims.js';
import { checkCertifiable } from '../certificate/options.js';
import type { Compensator } from '../control/compensator.js';
import { InputError, describe, isList } from '../input/errors.js';
import { asList } from '../input/fields.js';
import { type VectorLike, readVector } from '../math/read.js';
import { addScaled } from '../math/vector.js';
import { type AdaptiveState, type Law, readDesign } from '../model/design.js';
import type { PlannerOptions } from '../planner/request/options.js';
import type { PlanRequest } from '../planner/request/request.js';
import { readControl } from './control-settings.js';
import { FastLoop, type PlanContext } from './fast-loop.js';
import { type Horizon, laterObstacle, laterReference } from './later.js';
import { ObstacleMemory } from './obstacle-memory.js';
import type { PilotMode, PilotOptions, PilotPlan } from './options.js';
import { snapshot } from './snapshot.js';
import { TargetShift } from './target-shift.js';

/** What only a simulation can tell a pilot. */
export interface Circumstances {
  /** Stands in for L1. */
  compensator?: (law: Law) => Compensator;
  /** What is wrong with the world that the pilot cannot see. */
  breaches?: readonly Breach[];
}

/** A request on its way to the planner. */
export interface Order extends PlanContext {
  readonly request: PlanRequest;
  readonly certified?: CertifiedRequest;
  readonly remembered?: string[];
  /** Takes back what the pilot learnt from it. */
  readonly withdraw?: () => void;
}

/** Algorithm 1 of the paper, on both sides of the call to the planner. */
export class PilotCore {
  /** What the planner must be created with. */
  readonly plannerOptions: PlannerOptions;
  readonly loop: FastLoop;
  private readonly targetShift: TargetShift;
  private readonly frame: Horizon;
  private readonly holds: number;
  private readonly delay: number;
  private readonly memory?: ObstacleMemory;
  private readonly certifier?: Certifier;
  private readonly lastingBreaches: readonly Breach[];
  /** The clock at the last plan's state. */
  private lastPlanned?: number;

  /** `options` have passed their schema. */
  constructor(options: PilotOptions, { compensator, breaches = [] }: Circumstances = {}) {
    const { planner, controller, uncertainty, mission, delay = 0, memory = 0 } = options;
    if (mission && !uncertainty) throw new InputError('uncertainty', 'nothing', 'the bounds that a mission rests on');
    if (uncertainty) checkCertifiable(planner);
    const control = readControl(planner, controller);
    this.loop = new FastLoop(options, control, compensator?.(control.law));
    this.targetShift = new TargetShift(this.loop.model);
    this.frame = { model: control.law.model, dt: planner.dt, horizon: planner.horizon };
    this.holds = control.holds;
    this.delay = delay;
    if (memory > 0) this.memory = new ObstacleMemory(memory);
    if (uncertainty) {
      this.certifier = new Certifier({ planner, design: readDesign(control.description), uncertainty, mission });
    }
    this.plannerOptions = this.certifier?.planner ?? planner;
    const own = [delay > 0 && 'delay', controller.tracking === 'hold' && 'held'] as const;
    this.lastingBreaches = [...own.filter((breach) => breach !== false), ...breaches];
  }

  get mode(): PilotMode {
    return this.loop.mode;
  }

  get saturated(): boolean {
    return this.loop.law.saturated;
  }

  step(state: VectorLike, out?: Float64Array): Float64Array {
    return this.loop.step(state, out);
  }

  adaptiveState(): AdaptiveState {
    return this.loop.law.adaptiveState();
  }

  disturbance(): number[] {
    return Array.from(this.loop.estimate());
  }

  reset(): void {
    for (const part of [this.loop, this.memory, this.certifier]) part?.reset();
    this.lastPlanned = undefined;
  }

  /** Turns the user's request into the planner's. */
  protected prepare(given: PlanRequest): Order {
    const { loop, memory, delay, frame } = this;
    const { stateCount, dt: samplePeriod } = frame.model;
    if (typeof given !== 'object' || given === null || isList(given)) {
      throw new InputError('request', describe(given), 'an object');
    }
    const measured = readVector(given.state, 'request.state', stateCount);
    const request = { ...given, state: loop.expectedFrom(measured) };
    if (delay > 0) request.reference = laterReference(given.reference, delay, frame);
    const disturbances = this.addDisturbance(request);
    // The planner takes its last plan's first input for the present one, which is so only a period after that plan.
    if (this.isOverdue(loop.samples)) request.previousInput ??= loop.plannedInput.slice();

    const time = loop.samples * samplePeriod;
    const seen = asList(given.obstacles);
    const missing = memory?.missing(seen, time);
    if (delay > 0 || missing?.length) {
      request.obstacles = [...seen.map((obstacle) => ({ obstacle, time })), ...(missing ?? [])].map((sighting, i) =>
        laterObstacle(sighting.obstacle, time - sighting.time + delay, `request.obstacles[${i}]`, frame),
      );
    }
    const certified = this.certifier?.prepare(request, loop.law.adaptiveState(measured));
    return {
      request: certified?.request ?? request,
      sample: loop.samples,
      parameters: snapshot(given.parameters),
      ...disturbances,
      certified,
      remembered: missing?.map(({ name }) => name),
      withdraw: memory?.note(seen, time),
    };
  }

  /** Flies a plan from now on, and completes it. */
  protected accept(order: Order, plan: PilotPlan): PilotPlan {
    const { loop, certifier } = this;
    const { certified, remembered, sample } = order;
    if (certifier && certified) plan.certificate = certifier.certify(certified, plan, this.breaches(order));
    if (remembered) plan.remembered = remembered;
    loop.follow(plan, order);
    this.lastPlanned = sample;
    return plan;
  }

  private isOverdue(sample: number): boolean {
    return this.lastPlanned !== undefined && sample - this.lastPlanned > this.holds;
  }

  private breaches({ sample, remembered }: Order): Breach[] {
    const { loop } = this;
    const breaches = [...this.lastingBreaches];
    if (loop.hasSaturated) breaches.push('saturation');
    if (loop.samples > sample || this.isOverdue(sample)) breaches.push('late');
    if (remembered?.length) breaches.push('remembered');
    return breaches;
  }

  /** Adds the observer's estimate to the request's own disturbance, and aims at a target that can be held under both. */
  private addDisturbance(request: PlanRequest & { state: Float64Array }): Pick<Order, 'known' | 'disturbance'> {
    const { state, reference } = request;
    const known = readVector(request.disturbance ?? state.map(() => 0), 'request.disturbance', state.length);
    const disturbance = this.loop.estimate();
    addScaled(disturbance, 1, known);
    if (disturbance.some((entry) => entry !== 0)) request.disturbance = disturbance;
    const shift = reference && this.targetShift.of(reference, disturbance, state, this.loop.plannedInput);
    if (shift) request.reference = { ...reference, shift };
    return { known, disturbance };
  }
}
