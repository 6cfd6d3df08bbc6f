// The maps of ros-navigation/navigation2.
import type { OccupancyMap } from '../../src/index.js';
import { RandomStream } from '../../src/math/random.js';
import { type Cells, toCells } from './contact.js';
import { JACKAL, type Robot } from './robots.js';
import type { Errand } from './trip.js';

export const BUILDINGS = ['tb3_sandbox', 'depot', 'warehouse'];

/** Metres that a reachable place leaves round the circle that the robot turns in. */
const ROOM = 0.05;
/** The robot has arrived when it is this near, in metres, and this slow, in metres a second. */
const AT_REST = 0.05;

/** Picks, by a share below 1, from the largest connected set of cells on which the robot can turn round. */
function reachablePlaces({ resolution, origin, cells }: Cells): (share: number) => number[] {
  const [rows, columns] = [cells.length, cells[0].length];
  const reach = (Math.hypot(...JACKAL.size) / 2 + ROOM) / resolution;
  const span = Math.ceil(reach + 0.5);
  const isOpen = new Uint8Array(rows * columns);
  for (let j = span; j < rows - span; j++) isOpen.fill(1, j * columns + span, (j + 1) * columns - span);
  for (let up = -span; up <= span; up++) {
    const across = Math.floor(0.5 + Math.sqrt(reach ** 2 - Math.max(0, Math.abs(up) - 0.5) ** 2));
    for (let j = Math.max(0, -up); across >= 0 && j < Math.min(rows, rows - up); j++) {
      for (let i = 0, first = (j + up) * columns; i < columns; i++) {
        if (cells[j][i] !== 0)
          isOpen.fill(0, first + Math.max(0, i - across), first + Math.min(columns, i + across + 1));
      }
    }
  }
  let largest: number[] = [];
  isOpen.forEach((isSeed, seed) => {
    const region = isSeed ? [seed] : [];
    isOpen[seed] = 0;
    for (const cell of region) {
      for (const next of [cell - 1, cell + 1, cell - columns, cell + columns]) {
        if (isOpen[next]) region.push(next);
        isOpen[next] = 0;
      }
    }
    if (region.length > largest.length) largest = region;
  });
  return (share) => {
    const cell = largest[Math.floor(share * largest.length)];
    return [cell % columns, Math.floor(cell / columns)].map((n, axis) => origin[axis] + (n + 0.5) * resolution);
  };
}

/** From rest, at a random place and heading, to rest at another. */
export function buildingErrands(
  name: string,
  cells: Cells,
  map: OccupancyMap,
  count: number,
  robot: Robot = JACKAL,
): Errand[] {
  const placeAt = reachablePlaces(cells);
  return Array.from({ length: count }, (_, index) => {
    const random = new RandomStream(index, name);
    const [start, goal] = [0, 1].map(() => placeAt(random.between(0, 1)));
    const rest = robot === JACKAL ? [random.between(-Math.PI, Math.PI), 0, 0] : [0, 0];
    return {
      name: `${name}, goal ${index}`,
      robot,
      start: [...start, ...rest],
      timeLimit: 120,
      requestAt: () => ({ map, reference: { goal, speed: robot.speed } }),
      gap: (body) => toCells(body, cells, ROOM),
      hasArrived: (state) =>
        Math.max(Math.hypot(state[0] - goal[0], state[1] - goal[1]), Math.hypot(...state.slice(-2))) <= AT_REST,
    };
  });
}
