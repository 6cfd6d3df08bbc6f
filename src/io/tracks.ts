import { basename } from 'node:path';
import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { median } from '../math/statistics.js';
import type { Point, Recording, Track } from '../studies/replay/recording.js';
import { checkDecoded, readText } from './text.js';
import { NUMBER, isComment, linesOf, readLayout, splitLine } from './track-table.js';

const MOST_ROWS = 1_000_000;
/** A walker who is missing for more than this many of the usual steps has left, and the id's next row starts anew. */
const LONGEST_GAP = 5;
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

interface Row {
  line: number;
  time: number;
  point: Point;
}

/** Reads numbers with either decimal mark, and refuses a file in which a mark could be grouping thousands. */
class NumberReader {
  /** The first number with each mark. */
  private readonly seen: Record<string, { place: string; cell: string }> = {};
  private isCommaDecimal = false;

  read(cell: string | undefined, place: string): number {
    const value = cell !== undefined && NUMBER.test(cell) ? Number(cell.replace(',', '.')) : NaN;
    if (cell === undefined || !(Math.abs(value) <= LIMITS.magnitude)) {
      const hasGroups = /^[+-]?\d+([.,' \u00a0\u202f]\d+){2,}$/.test(cell ?? '');
      const expected = hasGroups ? 'a number without thousands separators' : 'a finite number';
      throw new InputError(place, describe(cell || undefined), expected);
    }
    const mark = /[.,]/.exec(cell)?.[0];
    if (mark === undefined) return value;
    const other = this.seen[mark === '.' ? ',' : '.'];
    if (other) {
      const found = `${describe(cell)}, after ${describe(other.cell)} (${other.place})`;
      throw new InputError(place, found, 'one decimal mark throughout, and no thousands separators');
    }
    this.seen[mark] ??= { place, cell };
    this.isCommaDecimal ||= !MAY_BE_THOUSANDS.test(cell);
    return value;
  }

  checkUnambiguous(): void {
    const first = this.seen[','];
    if (!first || this.isCommaDecimal) return;
    const found = `${describe(first.cell)}, where the comma may mark decimals or thousands`;
    throw new InputError(first.place, found, 'decimal points, and no thousands separators');
  }
}

function readRows(text: string, name: string, frameRate: number): { rows: Map<string, Row[]>; frameRate: number } {
  const { delimiter, columns, width, isTimed, firstRow } = readLayout(text, name);
  const rate = isTimed ? 1 : frameRate;
  const numbers = new NumberReader();
  const rows = new Map<string, Row[]>();
  let count = 0;
  for (const line of linesOf(text, name)) {
    if (line.number < firstRow || isComment(line.text)) continue;
    if (++count > MOST_ROWS) throw new InputError(name, `more than ${MOST_ROWS} rows`, 'at most that many');
    const place = `${name}, line ${line.number}`;
    const cells = splitLine(line.text, delimiter);
    if (cells.length > width || cells.length <= Math.max(...columns)) {
      const hint =
        delimiter === ',' && cells.length > width ? '; with decimal commas, put semicolons between the columns' : '';
      throw new InputError(
        place,
        `${cells.length} columns`,
        `${width}: frame, id, x, y, and any others that a header names${hint}`,
      );
    }
    const [frame, id, x, y] = columns.map((column) => cells[column]);
    const time = numbers.read(frame, `${place}, frame`) / rate;
    if (!id) throw new InputError(`${place}, id`, 'nothing', 'a number or a name');
    checkDecoded(id, () => `${place}, id`);
    const point: Point = [numbers.read(x, `${place}, x`), numbers.read(y, `${place}, y`)];
    // 7, 7.0 and 7.000e+00 are one walker, but ids too long for a double must stay apart.
    const key = NUMBER.test(id) && !/^\d{16,}$/.test(id) ? String(Number(id.replace(',', '.'))) : id;
    if (!rows.has(key)) rows.set(key, []);
    rows.get(key)?.push({ line: line.number, time, point });
  }
  numbers.checkUnambiguous();
  return { rows, frameRate: rate };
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

/** Parses rows of frame, id, x and y. Their order in the text has no effect. */
export function parseTracks(text: string, name: string, framesPerSecond: number): Recording {
  const { rows, frameRate } = readRows(text, name, framesPerSecond);
  const walkers = [...rows.keys()].sort().map((id) => ({ id, rows: inOrder(id, rows.get(id) ?? [], name) }));
  const steps = walkers.flatMap(({ rows }) => rows.slice(1).map((row, i) => row.time - rows[i].time));
  if (steps.length === 0) throw new InputError(name, 'no walker with two rows', 'rows of frame, id, x and y');
  const longestGap = (LONGEST_GAP + 0.5) * median(steps);
  const tracks: Track[] = [];
  for (const { id, rows } of walkers) {
    rows.forEach(({ time, point }, i) => {
      if (i === 0 || time - rows[i - 1].time > longestGap) tracks.push({ id, times: [], points: [] });
      tracks[tracks.length - 1].times.push(time);
      tracks[tracks.length - 1].points.push(point);
    });
  }
  return { name: basename(name), frameRate, tracks };
}

export function readTracks(path: string, framesPerSecond: number): Recording {
  return parseTracks(readText(path), path, framesPerSecond);
}
