import { InputError, describe } from '../../input/errors.js';
import { type Column, type Columns, chooseColumns } from './columns.js';
import { readClock } from './numbers.js';
import { type Table, readTable } from './table.js';
import { mayBeTime, metresPer, ticksPerSecond } from './titles.js';

export const DEFAULT_FPS = 25;
/** Seconds since 1970, from 2001 to 2096. No recording lasts so long, so a time of this size is a date. */
const UNIX_TIMES = [1e9, 4e9];

/** How to read a file of tracks. Each is a flag of the same name. */
export interface TrackOptions {
  /** Frame numbers per second. */
  fps?: number;
  columns?: string;
  /** Metres per unit of x and y. */
  scale?: number;
  /** Stands between `--` and a flag's name in messages. */
  prefix?: string;
}

export interface Layout extends Table, Columns {
  /** Units of the clock's column per second. */
  rate: number;
  /** Metres per unit, for each of the position's columns. */
  scales: number[];
  /** What was assumed or left aside, each to follow the file's name. */
  remarks: string[];
}

export function flagOf({ prefix = '' }: TrackOptions, name: keyof TrackOptions): string {
  return `--${prefix}${name}`;
}

function rateOf({ clock, firstRow }: Table & Columns, place: string, options: TrackOptions, remarks: string[]): number {
  const { role, unit, text, index } = clock;
  const cell = firstRow.cells[index] ?? '';
  const rate = readClock(cell) === undefined ? ticksPerSecond(unit) : 1;
  if (rate === undefined && (role === 'frame' || /^frames?$/.test(unit ?? ''))) return options.fps ?? DEFAULT_FPS;
  if (options.fps !== undefined) {
    remarks.push(`${flagOf(options, 'fps')} was not used, since the column ${describe(text)} gives the time.`);
  }
  if (rate !== undefined) return rate;
  if (unit !== undefined) {
    const expected = `s, ms, us or ns; or its ticks per second: ${flagOf(options, 'columns')} frame=${index + 1} ${flagOf(options, 'fps')} RATE`;
    throw new InputError(place, `the column ${describe(text)}`, expected);
  }
  for (const guess of ['milliseconds', 'microseconds', 'nanoseconds']) {
    const ticks = ticksPerSecond(guess) ?? 1;
    if (!(Number(cell) / ticks >= UNIX_TIMES[0] && Number(cell) / ticks <= UNIX_TIMES[1])) continue;
    remarks.push(`the column ${describe(text)} has no unit, and was read as ${guess} since 1970, by its size.`);
    return ticks;
  }
  return 1;
}

function scaleOf({ role, unit, text }: Column, place: string, options: TrackOptions): number {
  const isAxis = role === 'x' || role === 'y';
  const scale = options.scale ?? (unit === undefined && isAxis ? 1 : metresPer(unit));
  if (scale !== undefined) return scale;
  const found = isAxis ? `the column ${describe(text)}` : 'boxes in pixels, and no x and y in the world';
  throw new InputError(place, found, `metres, or ${flagOf(options, 'scale')} with the metres per ${unit ?? 'pixel'}`);
}

export function readLayout(text: string, name: string, options: TrackOptions): Layout {
  const table = readTable(text, name);
  const [columnsFlag, scaleFlag] = [flagOf(options, 'columns'), flagOf(options, 'scale')];
  const columns = chooseColumns(table, name, options.columns, columnsFlag);
  const place = `${name}, line ${(table.header?.isRecognized ? table.header : table.firstRow).number}`;
  const remarks: string[] = [];
  const rate = rateOf({ ...table, ...columns }, place, options, remarks);
  const scales = columns.position.map((column) => scaleOf(column, place, options));

  const overruled = columns.position.find(({ unit }, i) => (metresPer(unit) ?? scales[i]) !== scales[i]);
  if (overruled) remarks.push(`${scaleFlag} was used, and not the unit of the column ${describe(overruled.text)}.`);
  const time = columns.clock.role === 'frame' ? columns.unused.find(mayBeTime) : undefined;
  if (time) {
    const remedy = `To use it: ${columnsFlag} time=${time.index + 1}`;
    remarks.push(`the column ${describe(time.text)} was not used, and frames come at ${rate} a second. ${remedy}`);
  }
  return { ...table, ...columns, rate, scales, remarks };
}
