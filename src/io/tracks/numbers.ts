import { InputError, describe } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { NUMBER } from './table.js';

const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const CLOCK = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(Z|[+-]\d\d:\d\d)?$/;

/** The seconds of `12:30:01.4`, or of an ISO 8601 date with such a time. Without a zone it is UTC. */
export function readClock(cell: string): number | undefined {
  const match = CLOCK.exec(cell);
  if (!match) return undefined;
  const [, date = '1970-01-01', hours, minutes, seconds, zone = 'Z'] = match;
  const midnight = Date.parse(`${date}T00:00:00${zone}`) / 1000;
  const time = midnight + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(',', '.'));
  return Number.isNaN(time) ? undefined : time;
}

/** Reads numbers with either decimal mark, and refuses a file in which a mark could be grouping thousands. */
export class NumberReader {
  /** The first number with each mark. */
  private readonly seen: Record<string, { place: string; cell: string }> = {};
  private isCommaDecimal = false;

  read(cell: string | undefined, place: string, most: number = LIMITS.magnitude): number {
    const value = cell !== undefined && NUMBER.test(cell) ? Number(cell.replace(',', '.')) : NaN;
    if (cell === undefined || !(Math.abs(value) <= most)) {
      const hasGroups = /^[+-]?\d+([.,' \u00a0\u202f]\d+){2,}$/.test(cell ?? '');
      const kind = Number.isFinite(value) ? `a number of at most ${most.toPrecision(2)}` : 'a finite number';
      const expected = hasGroups ? 'a number without thousands separators' : kind;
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
