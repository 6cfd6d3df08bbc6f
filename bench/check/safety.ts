import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { Arc } from './arc.js';
import { gapsTo } from './gap.js';
import { occupied } from './parts.js';
import { Passage } from './passage.js';
import { Plant } from './plant.js';
import {
  type AnyModel,
  type AnySituation,
  type Body,
  type Box,
  type Forecast,
  type Rows,
  along,
  turned,
} from './problem.js';

/** What rounding may cost, in metres or in a limit's own unit. The same for every planner. */
const TOLERANCE = 1e-6;

/** Where in each stage `betweenStages: 'risk'` is judged. Contact is judged at every instant. */
const RISK_TIMES = Array.from({ length: 16 }, (_, i) => (i + 1) / 16);

/** K x count x d: the sampled deviations of the robot's position from its mean. They are part of the problem. */
export type Deviations = (count: number) => Rows[];

export interface Contact {
  obstacle: number;
  /** Seconds from the measured state. */
  time: number;
}

export interface Verdict {
  /** The least room over the horizon, in metres for each obstacle and then the map. Negative where a constraint is violated. */
  obstacles: number[];
  limits: number;
  /** The first time that beta N of an obstacle's samples touch the robot. Not looked for under `'ignore'`. */
  contact?: Contact;
}

/** CVaR by its definition: the least eta + E[(X - eta)+] / beta, which is reached at the value at risk. */
function conditionalValueAtRisk(losses: Float64Array, beta: number): number {
  const eta = losses.sort()[losses.length - Math.ceil(beta * losses.length)];
  let excess = 0;
  for (let s = 0; s < losses.length; s++) excess += Math.max(0, losses[s] - eta);
  return eta + excess / (beta * losses.length);
}

function roomInBox(values: readonly number[], box: Box = {}): number {
  const rooms = values.map((value, i) =>
    Math.min(value - (box.min?.[i] ?? -Infinity), (box.max?.[i] ?? Infinity) - value),
  );
  return Math.min(...rooms);
}

function meanOf(cloud: Rows): number[] {
  return cloud[0].map((_, axis) => cloud.reduce((sum, point) => sum + point[axis], 0) / cloud.length);
}

export function writtenOut({ path, errors, heading }: Forecast): Rows[] {
  return path.map((point, k) => errors[k].map((error) => along(point, heading ? turned(error, heading) : error, 1)));
}

/**
 * Judges inputs by the paper's constraint, CVaR(-distance^2p) <= -radius^2p / beta, by the boxes on the limits, and by
 * contact in continuous time.
 */
export class SafetyCheck {
  private readonly plant: Plant;
  /** Metres between robot and obstacle per unit of distance in their joint space: sqrt(2) in the paper. */
  private readonly lift: number = Math.SQRT2;

  /** Without `deviations`, the robot has no noise. */
  constructor(
    private readonly model: AnyModel,
    private readonly deviations?: Deviations,
  ) {
    this.plant = new Plant(model);
    if ('dynamics' in model.system) return;
    const { norm2 } = new SingularValueDecomposition(new Matrix(model.system.position), { autoTranspose: true });
    this.lift = Math.sqrt(1 + norm2 ** 2);
  }

  isSafe(situation: AnySituation, inputs: Rows): boolean {
    const { obstacles, limits, contact } = this.margins(situation, inputs);
    const rooms = [limits, ...obstacles];
    return inputs.length === this.model.horizon && !contact && rooms.every((room) => room >= -TOLERANCE);
  }

  margins(situation: AnySituation, inputs: Rows): Verdict {
    const { inputLimits, stateLimits, betweenStages, risk, dt } = this.model;
    let { state } = situation;
    let limits = Infinity;
    const plant = situation.disturbance ? new Plant(this.model, situation.disturbance) : this.plant;
    const arcs = inputs.map((input) => {
      const arc = new Arc(this.model, plant, state, input);
      state = arc.end;
      limits = Math.min(limits, roomInBox(input, inputLimits), roomInBox(state, stateLimits));
      return arc;
    });
    let contact: Contact | undefined;
    const all = situation.map ? [...situation.obstacles, occupied(situation.map)] : situation.obstacles;
    const obstacles = all.map((obstacle, index) => {
      const clouds = this.cloudsOf(obstacle);
      const parts = gapsTo(obstacle, this.model);
      const means = clouds.map(meanOf);
      const tooMany = Math.ceil((obstacle.beta ?? risk.beta) * clouds[0].length * (1 - 1e-12));
      const rooms = arcs.map((arc, stage) => {
        // The first stage moves as the second does.
        const later = Math.min(Math.max(stage, 1), means.length - 1);
        const passage = new Passage(arc, parts, clouds[stage], along(means[later], means[Math.max(0, later - 1)], -1));
        const isOpen = betweenStages !== 'ignore' && stage * dt < (contact?.time ?? Infinity);
        const time = (stage + ((isOpen ? passage.contact(tooMany) : undefined) ?? Infinity)) * dt;
        if (time < (contact?.time ?? Infinity)) contact = { obstacle: index, time };
        const times = betweenStages === 'risk' ? RISK_TIMES : [1];
        return Math.min(...times.map((at) => this.room(obstacle, stage, passage.gaps(at))));
      });
      return Math.min(...rooms);
    });
    return { limits, obstacles, contact };
  }

  /** The samples at each stage, less the robot's deviations. */
  private cloudsOf(obstacle: AnySituation['obstacles'][number]): Rows[] {
    const { horizon, dt, risk } = this.model;
    if (!('position' in obstacle)) {
      const samples = 'samples' in obstacle ? obstacle.samples : writtenOut(obstacle);
      const deviations = this.deviations?.(samples[0].length);
      if (!deviations) return samples;
      return samples.map((cloud, stage) => cloud.map((sample, s) => along(sample, deviations[stage][s], -1)));
    }
    const { position, velocity = position.map(() => 0) } = obstacle;
    const deviations = this.deviations?.(risk.samples ?? 40);
    return Array.from({ length: horizon }, (_, stage) => {
      const point = along(position, velocity, (stage + 1) * dt);
      return deviations?.[stage].map((deviation) => along(point, deviation, -1)) ?? [point];
    });
  }

  private room(obstacle: Body, stage: number, gaps: Float64Array): number {
    const { order = 1 } = this.model.risk;
    const { beta = this.model.risk.beta, radius = this.model.risk.radius } = obstacle;
    const losses = gaps.map((gap) => {
      const square = (Math.max(0, gap) / this.lift) ** 2;
      return order === 1 ? -square : -(square ** order);
    });
    const affordable = Math.max(0, -beta * conditionalValueAtRisk(losses, beta)) ** (0.5 / order);
    const needed = typeof radius === 'number' ? radius : radius[stage];
    return ((affordable - needed) * this.lift) / beta ** (0.5 / order);
  }
}
