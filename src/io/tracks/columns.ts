// Which column holds what: by `--columns`, then by the header, then by place.
import { InputError, describe } from '../../input/errors.js';
import type { Table } from './table.js';
import { type Role, type Title, metresPer, readTitle } from './titles.js';

const PLAIN = ['frame', 'id', 'x', 'y'] as const;
const BOX = ['left', 'top', 'width', 'height'] as const;
const ETH = ['frame', 'id', 'x', 'z', 'y', 'vx', 'vz', 'vy'];
const MOT = ['frame', 'id', 'bb_left', 'bb_top', 'bb_width', 'bb_height'];
/** Only MOT's files of ten columns have a place for world coordinates, and they hold -1 where there are none. */
const MOT_WORLD = [...MOT, 'conf', 'x', 'y', 'z'];

export interface Column extends Title {
  index: number;
}

export interface Columns {
  /** A frame or a time. */
  clock: Column;
  id: Column;
  /** x and y, or the left, top, width and height of a box in a picture. */
  position: Column[];
  /** The header's others. */
  unused: Column[];
  /** The most cells that a row may have. */
  width: number;
}

const titled = (cells: readonly string[]): Column[] => cells.map((cell, index) => ({ ...readTitle(cell), index }));

class ColumnChoice {
  private readonly header: Column[];
  private readonly row: string[];
  private readonly place: string;

  constructor(
    private readonly table: Table,
    name: string,
    private readonly flag: string,
  ) {
    const { header, firstRow } = table;
    this.header = titled(header?.cells ?? []);
    this.row = firstRow.cells;
    this.place = `${name}, line ${(header?.isRecognized ? header : firstRow).number}`;
  }

  choose(wish: string | undefined): Columns {
    const { header, row } = this;
    const isRecognized = this.table.header?.isRecognized === true;
    if (wish === undefined && !isRecognized && row.length > PLAIN.length) throw this.tooWide();
    const own = isRecognized ? header : titled(PLAIN);
    const columns =
      wish === undefined
        ? own
        : this.wished(
            wish.split(',').map((entry) => entry.trim()),
            own,
          );
    const clock = this.only(columns, columns.some(({ role }) => role === 'time') ? 'time' : 'frame');
    const [id, position] = [this.only(columns, 'id'), this.position(columns)];
    const used = [clock, id, ...position].map(({ index }) => index);
    const unused = isRecognized ? header.filter(({ index }) => !used.includes(index)) : [];
    return { clock, id, position, unused, width: Math.max(own.length, wish === undefined ? 0 : row.length) };
  }

  private tooWide(): InputError {
    const { flag, row } = this;
    const hints = [
      row.length === ETH.length && `${flag} eth for ETH's layout`,
      row.length >= MOT.length && `${flag} mot for MOT's`,
      `their places as in ${flag} 1,2,3,5`,
    ].filter(Boolean);
    const commas = this.table.delimiter === ',' ? '; with decimal commas, put semicolons between the columns' : '';
    const expected = `4: frame, id, x, y; or a header, or ${hints.join(', or ')}${commas}`;
    return new InputError(this.place, `${row.length} columns`, expected);
  }

  private wished(entries: readonly string[], own: readonly Column[]): Column[] {
    const layout = entries.join().toLowerCase();
    // One flag serves several files, and some of them may need none.
    const isPlain = this.table.header?.isRecognized || this.row.length === PLAIN.length;
    if (isPlain && ['eth', 'mot'].includes(layout)) return [...own];
    if (layout === 'eth') return titled(ETH);
    if (layout === 'mot') return titled(this.row.length === MOT_WORLD.length ? MOT_WORLD : MOT);
    if (entries.some((entry) => entry.includes('='))) {
      const picks = entries.map((entry) => this.pick(entry.split('=', 1)[0], entry.slice(entry.indexOf('=') + 1)));
      const kindOf = ({ role }: Column): Role | undefined => (role === 'time' ? 'frame' : role);
      const isReplaced = (column: Column): boolean =>
        picks.some((pick) => pick.index === column.index || kindOf(pick) === kindOf(column));
      return [...picks, ...own.filter((column) => !isReplaced(column))];
    }
    const isChoice =
      entries.length === PLAIN.length && entries.every((entry) => /^\d+$/.test(entry) || this.find(entry));
    if (!isChoice) return titled(entries);
    const found = entries.map((entry) => this.find(entry));
    if (found.every((column): column is Column => column?.role !== undefined && !/^bb/i.test(column.text)))
      return found;
    const isTimed = (found[0] ?? this.header[Number(entries[0]) - 1])?.role === 'time';
    return entries.map((entry, i) => this.pick(i === 0 && isTimed ? 'time' : PLAIN[i], entry));
  }

  private find(text: string): Column | undefined {
    const bare = (title: string): string => title.replace(/[\s()[\]]/g, '').toLowerCase();
    return this.header.find((column) => bare(column.text) === bare(text));
  }

  /** `name` is a role, perhaps with a unit. `where` is a title of the header, or a place from 1. */
  private pick(name: string, where: string): Column {
    const { role, unit } = readTitle(name);
    if (!role) throw new InputError(this.flag, describe(name), 'frame, time, id, x or y before each =');
    const index = this.find(where)?.index ?? (/^\d+$/.test(where.trim()) ? Number(where) - 1 : -1);
    if (index < 0 || index >= this.row.length) {
      throw new InputError(
        this.flag,
        describe(where),
        `a title of the header, or a number from 1 to ${this.row.length}`,
      );
    }
    const column: Column | undefined =
      this.table.header?.cells.length === this.row.length ? this.header[index] : undefined;
    return { text: column?.text ?? String(index + 1), index, role, unit: unit ?? column?.unit };
  }

  /** Of several columns for one role, a time with a unit is best, and a length that is not in pixels. */
  private only(columns: readonly Column[], role: Role): Column {
    const all = columns.filter((column) => column.role === role);
    if (role === 'time') return all.find(({ unit }) => unit) ?? all[0];
    const choices = [all, all.filter(({ unit }) => !unit), all.filter(({ unit }) => metresPer(unit) === 1)];
    const [found] = choices.find((choice) => choice.length === 1) ?? [];
    if (found) return found;
    const count = all.length === 0 ? 'no column' : `${all.length} columns`;
    const expected = `one each of frame or time, id, x and y; choose it with ${this.flag} ${role}=TITLE`;
    throw new InputError(this.place, `a header with ${count} for ${role}`, expected);
  }

  private position(columns: readonly Column[]): Column[] {
    const hasBox = BOX.every((role) => columns.some((column) => column.role === role));
    const hasWorld = columns.some(
      ({ role, index }) => (role === 'x' || role === 'y') && Number(this.row[index]) !== -1,
    );
    return (hasBox && !hasWorld ? BOX : (['x', 'y'] as const)).map((role) => this.only(columns, role));
  }
}

/** `wish` is the value of `flag`, if it was given. */
export function chooseColumns(table: Table, name: string, wish: string | undefined, flag: string): Columns {
  return new ColumnChoice(table, name, flag).choose(wish);
}
