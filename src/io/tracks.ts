import { basename } from 'node:path';
import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { median } from '../math/statistics.js';
import type { Point, Recording, Track } from '../studies/replay/recording.js';
import { checkDecoded, readText } from './text.js';
import { type Layout, type TrackOptions, readLayout } from './tracks/layout.js';
import { NumberReader, readClock } from './tracks/numbers.js';
import { signsOfMisreading } from './tracks/signs.js';
import { NUMBER, isComment, linesOf, splitLine } from './tracks/table.js';

const MOST_ROWS = 1_000_000;
const MOST_TRACKS = 100_000;
/** A walker who is missing for more than this many of the usual steps has left, and the id's next row starts anew. */
const LONGEST_GAP = 5;
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average):?$/i;

export interface ReadRecording extends Recording {
  /** What was assumed, and the signs of a misreading. Each starts with the file's name. */
  warnings: string[];
}

interface Row {
  line: number;
  time: number;
  point: Point;
}

function checkCount(count: number, most: number, what: string, name: string): void {
  if (count > most) throw new InputError(name, `more than ${most} ${what}`, 'at most that many');
}

/** A walker in a picture stands at the middle of its box's lower edge. */
function pointOf(values: readonly number[]): Point {
  const [x, y, width = 0, height = 0] = values;
  return [x + width / 2, y + height];
}

function readRows(text: string, name: string, layout: Layout): Map<string, Row[]> {
  const { delimiter, firstRow, clock, position, scales, rate, width } = layout;
  const fewest = 1 + Math.max(...[clock, layout.id, ...position].map(({ index }) => index));
  const isClock = readClock(firstRow.cells[clock.index] ?? '') !== undefined;
  const numbers = new NumberReader();
  const rows = new Map<string, Row[]>();
  let count = 0;
  for (const line of linesOf(text, name)) {
    if (line.number < firstRow.number || isComment(line.text)) continue;
    checkCount(++count, MOST_ROWS, 'rows', name);
    const place = `${name}, line ${line.number}`;
    const cells = splitLine(line.text, delimiter);
    if (cells.length > width || cells.length < fewest) {
      const hint =
        delimiter === ',' && cells.length > width ? '; with decimal commas, put semicolons between the columns' : '';
      const expected = `${Math.max(width, fewest)}: frame, id, x, y, and any others that a header names${hint}`;
      throw new InputError(place, `${cells.length} columns`, expected);
    }
    const [when, id] = [cells[clock.index], cells[layout.id.index]];
    const time = isClock
      ? readClock(when)
      : numbers.read(when, `${place}, ${clock.role}`, LIMITS.magnitude * rate) / rate;
    if (time === undefined) throw new InputError(`${place}, time`, describe(when), 'a time as in the first row');
    if (!id) throw new InputError(`${place}, id`, 'nothing', 'a number or a name');
    if (SUMMARY.test(id)) throw new InputError(`${place}, id`, describe(id), 'a walker: take out the row of totals');
    checkDecoded(id, () => `${place}, id`);
    const values = position.map(
      ({ index, role }, i) => scales[i] * numbers.read(cells[index], `${place}, ${role}`, LIMITS.magnitude / scales[i]),
    );
    // 7, 7.0 and 7.000e+00 are one walker, but ids too long for a double must stay apart.
    const key = NUMBER.test(id) && !/^\d{16,}$/.test(id) ? String(Number(id.replace(',', '.'))) : id;
    if (!rows.has(key)) checkCount(rows.set(key, []).size, MOST_TRACKS, 'tracks', name);
    rows.get(key)?.push({ line: line.number, time, point: pointOf(values) });
  }
  numbers.checkUnambiguous();
  return rows;
}

/** One walker's rows by time. A row that is there twice counts once. */
function inOrder(id: string, rows: Row[], name: string): Row[] {
  return rows
    .sort((first, second) => first.time - second.time)
    .filter((row, i) => {
      const before = rows[i - 1];
      if (before?.time !== row.time) return true;
      if (row.point.every((value, axis) => value === before.point[axis])) return false;
      const found = `a second position of walker ${describe(id)} in the frame of line ${before.line}`;
      throw new InputError(`${name}, line ${row.line}`, found, 'one row per frame and id');
    });
}

function splitAtGaps(walkers: readonly { id: string; rows: Row[] }[], name: string): Track[] {
  const steps = walkers.flatMap(({ rows }) => rows.slice(1).map((row, i) => row.time - rows[i].time));
  if (steps.length === 0) throw new InputError(name, 'no walker with two rows', 'rows of frame, id, x and y');
  const longestGap = (LONGEST_GAP + 0.5) * median(steps);
  const tracks: Track[] = [];
  for (const { id, rows } of walkers) {
    for (let start = 0, end = 1; end <= rows.length; end++) {
      if (end < rows.length && rows[end].time - rows[end - 1].time <= longestGap) continue;
      const part = rows.slice(start, (start = end));
      tracks.push({ id, times: part.map(({ time }) => time), points: part.map(({ point }) => point) });
      checkCount(tracks.length, MOST_TRACKS, 'tracks', name);
    }
  }
  return tracks;
}

/** Parses rows of frame, id, x and y. Their order in the text has no effect. */
export function parseTracks(text: string, name: string, options: TrackOptions = {}): ReadRecording {
  const layout = readLayout(text, name, options);
  const rows = readRows(text, name, layout);
  const walkers = [...rows.keys()].sort().map((id) => ({ id, rows: inOrder(id, rows.get(id) ?? [], name) }));
  const recording = { name: basename(name), frameRate: layout.rate, tracks: splitAtGaps(walkers, name), warnings: [] };
  const remarks = [...layout.remarks, ...signsOfMisreading(recording, layout, options)];
  return { ...recording, warnings: remarks.map((remark) => `${recording.name}: ${remark}`) };
}

export function readTracks(path: string, options?: TrackOptions): ReadRecording {
  return parseTracks(readText(path), path, options);
}
