import { checkOut, load } from '../control/arguments.js';
import { GainSchedule } from '../control/gain-schedule.js';
import { Saturation } from '../control/saturation.js';
import type { Compensator } from '../control/compensator.js';
import { TrackingLaw } from '../control/tracking-law.js';
import type { VectorLike } from '../math/read.js';
import { copyRun } from '../math/vector.js';
import { sampleModel } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';
import type { Plan } from '../planner/request/plan.js';
import { Brake } from './brake.js';
import { type ControlSettings, boxAndNorm, readDelay } from './control-settings.js';
import { DelayLine, DelayPredictor } from './delay.js';
import { DisturbanceObserver } from './disturbance-observer.js';
import type { PilotMode, PilotOptions } from './options.js';
import { PlanFollower } from './plan-follower.js';
import { OBSERVER_RADIANS_PER_HORIZON, OBSERVER_SHARE_OF_L1 } from './tuning.js';

/** The model that a plan was made for, and its place in time. */
export interface PlanContext {
  /** The clock when its state was measured. */
  readonly sample: number;
  /** The request's own disturbance, and that plus the estimate. */
  readonly known: Float64Array;
  readonly disturbance: Float64Array;
  readonly parameters: unknown;
}

function observerBandwidth({ planner, controller, uncertainty }: PilotOptions): number {
  if (controller.disturbanceBandwidth !== undefined) return controller.disturbanceBandwidth;
  // The certificate is for L1 alone.
  if (!controller.l1 || uncertainty) return 0;
  const slowEnough = OBSERVER_RADIANS_PER_HORIZON / (planner.horizon * planner.dt);
  return Math.min(OBSERVER_SHARE_OF_L1 * controller.l1.bandwidth, slowEnough);
}

/** The inner loop of Algorithm 1: all that happens at every sample. */
export class FastLoop {
  mode: PilotMode = 'waiting';
  /** The clock: samples since the start. */
  samples = 0;
  /** Since the last plan. */
  hasSaturated = false;
  readonly law: TrackingLaw;
  private readonly follower: PlanFollower;
  /** The best guess of the plant. Its disturbance is the known one plus the observer's estimate. */
  readonly model: Dynamics;
  /** Every copy of the model, since each has a period and a disturbance of its own. */
  private readonly models: Dynamics[];
  private readonly schedule?: GainSchedule;
  private readonly brake: Brake;
  private readonly observer?: DisturbanceObserver;
  private readonly delay?: DelayPredictor;
  private isBraking = false;
  private readonly measured: Float64Array;
  private readonly referenceInput: Float64Array;
  private readonly input: Float64Array;
  private readonly result: Float64Array;

  constructor(options: PilotOptions, control: ControlSettings, compensator?: Compensator) {
    const { planner, controller } = options;
    const { samplePeriod } = controller;
    const { stateCount, inputCount } = control.law.model;
    this.law = new TrackingLaw(control.law, control.saturation, compensator);
    this.models = [this.law.model];
    const modelOver = (period: number): Dynamics => {
      this.models.push(sampleModel({ system: planner.system, samplePeriod: period }));
      return this.models[this.models.length - 1];
    };
    this.model = modelOver(samplePeriod);
    if (control.isScheduled) this.schedule = new GainSchedule(modelOver(planner.dt), control.weights, planner.horizon);
    const flows = controller.tracking !== 'hold';
    this.follower = new PlanFollower(modelOver(samplePeriod), planner.horizon, control.holds, flows, this.schedule);
    const limits = new Saturation(boxAndNorm(planner.inputLimits), 'planner.inputLimits', inputCount);
    this.brake = new Brake(this.model, planner.horizon, control.holds, limits, this.schedule);
    const bandwidth = observerBandwidth(options);
    if (bandwidth > 0) this.observer = new DisturbanceObserver(this.model, bandwidth);
    const steps = readDelay(options.delay ?? 0, this.model, 'delay');
    if (steps.whole + steps.share > 0) {
      const partModel = steps.share > 0 ? modelOver(steps.share * samplePeriod) : undefined;
      this.delay = new DelayPredictor(new DelayLine(steps, inputCount), this.model, partModel);
    }
    this.measured = new Float64Array(stateCount);
    [this.referenceInput, this.input, this.result] = [0, 1, 2].map(() => new Float64Array(inputCount));
  }

