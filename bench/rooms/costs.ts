// What a map costs, against five circles and against its own size.
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Table, duration, figure, times } from '../../src/cli/bench/format.js';
import type { OccupancyMap } from '../../src/index.js';
import { largest, median } from '../../src/math/statistics.js';
import { loadLibrary } from '../product.js';
import { buildingErrands } from './buildings.js';
import type { Cells } from './contact.js';
import { JACKAL, POINT_MASS, type Robot } from './robots.js';
import { type Errand, type Trip, drive } from './trip.js';

const TRIPS = 12;
const SET_UPS = 9;
const { createMap } = await loadLibrary();

/** The same errand with five circles, which stand by turns a little to each side of the straight line. */
function amongCircles(errand: Errand): Errand {
  const { reference } = errand.requestAt(errand.start);
  const [[x, y], [toX, toY]] = [errand.start, reference.goal as number[]];
  const length = Math.hypot(toX - x, toY - y);
  const obstacles = [1, 2, 3, 4, 5].map((i) => {
    const [share, aside] = [i / 6, (i % 2 ? 0.3 : -0.3) / length];
    const position = [x + share * (toX - x) - aside * (toY - y), y + share * (toY - y) + aside * (toX - x)];
    return { shape: { type: 'circle' as const, radius: Math.min(0.5, length / 24) }, position };
  });
  return { ...errand, requestAt: () => ({ obstacles, reference }), gap: () => Infinity };
}

/** Ten of the map, in two rows; and the map itself in cells of a tenth the area. */
function tenfold({ resolution, origin, cells }: Cells): Record<string, Cells> {
  const grid = (rows: number, columns: number, at: (row: number, column: number) => number): Int8Array[] =>
    Array.from({ length: rows }, (_, row) => new Int8Array(columns).map((_, column) => at(row, column)));
  const [rows, columns, finer] = [cells.length, cells[0].length, Math.sqrt(10)];
  const [fineRows, fineColumns] = [rows, columns].map((count) => Math.floor(count * finer));
  return {
    'Ten warehouses': {
      resolution,
      origin,
      cells: grid(2 * rows, 5 * columns, (j, i) => cells[j % rows][i % columns]),
    },
    'Tenfold cells': {
      resolution: resolution / finer,
      origin,
      cells: grid(fineRows, fineColumns, (j, i) => cells[Math.floor((j + 0.5) / finer)][Math.floor((i + 0.5) / finer)]),
    },
  };
}

async function liveBytes(): Promise<number> {
  setFlagsFromString('--expose-gc');
  // Buffers are freed in the background, after the collection that finds them dead.
  for (let i = 0; i < 3; i++) await setImmediate((runInNewContext('gc') as () => void)());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function setUp(cells: Cells): Promise<{ map: OccupancyMap; bytes: number }> {
  const before = await liveBytes();
  const map = createMap(cells);
  return { map, bytes: (await liveBytes()) - before };
}

/** Milliseconds a map, taken by turns. Ten of the small one are made and kept, so that each turn needs as much new memory. */
async function setUpTimes(small: Cells, large: Cells[]): Promise<number[]> {
  const batches = [new Array<Cells>(10).fill(small), ...large.map((cells) => [cells])];
  const timings = batches.map((): number[] => []);
  for (let turn = 0; turn < SET_UPS; turn++) {
    for (const [i, batch] of batches.entries()) {
      await liveBytes();
      const started = performance.now();
      const maps = batch.map((cells) => createMap(cells));
      timings[i].push((performance.now() - started) / maps.length);
    }
  }
  return timings.map(median);
}

/** Drives the lists of errands by turns, so that a change of the machine's speed meets them alike. The first turn warms up. */
async function sideBySide(lists: Errand[][]): Promise<Trip[][]> {
  const trips = lists.map((): Trip[] => []);
  for (const index of [0, 1, ...lists[0].keys()])
    for (const [i, list] of lists.entries()) trips[i].push(await drive(list[index]));
  return trips.map((list) => list.slice(2));
}

const stepOf = (trips: Trip[]): number => median(trips.flatMap(({ milliseconds }) => milliseconds.slice(1)));

export async function costTables(warehouse: Cells): Promise<{ steps: Table; scaling: Table }> {
  const larger = tenfold(warehouse);
  const [smallTime, ...largeTimes] = await setUpTimes(warehouse, Object.values(larger));
  const small = await setUp(warehouse);
  const large: (typeof small & { name: string })[] = [];
  for (const [name, cells] of Object.entries(larger)) large.push({ name, ...(await setUp(cells)) });
  const robots: Record<string, Robot> = { 'Differential drive': JACKAL, 'Point mass': POINT_MASS };
  const [stepRows, ratios]: string[][][] = [[], []];
  for (const [name, robot] of Object.entries(robots)) {
    const errands = buildingErrands('warehouse', warehouse, small.map, TRIPS, robot);
    const on = (map: OccupancyMap): Errand[] =>
      errands.map((errand) => ({ ...errand, requestAt: (state) => ({ ...errand.requestAt(state), map }) }));
    const [onMap, circles, ...others] = await sideBySide([
      errands,
      errands.map(amongCircles),
      ...large.map(({ map }) => on(map)),
    ]);
    const [step, routes] = [stepOf(onMap), onMap.map(({ milliseconds }) => milliseconds[0])];
    const inSteps = [median(routes), largest(routes)].map((time) => String(Math.round(time / step)));
    stepRows.push([name, duration(stepOf(circles)), duration(step), times(step / stepOf(circles)), ...inSteps]);
    ratios.push(others.map((trips) => times(stepOf(trips) / step)));
  }
  return {
    steps: {
      title: 'A step on the warehouse map',
      header: ['Model', 'Five circles', 'Warehouse', 'Ratio', 'New route, steps', 'At most'],
      rows: stepRows,
      textColumns: 1,
    },
    scaling: {
      title: 'Ten times the cells',
      header: ['Map', 'Memory', 'Set-up', 'Step, drive', 'Step, point mass'],
      rows: [
        ['Warehouse', `${figure(small.bytes / 2 ** 20)} MiB`, duration(smallTime), '1×', '1×'],
        ...large.map(({ name, bytes }, i) => [
          name,
          times(bytes / small.bytes),
          times(largeTimes[i] / smallTime),
          ...ratios.map((row) => row[i]),
        ]),
      ],
      textColumns: 1,
    },
  };
}
