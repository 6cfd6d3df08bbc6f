import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { distanceTo } from './distance.js';
import { Plant } from './plant.js';
import { type Box, type Model, type Rows, type Situation, dot } from './problem.js';

/** What rounding may cost, in metres or in a limit's own unit. The same for every planner. */
export const TOLERANCE = 1e-6;

/** K x count x d: the sampled deviations of the robot's position from its mean. They are part of the problem. */
export type Deviations = (count: number) => Rows[];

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

/** Judges inputs by the paper's constraint, CVaR(-distance^2p) <= -radius^2p / beta, and by the boxes on the limits. */
export class SafetyCheck {
  private readonly plant: Plant;
  /** Metres between robot and obstacle per unit of distance in their joint space: sqrt(2) in the paper. */
  private readonly lift: number;

  constructor(
    private readonly model: Model,
    private readonly deviations: Deviations,
  ) {
    this.plant = new Plant(model);
    const gain = new SingularValueDecomposition(new Matrix(model.system.position), { autoTranspose: true }).norm2;
    this.lift = Math.sqrt(1 + gain ** 2);
  }

  isSafe(situation: Situation, inputs: Rows): boolean {
    const { obstacles, limits } = this.margins(situation, inputs);
    return inputs.length === this.model.horizon && [limits, ...obstacles].every((room) => room >= -TOLERANCE);
  }

  /** The least room over the horizon, in metres for each obstacle. Negative where a constraint is violated. */
  margins(situation: Situation, inputs: Rows): { obstacles: number[]; limits: number } {
    const { system, inputLimits, stateLimits } = this.model;
    let { state } = situation;
    let limits = Infinity;
    const path = inputs.map((input) => {
      state = this.plant.next(state, input);
      limits = Math.min(limits, roomInBox(input, inputLimits), roomInBox(state, stateLimits));
      return system.position.map((row) => dot(row, state));
    });
    return { limits, obstacles: situation.obstacles.map((obstacle) => this.clearance(obstacle, path)) };
  }

  private clearance({ shape, samples }: Situation['obstacles'][number], path: Rows): number {
    const { beta, radius, order = 1 } = this.model.risk;
    const { robotRadius = 0 } = this.model;
    const distance = distanceTo(shape);
    const deviations = this.deviations(samples[0].length);
    const losses = new Float64Array(samples[0].length);
    const rooms = path.map((position, stage) => {
      const relative = [...position];
      samples[stage].forEach((sample, s) => {
        for (let i = 0; i < relative.length; i++) relative[i] = position[i] + deviations[stage][s][i] - sample[i];
        const square = (Math.max(0, distance(relative) - robotRadius) / this.lift) ** 2;
        losses[s] = order === 1 ? -square : -(square ** order);
      });
      const affordable = Math.max(0, -beta * conditionalValueAtRisk(losses, beta)) ** (0.5 / order);
      const needed = typeof radius === 'number' ? radius : radius[stage];
      return ((affordable - needed) * this.lift) / beta ** (0.5 / order);
    });
    return Math.min(...rooms);
  }
}
