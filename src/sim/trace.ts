import { fromNested, multiply, toNested, transpose } from '../math/matrix.js';
import { asList } from '../input/fields.js';
import type { Plan } from '../planner/request/plan.js';
import type { ClosedLoop } from './loop.js';
import type { Frame, Trace } from './result.js';
import { thresholdOf } from './setup.js';

const MOST_TIMES = 1000;
const MOST_FRAMES = 100;
const MOST_SAMPLES = 40;
const MOST_HITS = 120;

/** The plan that the loop's last step returned, as a picture needs it. */
export function frameOf(loop: ClosedLoop, plan: Plan): Omit<Frame, 'index'> {
  const { setup, lidar } = loop;
  const { system, planner, heading } = setup;
  const { radius = planner.risk.radius, obstacles: asked } = loop.pilot.request ?? {};
  const obstacles = loop.shown.map((shown, i) => {
    const margin = Math.min(...plan.margins[i]);
    const stage = Math.max(plan.margins[i].indexOf(margin), 0) + 1;
    const own = asList(asked)[i];
    const threshold = thresholdOf(setup, own.radius ?? radius, own.beta)[stage - 1] + (planner.robotRadius ?? 0);
    return {
      obstacle: loop.obstacles.indexOf(shown),
      stage,
      margin,
      threshold,
      samples: shown.samplesAt(stage, MOST_SAMPLES),
    };
  });
  return {
    status: plan.status,
    plan: toNested(multiply(fromNested(plan.states), transpose(system.position))),
    ...(heading && { headings: plan.states.map((state) => heading.offset + heading.sign * state[heading.index]) }),
    ...(plan.route && { route: plan.route }),
    ...(lidar && { scan: lidar.hits.filter((_, i) => i % Math.ceil(lidar.hits.length / MOST_HITS) === 0) }),
    obstacles,
  };
}

/** Steps a loop, and keeps a thinned history of it. */
export class TraceRecorder {
  private readonly trace: Trace;
  private readonly stepsPerTime: number;
  private readonly stepsPerFrame: number;

  constructor(private readonly loop: ClosedLoop) {
    const { steps, obstacles, planner, heading, system } = loop.setup;
    // One entry is kept for the end of the run.
    this.stepsPerTime = Math.ceil(steps / (MOST_TIMES - 1));
    this.stepsPerFrame = this.stepsPerTime * Math.ceil(steps / this.stepsPerTime / MOST_FRAMES);
    this.trace = {
      times: [],
      positions: [],
      ...(heading && { headings: [] }),
      reference: [],
      clearance: [],
      inputs: [],
      ...(system.inputNames && { inputNames: system.inputNames }),
      disturbance: [],
      estimate: [],
      obstacles: obstacles.map(({ description: { shape, name, angle } }) => ({
        shape,
        ...(name && { name }),
        ...(angle && { angle }),
        positions: [],
      })),
      robotRadius: planner.robotRadius ?? 0,
      ...(planner.footprint && { footprint: planner.footprint.shape }),
      frames: [],
    };
  }

  step(): void {
    const { loop, trace } = this;
    const { steps } = loop.outcome;
    if (steps % this.stepsPerTime === 0) this.recordInstant();
    const index = trace.times.length - 1;
    const plan = loop.step();
    if (steps % this.stepsPerFrame === 0) trace.frames.push({ index, ...frameOf(loop, plan) });
    trace.inputs[index] ??= loop.input;
    if (loop.clearance < Infinity)
      trace.clearance[index] = Math.min(trace.clearance[index] ?? Infinity, loop.clearance);
  }

  finish(): Trace {
    const { clearance, inputs } = this.trace;
    this.recordInstant();
    clearance.push(...clearance.slice(-1));
    inputs.push(...inputs.slice(-1));
    return this.trace;
  }

  private recordInstant(): void {
    const { loop, trace } = this;
    trace.times.push(loop.time);
    trace.positions.push(Array.from(loop.position));
    trace.headings?.push(loop.heading);
    trace.reference.push(Array.from(loop.target));
    trace.disturbance.push(loop.disturbance);
    trace.estimate.push(loop.estimate);
    loop.obstacles.forEach(({ position }, i) => trace.obstacles[i].positions.push(position));
  }
}
