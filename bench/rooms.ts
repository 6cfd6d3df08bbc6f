// Routes in closed loop, on public worlds and maps. The folder holds barn/, maps/ and dynobench/.
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { type Table, figure, forTerminal } from '../src/cli/bench/format.js';
import { wholeNumber } from '../src/cli/options.js';
import { readRosMap } from '../src/io/map/read.js';
import { sum } from '../src/math/statistics.js';
import { loadLibrary } from './product.js';
import { publishBlocks } from './report/publish.js';
import { startRun } from './results.js';
import { VARIANTS, barnErrand, isTestWorld, readBarn, scoreOf } from './rooms/barn.js';
import { BUILDINGS, buildingErrands } from './rooms/buildings.js';
import { costTables } from './rooms/costs.js';
import { CASES, dynobenchErrand } from './rooms/dynobench.js';
import { type Errand, type Trip, drive } from './rooms/trip.js';

const PARTS = ['barn', 'buildings', 'dynobench', 'costs'];
const { createMap } = await loadLibrary();

async function driveAndTell(errand: Errand): Promise<Trip> {
  const trip = await drive(errand);
  if (trip.outcome !== 'arrived') console.error(`${trip.name}: ${trip.outcome} after ${figure(trip.seconds)} s`);
  if (trip.outcome === 'touched') process.exitCode = 1;
  return trip;
}

function rowOf(name: string, trips: readonly Trip[], scores?: readonly number[]): string[] {
  const [arrived, touched] = ['arrived', 'touched'].map(
    (kind) => trips.filter(({ outcome }) => outcome === kind).length,
  );
  const unverified = sum(trips.map((trip) => trip.unverified)) / sum(trips.map((trip) => trip.milliseconds.length));
  return [
    name,
    `${arrived}/${trips.length}`,
    String(touched),
    (100 * Math.min(...trips.map(({ leastGap }) => leastGap))).toFixed(1),
    `${(100 * unverified).toFixed(2)}%`,
    scores ? (sum(scores) / scores.length).toFixed(3) : '',
  ];
}

async function barnRows(folder: string, every: number): Promise<string[][]> {
  const barn = readBarn(folder);
  const worlds = barn.worlds.filter(({ id }) => id % every === 0);
  const rows: string[][] = [];
  for (const variant of VARIANTS) {
    const trips: Trip[] = [];
    for (const world of worlds) trips.push(await driveAndTell(barnErrand(barn, world, variant, createMap)));
    const scores = trips.map((trip, i) => scoreOf(trip, worlds[i]));
    const tested = <Entry>(list: Entry[]): Entry[] => list.filter((_, i) => isTestWorld(worlds[i]));
    if (variant === 'as given') rows.push(rowOf('BARN, test worlds', tested(trips), tested(scores)));
    rows.push(rowOf(`BARN, ${variant}`, trips, scores));
  }
  return rows;
}

async function buildingRows(folder: string, every: number): Promise<string[][]> {
  const rows: string[][] = [];
  for (const name of BUILDINGS) {
    const cells = readRosMap(join(folder, 'maps', `${name}.yaml`));
    const trips: Trip[] = [];
    for (const errand of buildingErrands(name, cells, createMap(cells), Math.ceil(100 / every)))
      trips.push(await driveAndTell(errand));
    rows.push(rowOf(`\`${name}\``, trips));
  }
  return rows;
}

async function dynobenchTable(folder: string): Promise<Table> {
  const rows: string[][] = [];
  for (const entry of CASES) {
    const { name, outcome, seconds } = await driveAndTell(dynobenchErrand(folder, entry));
    rows.push([name, outcome === 'arrived' ? `${seconds.toFixed(1)} s` : outcome, `${entry.published} s`]);
  }
  return { title: 'Dynobench', header: ['Case', 'Here', 'iDb-A\\*'], rows, textColumns: 1 };
}

await new Command('rooms')
  .argument('<folder>', 'holds barn/, maps/ and dynobench/')
  .addOption(new Option('--only <parts...>', 'leave the rest out').choices(PARTS))
  .option('--every <n>', 'one world or goal in so many', wholeNumber(1, 300))
  .action(async (given: string, flags: { only?: string[]; every?: number }) => {
    const folder = resolve(process.env.INIT_CWD ?? '.', given);
    const { only = PARTS, every = 1 } = flags;
    const rows = [
      ...(only.includes('barn') ? await barnRows(folder, every) : []),
      ...(only.includes('buildings') ? await buildingRows(folder, every) : []),
    ];
    const header = ['Worlds', 'Arrived', 'Touched', 'Least gap, cm', 'Unverified plans', 'Score'];
    const tables: Record<string, Table> = {
      ...(rows.length > 0 && { trips: { title: 'Trips', header, rows, textColumns: 1 } }),
      ...(only.includes('dynobench') && { dynobench: await dynobenchTable(folder) }),
      ...(only.includes('costs') && (await costTables(readRosMap(join(folder, 'maps/warehouse.yaml'))))),
    };
    for (const table of Object.values(tables)) console.log(forTerminal(table));
    // The docs take whole tables only.
    if (every > 1 || only.includes('barn') !== only.includes('buildings')) delete tables.trips;
    const machine: Record<string, string> = tables.steps ? { machine: `Timed on ${startRun('').machine}.` } : {};
    await publishBlocks('docs/maps.md', { ...tables, ...machine });
  })
  .parseAsync();