  /** The input that the plan, or the brake, last asked for. */
  get plannedInput(): Float64Array {
    return this.referenceInput;
  }

  step(state: VectorLike, out: Float64Array = this.result): Float64Array {
    const { law, observer, delay, measured, input } = this;
    load(state, 'state', measured);
    checkOut(out, input.length);

    observer?.update(measured);
    const expected = this.expectedFrom(measured);
    const follows = !this.follower.hasRunOut;
    const target = follows ? this.aimAtPlan() : this.aimAtRest(expected);
    copyRun(input, 0, this.referenceInput, 0, input.length);
    law.command(measured, expected, target, input);
    this.hasSaturated ||= law.saturated;

    const acting = delay ? delay.line.send(input) : input;
    law.predict(measured, acting);
    observer?.predict(measured, acting, law.compensation);
    if (follows) this.follower.advance();
    this.samples++;
    copyRun(out, 0, input, 0, input.length);
    return out;
  }

  /** The state on which the next input will act. Before the first sample, the robot is taken to be held at rest. */
  expectedFrom(measured: Float64Array): Float64Array {
    const { delay, referenceInput } = this;
    if (this.samples === 0) {
      referenceInput.set(this.restingInput(measured));
      delay?.line.fill(referenceInput);
    }
    return delay ? delay.predict(measured, this.law.compensation) : measured;
  }

  /** The input that holds the robot at rest, such as a hover's thrust. It is for the start, since it resets the brake. */
  restingInput(state: Float64Array): Float64Array {
    this.brake.start(state, this.input.fill(0));
    return this.brake.input;
  }

  /** The observer's estimate, without the disturbance that the user knows of. */
  estimate(): Float64Array {
    const known = this.law.model.disturbance;
    return this.model.disturbance.map((total, i) => total - known[i]);
  }

  follow(plan: Plan, { sample, known, disturbance, parameters }: PlanContext): void {
    const { law, model, follower } = this;
    for (const copy of this.models) copy.setParameters(parameters, 'request.parameters');
    for (let i = 0; i < known.length; i++) model.disturbance[i] += known[i] - law.model.disturbance[i];
    law.model.disturbance.set(known);
    follower.model.disturbance.set(disturbance);
    this.schedule?.model.disturbance.set(disturbance);
    this.hasSaturated = false;
    follower.join(plan, this.samples - sample);
    this.mode = follower.hasRunOut ? 'braking' : follower.stage === 0 ? 'tracking' : 'overdue';
  }

  reset(): void {
    for (const part of [this.law, this.follower, this.observer]) part?.reset();
    for (const copy of this.models) {
      copy.disturbance.fill(0);
      copy.setParameters(undefined, 'request.parameters');
    }
    this.mode = 'waiting';
    this.samples = 0;
    this.isBraking = this.hasSaturated = false;
  }

  private aimAtPlan(): Float64Array {
    const { follower, schedule, referenceInput } = this;
    const { gain } = this.law;
    this.mode = follower.stage === 0 ? 'tracking' : 'overdue';
    this.isBraking = false;
    if (schedule) copyRun(gain, 0, schedule.gains[follower.stage], 0, gain.length);
    copyRun(referenceInput, 0, follower.input, 0, referenceInput.length);
    return follower.state;
  }

  private aimAtRest(expected: Float64Array): Float64Array {
    const { brake, referenceInput } = this;
    if (this.mode !== 'waiting') this.mode = 'braking';
    if (!this.isBraking) brake.start(expected, referenceInput);
    this.isBraking = true;
    brake.aim(expected, this.law.gain);
    copyRun(referenceInput, 0, brake.input, 0, referenceInput.length);
    return brake.state;
  }
}
