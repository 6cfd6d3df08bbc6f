// A crowd whose walkers avoid each other and ignore the robot, at the sizes and speeds of CrowdNav++'s setting.
import { RandomStream } from '../../src/math/random.js';
import { along, dot, length } from '../check/problem.js';
import { type Episode, type Frame, PERIOD } from './episodes.js';

const WALKERS = 20;
const FRAMES = 197;
/** Metres. Walkers come in on this ring and head across it. The robot's ends lie in the square inside it. */
const RING = 6 * Math.SQRT2;
const SHORTEST_TRIP = 8;
/** Metres that a walker likes to have between itself and another. */
const ELBOW_ROOM = 0.25;
/** A walker changes its mind about once in this many seconds. */
const ATTENTION = 10;
/** Seconds in which a walker regains the velocity that it wants, and beyond which a collision does not worry it. */
const RELAXATION = 0.5;
const FORESIGHT = 4;
/** m/s². */
const HARDEST_DODGE = 3;
const SUBSTEPS = 2;

interface Walker {
  id: number;
  radius: number;
  pace: number;
  position: number[];
  velocity: number[];
  goal: number[];
}

function capped(vector: number[], most: number): number[] {
  const size = length(vector);
  return size > most ? vector.map((entry) => (entry * most) / size) : vector;
}

/** Away from where the two would touch if both went on, and the harder the sooner that is. */
function dodge(walker: Walker, other: Walker): number[] | undefined {
  const [apart, closing] = [along(walker.position, other.position, -1), along(walker.velocity, other.velocity, -1)];
  const reach = walker.radius + other.radius + ELBOW_ROOM;
  const [a, b, c] = [dot(closing, closing), dot(apart, closing), dot(apart, apart) - reach ** 2];
  const time = c < 0 ? 0 : (-b - Math.sqrt(b * b - a * c)) / a;
  if (!(time >= 0 && time < FORESIGHT)) return undefined;
  const away = along(apart, closing, time);
  return along([0, 0], away, Math.min(HARDEST_DODGE, (FORESIGHT - time) / time) / length(away));
}

function acceleration(walker: Walker, crowd: readonly Walker[]): number[] {
  const wanted = capped(along(walker.goal, walker.position, -1), walker.pace);
  let total = along([0, 0], along(wanted, walker.velocity, -1), 1 / RELAXATION);
  for (const other of crowd) {
    const push = other === walker ? undefined : dodge(walker, other);
    if (push) total = along(total, push, 1);
  }
  return capped(total, HARDEST_DODGE);
}

/** The episode that the seed alone decides. */
export function generateEpisode(seed: number): Episode {
  const random = new RandomStream(seed, 'crowd');
  const inSquare = (): [number, number] => [random.between(-6, 6), random.between(-6, 6)];
  let [start, goal] = [inSquare(), inSquare()];
  while (length(along(goal, start, -1)) < SHORTEST_TRIP) [start, goal] = [inSquare(), inSquare()];

  const crowd: Walker[] = [];
  const freeSpot = (): number[] => {
    const taken = [start, goal, ...crowd.map(({ position }) => position)];
    for (;;) {
      const [bearing, reach] = [random.between(0, 2 * Math.PI), RING + random.between(-1, 1)];
      const spot = [reach * Math.cos(bearing), reach * Math.sin(bearing)];
      if (taken.every((point) => length(along(spot, point, -1)) > 1 + ELBOW_ROOM)) return spot;
    }
  };
  let count = 0;
  const newcomer = (): Walker => {
    const [position, radius, pace] = [freeSpot(), random.between(0.3, 0.5), random.between(0.5, 1.5)];
    return { id: count++, radius, pace, position, velocity: [0, 0], goal: position.map((entry) => -entry) };
  };
  while (crowd.length < WALKERS) crowd.push(newcomer());

  const frames = Array.from({ length: FRAMES }, () => {
    const frame: Frame = crowd.map(({ id, position: [x, y], radius }) => [id, x, y, radius]);
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      const changes = crowd.map((walker) => acceleration(walker, crowd));
      crowd.forEach((walker, i) => {
        walker.velocity = capped(along(walker.velocity, changes[i], PERIOD / SUBSTEPS), walker.pace);
        walker.position = along(walker.position, walker.velocity, PERIOD / SUBSTEPS);
      });
    }
    crowd.forEach((walker, i) => {
      if (random.uniform() < PERIOD / ATTENTION) walker.goal = freeSpot();
      if (length(along(walker.goal, walker.position, -1)) < walker.radius) crowd[i] = newcomer();
    });
    return frame;
  });
  return { start, goal, dt: PERIOD, frames };
}
