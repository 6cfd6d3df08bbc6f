import { occupied } from '../../bench/check/parts.js';
import type { Certain, Grid, Rows, Shape } from '../../bench/check/problem.js';
import { type Dice, list } from './dice.js';

/** An obstacle of a closed loop. `errors` are N x d errors of its predicted velocity. */
export interface Thing extends Certain {
  errors?: Rows;
  /** The planner gets it as a path and errors, and not as samples. */
  isForecast?: boolean;
  /** The planner gets it as this map. */
  map?: Grid;
}

/** Metres, for a robot at the origin that heads along the first axis. */
export interface Room {
  /** To the first thing in the way. */
  ahead: number;
  /** Half the robot's width. */
  body: number;
  /** What the risk constraint asks for beyond that. */
  margin: number;
  /** Of one stage at the robot's speed. */
  stride: number;
  speed: number;
}

const LONG = 200;

function block(position: number[], size: number[], angle: number = 0): Thing {
  return { shape: { type: 'box', size }, position, angle };
}

function thickness(dice: Dice, { stride }: Room): number {
  return dice.pick(0, 0.01, stride * dice.size(0.05, 1), stride * dice.size(1, 4), dice.size(0.1, 3));
}

function wall(dice: Dice, room: Room, span: number = LONG): Thing {
  const depth = thickness(dice, room);
  return block([room.ahead + depth / 2, 0], [depth, span], dice.pick(0, 0, dice.between(-0.6, 0.6)));
}

/** Two walls along the course, `width` apart. */
function sides(dice: Dice, room: Room, width: number): Thing[] {
  const depth = thickness(dice, room);
  return [-1, 1].map((side) => block([0, (side * (width + depth)) / 2], [LONG, depth]));
}

/** A wall across the course with an opening in it. */
function doorway(dice: Dice, room: Room, width: number): Thing[] {
  const depth = thickness(dice, room);
  const centre = dice.pick(0, dice.between(-1, 1) * (room.body + room.margin));
  return [-1, 1].map((side) => block([room.ahead + depth / 2, centre + (side * (width + LONG)) / 2], [depth, LONG]));
}

function post(dice: Dice, { stride }: Room): Shape {
  const size = dice.pick(0.02, stride * dice.size(0.1, 1), dice.size(0.1, 1));
  return dice.chance(0.6) ? { type: 'circle', radius: size } : { type: 'box', size: [size, size * dice.size(0.3, 5)] };
}

/** Meets a robot that holds its speed, or just misses it. */
function mover(dice: Dice, room: Room): Thing {
  const meeting = (room.ahead / room.speed) * dice.between(0.8, 1.6);
  const [bearing, speed] = [dice.between(0.5, 2 * Math.PI - 0.5), room.speed * dice.size(0.3, 6)];
  const velocity = [speed * Math.cos(bearing), speed * Math.sin(bearing)];
  const miss = dice.pick(0, dice.normal() * room.margin);
  const errors = dice.chance(0.4) ? list(dice.pick(5, 20), () => dice.vector(2, 0.04 * room.speed)) : undefined;
  const position = [(room.speed - velocity[0]) * meeting, miss - velocity[1] * meeting];
  return { shape: post(dice, room), position, velocity, errors };
}

const fitting = ({ body, margin }: Room): number => 2 * (body + margin);

/** Scattered cells, some of which meet only at a corner, in a square that lies ahead on `course`. */
export function clutter(dice: Dice, room: Room, course: readonly number[]): Thing {
  const size = 8;
  const resolution = Math.max(room.stride / 2, room.body + room.margin) * dice.size(0.4, 2);
  const reach = (size * resolution) / 2;
  const cells = list(size, (j) => list(size, (i) => Number(i + j === size - 1 || dice.chance(0.15))));
  const map = { resolution, origin: course.map((entry) => entry * (room.ahead + Math.SQRT2 * reach) - reach), cells };
  return { ...occupied(map), map };
}

export const LAYOUTS = {
  wall: (dice, room) => [wall(dice, room)],
  /** One that there is a way round. */
  screen: (dice, room) => [wall(dice, room, dice.size(0.3, 2) * room.ahead)],
  /** Two walls that meet on the course, open towards the robot or pointing at it. */
  corner(dice, room) {
    const [slant, depth] = [dice.between(0.3, 1.2), thickness(dice, room)];
    const [way, span] = dice.chance(0.7) ? [-1, LONG] : [1, room.ahead * dice.size(0.3, 2)];
    const tip = (room.ahead + depth) / (way < 0 ? Math.sin(slant) : 1);
    const centre = (side: number): number[] => [
      tip + way * (span / 2) * Math.cos(slant),
      side * (span / 2) * Math.sin(slant),
    ];
    return [-1, 1].map((side) => block(centre(side), [span, depth], way * side * slant));
  },
  corridor: (dice, room) => [
    ...sides(dice, room, fitting(room) * dice.size(1.02, 4)),
    dice.chance(0.6) ? wall(dice, room) : { shape: post(dice, room), position: [room.ahead + 1, room.margin] },
  ],
  /** Too narrow for the body, or for its margin. */
  slit: (dice, room) => doorway(dice, room, dice.between(0.85, 0.999) * dice.pick(2 * room.body, fitting(room))),
  door: (dice, room) => doorway(dice, room, fitting(room) * dice.size(1.01, 2)),
  posts: (dice, room) =>
    list(2 + dice.index(4), (i) => ({
      shape: post(dice, room),
      position: [room.ahead * dice.between(1, 2) + 1, i && dice.normal() * 2 * fitting(room)],
    })),
  movers: (dice, room) => list(1 + dice.index(3), () => mover(dice, room)),
  /** A mover to dodge, with a wall to be pushed into. */
  squeeze: (dice, room) => [
    mover(dice, room),
    ...(dice.chance(0.5) ? [wall(dice, room)] : sides(dice, room, fitting(room) * dice.size(1.2, 5))),
  ],
} satisfies Record<string, (dice: Dice, room: Room) => Thing[]>;
