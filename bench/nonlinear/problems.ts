import { RandomStream } from '../../src/math/random.js';
import { type Rows, type Situation, along, length } from '../check/problem.js';
import { type Driver, VEHICLES, type Vehicle } from './vehicles.js';

/** What a problem file holds. */
export interface Problem {
  version: 1;
  planner: Driver;
  request: Situation & { reference: { states: Rows; inputs: Rows } };
}

/**
 * A start, as the robot's turn from the reference's heading and its share of the cruising speed, and a reference, as its
 * share of that speed and how far it lies to the side, in horizons of cruising.
 */
export const STARTS = {
  cruising: { turn: 0, speed: 0.8, pace: 1, aside: 0 },
  'facing away': { turn: Math.PI, speed: 0, pace: 0.6, aside: 0 },
  'goal to the side': { turn: 0, speed: 0, pace: 0, aside: 0.4 },
  reversing: { turn: 0, speed: 0, pace: -0.45, aside: 0 },
};
export type Start = keyof typeof STARTS;

/** Metres that an obstacle is from the robot at first, beyond its radius. */
const ELBOW_ROOM = 0.6;

/** The vehicle, the start and the seed alone decide it. Half of the obstacles move. */
export function generate(name: keyof typeof VEHICLES, start: Start, seed: number): Problem {
  const { planner, cruise, size, steady }: Vehicle = VEHICLES[name];
  const { dt, horizon, system } = planner;
  const { turn, speed, pace, aside } = STARTS[start];
  const random = new RandomStream(seed, name, start);
  const jitter = (most: number): number[] => system.position.map(() => random.between(-most, most));
  const towards = (angle: number): number[] => [Math.cos(angle), Math.sin(angle), 0].slice(0, system.position.length);
  const heading = random.between(-Math.PI, Math.PI);
  const side = heading + (random.index(2) - 0.5) * Math.PI;
  const anchor = towards(side).map((part) => part * aside * cruise * dt * horizon);
  const positionAt = (stage: number): number[] => along(anchor, towards(heading), pace * cruise * dt * stage);
  const [rest, input] = steady(heading, pace * cruise);
  // Every other hard start is exact, as a symmetric one leaves a descent no slope to follow.
  const slack = start === 'cruising' ? 0.7 : 0.3 * (seed % 2);
  const position = jitter(slack * size);
  const state = [...position, ...steady(heading + turn + random.between(-slack, slack), speed * cruise)[0]];

  const obstacles: Problem['request']['obstacles'] = [];
  for (const count = start === 'cruising' ? 4 : 2; obstacles.length < count;) {
    const share = random.between(0.3, 1);
    const radius = size * random.between(0.6, 1.4);
    const meeting = along(jitter(1.5 * size), positionAt(horizon), share);
    const velocity = jitter(0.25 * cruise * random.index(2));
    const centreAt = (stage: number): number[] => along(meeting, velocity, (stage - share * horizon) * dt);
    if (length(along(centreAt(0), position, -1)) < radius + ELBOW_ROOM) continue;
    const samples = Array.from({ length: horizon }, (_, stage) => [centreAt(stage + 1)]);
    obstacles.push({ shape: { type: position.length === 2 ? 'circle' : 'ball', radius }, samples });
  }
  const states = Array.from({ length: horizon + 1 }, (_, stage) => [...positionAt(stage), ...rest]);
  return {
    version: 1,
    planner,
    request: { state, reference: { states, inputs: states.slice(1).map(() => input) }, obstacles },
  };
}
