import { type AnyModel, type Rows, turned } from '../../bench/check/problem.js';
import type { Backend, PlannerOptions } from '../../src/index.js';
import { Dice, defined, list } from './dice.js';
import { LAYOUTS, type Room, type Thing, clutter } from './layouts.js';
import type { Limits } from './problem.js';
import { restyled } from './restyle.js';
import { LINEAR_VEHICLES, type Vehicle, linearVehicle } from './vehicles.js';
import { WHEELED_VEHICLES, wheeledVehicle } from './wheeled.js';

/** A closed loop that the seed alone decides. The robot's model is exact, and it has no noise. */
export interface Loop {
  /** The vehicle, the layout and what else makes it hard. */
  traits: string[];
  options: AnyModel & Limits & Pick<PlannerOptions, 'cost' | 'backend' | 'encoding' | 'endAtRest' | 'maxRounds'>;
  vehicle: Vehicle;
  start: number[];
  goal: number[];
  /** At time 0. The planner is told of each from step `shownAt` on. */
  things: (Thing & { shownAt: number })[];
  steps: number;
}

const MOST_STEPS = 40;
const MOST_SPEED = 12;
const LAYOUT_NAMES = Object.keys(LAYOUTS) as (keyof typeof LAYOUTS)[];

/** Turns a thing about the origin, and gives it a third axis where the robot has one. */
function placed(thing: Thing, bearing: number, dimension: number): Thing {
  const place = (vector: number[]): number[] => [...turned(vector, bearing), 0].slice(0, dimension);
  const { shape, position, velocity, errors } = thing;
  const moved = { position: place(position), velocity: velocity && place(velocity), errors: errors?.map(place) };
  const angle = (thing.angle ?? 0) + bearing;
  if (shape.type !== 'box') return { shape, ...moved };
  if (dimension === 2) return { shape, ...moved, angle: angle || undefined };
  if (angle === 0) return { shape: { type: 'box', size: [...shape.size, shape.size[1]] }, ...moved };
  const A: Rows = list(4, (face) => [...turned([1, 0], angle + (face * Math.PI) / 2), 0]);
  return { shape: { type: 'polytope', A, b: list(4, (face) => Math.max(shape.size[face % 2], 0.01) / 2) }, ...moved };
}

export function plannerOptions({ options, vehicle }: Loop): PlannerOptions {
  return { ...options, system: vehicle.description ?? options.system } as PlannerOptions;
}

export function randomLoop(seed: number, backend: Backend): Loop {
  const dice = new Dice(seed, 'loop');
  const dt = dice.size(0.02, 0.5);
  const acceleration = dice.size(1, 12);
  const speed = Math.min(MOST_SPEED, acceleration * dt * dice.size(1, 16));
  const stoppingSteps = speed / (acceleration * dt);
  const bearing = dice.pick(0, dice.between(-Math.PI, Math.PI));
  const course = turned([1, 0], bearing);
  const pace = { dt, speed, acceleration, course };
  const styles = new Dice(seed, 'styles');
  const vehicle = styles.chance(0.25)
    ? wheeledVehicle(dice, dice.pick(...WHEELED_VEHICLES), pace)
    : linearVehicle(dice, dice.pick(...LINEAR_VEHICLES), pace);
  const isLinear = vehicle.description === undefined;

  const isShort = stoppingSteps > 4 && dice.chance(0.3);
  const horizon = Math.round(
    stoppingSteps * (isShort ? dice.between(0.4, 0.9) : 1) + (isShort ? 0.5 : dice.between(2, 8)),
  );
  const beta = dice.pick(0.05, 0.05, 0.1, 0.3);
  const margin = dice.size(0.02, 0.4);
  const robotRadius = dice.pick(0, dice.size(0.05, 0.5));
  const stride = speed * dt;
  const braking = (stride * stoppingSteps) / 2;
  const lateStep = dice.chance(0.4) ? 1 + dice.index(4) : 0;
  const run = braking * dice.between(0.8, 2.5) + stride * (lateStep + dice.between(0.3, 5));
  const [ahead, body] = (vehicle.reach ?? [0, 0]).map((reach) => reach + robotRadius);
  const room: Room = { ahead: ahead + margin + run, body, margin, stride, speed };

  const isRestyled = vehicle.dimension === 2 && styles.chance(0.2);
  const isMapped = vehicle.dimension === 2 && styles.chance(0.06);
  const layout = dice.pick(...LAYOUT_NAMES);
  const things: Loop['things'] = LAYOUTS[layout](dice, room).map((thing) =>
    defined({
      ...placed(thing, bearing, vehicle.dimension),
      ...(isRestyled && { shape: restyled(styles, thing.shape) }),
      isForecast: styles.chance(0.5),
      radius: dice.chance(0.1) ? margin * Math.sqrt(beta / 2) * dice.size(0.2, 1.5) : undefined,
      beta: dice.chance(0.05) ? dice.size(0.02, 0.4) : undefined,
      shownAt: dice.chance(0.8) ? lateStep : 0,
    }),
  );
  if (isMapped) things.push({ ...clutter(styles, room, course), shownAt: lateStep });
  const isFar = dice.chance(0.5);
  const distance = room.ahead * (isFar ? dice.size(5, 100) : dice.between(1, 3));
  const goal = turned([distance, dice.pick(0, 0.2 * distance * dice.normal())], bearing);
  const origin = list(vehicle.dimension, () => 0);
  const betweenStages = dice.chance(0.1) ? 'risk' : undefined;
  const maxRounds = dice.chance(0.05) ? 1 + dice.index(4) : undefined;
  const endAtRest = !isShort && dice.chance(0.1);
  const traits = {
    linear: isLinear,
    nonlinear: !isLinear,
    footprint: vehicle.reach,
    restyled: isRestyled,
    map: isMapped,
    late: lateStep,
    'short horizon': isShort,
    'far goal': isFar,
    risk: betweenStages,
    maxRounds,
    endAtRest,
  };
  return {
    traits: [vehicle.name, layout, ...Object.entries(traits).flatMap(([name, holds]) => (holds ? name : []))],
    options: defined({
      ...vehicle.options,
      dt,
      horizon,
      cost: {
        Q: vehicle.weights,
        R: dice.size(1e-4, 0.05),
        Qf: dice.pick(undefined, isLinear ? ('riccati' as const) : undefined),
      },
      risk: { beta, radius: margin * Math.sqrt(beta / 2) },
      robotRadius,
      betweenStages,
      endAtRest,
      maxRounds,
      backend,
      encoding: backend !== 'daqp' && dice.chance(0.4) ? 'epigraph' : 'cuts',
    }),
    vehicle,
    start: vehicle.stateAt(origin, dice.pick(speed, speed, speed * dice.uniform(), 0)),
    goal: origin.map((_, axis) => goal[axis] ?? 0),
    things,
    steps: Math.min(MOST_STEPS, Math.ceil(run / stride + stoppingSteps + 8)),
  };
}
