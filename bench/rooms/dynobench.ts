// Dynobench, by Ortiz de Haro and Hönig.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { toBox } from './contact.js';
import { differentialDrive, unicycle } from './robots.js';
import type { Errand } from './trip.js';

interface Case {
  environment: { min: number[]; max: number[]; obstacles: { center: number[]; size: number[] }[] };
  robots: { start: number[]; goal: number[] }[];
}

interface Model {
  size: [number, number];
  max_vel: number;
  max_angular_vel: number;
  max_acc_abs?: number;
  max_angular_acc?: number;
}

/** With the seconds that iDb-A*, an offline planner of least time, is published to take. */
export const CASES = [
  { model: 'unicycle1_v0', world: 'bugtrap_0', published: 20.7 },
  { model: 'unicycle1_v0', world: 'kink_0', published: 13.2 },
  { model: 'unicycle2_v0', world: 'bugtrap_0', published: 25.1 },
  { model: 'unicycle2_v0', world: 'kink_0', published: 17.7 },
];

/** How near every entry of the state must come to the goal's. */
const TOLERANCE = 0.05;

export function dynobenchErrand(folder: string, { model, world }: (typeof CASES)[number]): Errand {
  const read = (name: string): unknown => parse(readFileSync(join(folder, 'dynobench', `${name}.yaml`), 'utf8'));
  const { environment, robots } = read(`${model}-${world}`) as Case;
  const { size, max_vel, max_angular_vel, max_acc_abs, max_angular_acc = 0 } = read(model) as Model;
  const [{ start, goal }] = robots;
  const speeds = [max_vel, max_angular_vel];
  const robot = max_acc_abs ? differentialDrive(size, speeds, [max_acc_abs, max_angular_acc]) : unicycle(size, speeds);
  const rest = [null, ...speeds].slice(0, start.length - 2);
  const stateLimits = {
    min: [...environment.min, ...rest.map((most) => most && -most)],
    max: [...environment.max, ...rest],
  };
  const obstacles = environment.obstacles.map(({ center, size }) => ({
    shape: { type: 'box' as const, size },
    position: center,
  }));
  const error = (entry: number, i: number): number => (i === 2 ? 2 * Math.sin((entry - goal[i]) / 2) : entry - goal[i]);
  return {
    name: `${model}, ${world}`,
    robot: { ...robot, options: { ...robot.options, stateLimits } },
    start,
    timeLimit: 120,
    requestAt: () => ({ obstacles, reference: { goal, speed: robot.speed } }),
    gap: (body) =>
      Math.min(
        ...environment.obstacles.map(({ center: [x, y], size }) => toBox(body, [x, y, 0, size[0] / 2, size[1] / 2])),
      ),
    hasArrived: (state) => state.every((entry, i) => Math.abs(error(entry, i)) <= TOLERANCE),
  };
}
