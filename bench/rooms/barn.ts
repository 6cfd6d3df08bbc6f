// BARN: Perille, Truong, Xiao and Stone, Benchmarking Metric Ground Navigation, 2020.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { createMap } from '../../src/index.js';
import { RandomStream } from '../../src/math/random.js';
import { toPoint } from './contact.js';
import { JACKAL } from './robots.js';
import type { Errand, Trip } from './trip.js';

interface World {
  id: number;
  rows: string[];
  optimalTime: number;
}

export interface Barn {
  radius: number;
  pitch: number;
  firstCentre: number[];
  start: number[];
  goal: number[];
  worlds: World[];
}

export const VARIANTS = ['as given', 'mirrored', 'turned'] as const;
const LIDAR = { beams: 541, field: 1.5 * Math.PI, range: 10 };
const RESOLUTION = 0.05;

export const readBarn = (folder: string): Barn =>
  JSON.parse(readFileSync(join(folder, 'barn/barn.json'), 'utf8')) as Barn;
export const isTestWorld = ({ id }: World): boolean => id % 6 === 0;

export function scoreOf({ outcome, seconds }: Trip, { optimalTime }: World): number {
  return outcome === 'arrived' ? optimalTime / Math.min(Math.max(seconds, 2 * optimalTime), 8 * optimalTime) : 0;
}

/** The ends of a scan's rays: those that meet a post, and those that do not. */
function scanOf([x, y, heading]: readonly number[], posts: number[][], radius: number): [number[][], number[][]] {
  const { beams, field, range } = LIDAR;
  const step = field / (beams - 1);
  const ranges = new Array<number>(beams).fill(range);
  for (const [postX, postY] of posts) {
    const distance = Math.hypot(postX - x, postY - y);
    const aside = Math.atan2(postY - y, postX - x) - heading;
    const bearing = Math.atan2(Math.sin(aside), Math.cos(aside)) + field / 2;
    const half = Math.asin(radius / distance);
    for (
      let beam = Math.max(0, Math.ceil((bearing - half) / step));
      beam < beams && beam * step < bearing + half;
      beam++
    ) {
      const off = beam * step - bearing;
      const depth = Math.sqrt(Math.max(0, radius ** 2 - (distance * Math.sin(off)) ** 2));
      ranges[beam] = Math.min(ranges[beam], distance * Math.cos(off) - depth);
    }
  }
  const ends = ranges.map((length, beam) => {
    const direction = heading - field / 2 + beam * step;
    return [x + length * Math.cos(direction), y + length * Math.sin(direction)];
  });
  return [ends.filter((_, beam) => ranges[beam] < range), ends.filter((_, beam) => ranges[beam] === range)];
}

/** The robot starts with an empty map, which its lidar fills. A turned world lies at a random angle to that map's grid. */
export function barnErrand(
  barn: Barn,
  world: World,
  variant: (typeof VARIANTS)[number],
  newMap: typeof createMap,
): Errand {
  const side = variant === 'mirrored' ? -1 : 1;
  const turn = variant === 'turned' ? new RandomStream(world.id, 'turn').between(-Math.PI, Math.PI) : 0;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const place = ([x, y]: number[]): number[] => [cos * side * x - sin * y, sin * side * x + cos * y];
  const posts = world.rows.flatMap((row, j) =>
    [...row].flatMap((cell, i) =>
      cell === '#' ? [place([i, j].map((n, axis) => barn.firstCentre[axis] + n * barn.pitch))] : [],
    ),
  );
  const goal = place(barn.goal);
  const map = newMap({ resolution: RESOLUTION });
  let near = posts;
  return {
    name: `world ${world.id}, ${variant}`,
    robot: JACKAL,
    start: [...place(barn.start), turn + (side > 0 ? barn.start[2] : Math.PI - barn.start[2]), 0, 0],
    timeLimit: 100,
    requestAt(state) {
      near = posts.filter(([x, y]) => Math.hypot(x - state[0], y - state[1]) < 1);
      map.scan(state.slice(0, 2), ...scanOf(state, posts, barn.radius));
      return { map, reference: { goal, speed: JACKAL.speed } };
    },
    gap: (body) => Math.min(...near.map(([x, y]) => toPoint(body, x, y))) - barn.radius,
    hasArrived: ([x, y]) => Math.hypot(x - goal[0], y - goal[1]) <= 1,
  };
}
