import { spectralNorm } from '../math/decompose.js';
import { fromNested, multiply, toNested, transpose } from '../math/matrix.js';
import { readEach } from '../math/read.js';
import type { Plan } from '../planner/request/plan.js';
import { clearanceThreshold } from '../risk/threshold.js';
import type { ClosedLoop } from './loop.js';
import type { Frame, Trace } from './result.js';

const MOST_TIMES = 1000;
const MOST_FRAMES = 100;
const MOST_SAMPLES = 40;

/** The plan that the loop's last step returned, as a picture needs it. */
export function frameOf(loop: ClosedLoop, plan: Plan): Omit<Frame, 'index'> {
  const { system, planner, samples: count } = loop.setup;
  const { dimension } = system;
  const { beta, order = 1 } = planner.risk;
  const positionNorm = spectralNorm(system.position);
  const radii = readEach(loop.radius ?? planner.risk.radius, 'planner.risk.radius', planner.horizon);
  const obstacles = plan.margins.map((margins, i) => {
    const margin = Math.min(...margins);
    const stage = Math.max(margins.indexOf(margin), 0) + 1;
    const samples = Array.from({ length: Math.min(count, MOST_SAMPLES) }, (_, sample) => {
      const first = ((stage - 1) * count + sample) * dimension;
      return Array.from(loop.obstacles[i].samples.subarray(first, first + dimension));
    });
    const threshold = clearanceThreshold(radii[stage - 1], beta, order, positionNorm) + (planner.robotRadius ?? 0);
    return { stage, margin, threshold, samples };
  });
  const positions = multiply(fromNested(plan.states), transpose(system.position));
  return { status: plan.status, plan: toNested(positions), obstacles };
}

/** Steps a loop, and keeps a thinned history of it. */
export class TraceRecorder {
  private readonly trace: Trace;
  private readonly stepsPerTime: number;
  private readonly stepsPerFrame: number;

  constructor(private readonly loop: ClosedLoop) {
    const { steps, obstacles, planner } = loop.setup;
    // One entry is kept for the end of the run.
    this.stepsPerTime = Math.ceil(steps / (MOST_TIMES - 1));
    this.stepsPerFrame = this.stepsPerTime * Math.ceil(steps / this.stepsPerTime / MOST_FRAMES);
    this.trace = {
      times: [],
      positions: [],
      reference: [],
      clearance: [],
      disturbance: [],
      estimate: [],
      obstacles: obstacles.map(({ description }) => ({ shape: description, positions: [] })),
      robotRadius: planner.robotRadius ?? 0,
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
    if (loop.obstacles.length > 0)
      trace.clearance[index] = Math.min(trace.clearance[index] ?? Infinity, loop.clearance);
  }

  finish(): Trace {
    const { clearance } = this.trace;
    this.recordInstant();
    clearance.push(...clearance.slice(-1));
    return this.trace;
  }

  private recordInstant(): void {
    const { loop, trace } = this;
    trace.times.push(loop.time);
    trace.positions.push(Array.from(loop.position));
    trace.reference.push(Array.from(loop.target));
    trace.disturbance.push(loop.disturbance);
    trace.estimate.push(loop.estimate);
    loop.obstacles.forEach(({ position }, i) => trace.obstacles[i].positions.push(position));
  }
}
