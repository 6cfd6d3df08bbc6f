import { InputError, describe, isList } from '../../input/errors.js';
import { isNdArray } from '../../input/fields.js';
import { type CellsLike, MAP_LIMITS } from './description.js';
import { Cell, type Grid } from './grid.js';

/** Refuses a map of more than the stated size. */
export function checkMapSize(columns: number, rows: number, field: string, what: string = 'a map'): void {
  if (Math.max(columns, rows) <= MAP_LIMITS.side && columns * rows <= MAP_LIMITS.cells) return;
  const expected = `at most ${MAP_LIMITS.side} on a side and ${MAP_LIMITS.cells} in all`;
  throw new InputError(field, `${what} of ${columns} x ${rows} cells`, expected);
}

function rowOf(cells: CellsLike, row: number, field: string): ArrayLike<unknown> {
  if (isNdArray(cells)) return Array.from({ length: cells.shape[1] }, (_, column) => cells.get(row, column));
  const entries: unknown = (cells as ArrayLike<unknown>)[row];
  if (!isList(entries)) throw new InputError(`${field}[${row}]`, describe(entries), 'a row of cells');
  return entries;
}

/** The numbers of columns and rows. */
export function sizeOfCells(cells: CellsLike, field: string): [number, number] {
  if (isNdArray(cells) && cells.shape.length !== 2) {
    throw new InputError(field, `an ndarray of shape ${cells.shape.join(' x ')}`, 'two axes');
  }
  const rows = isNdArray(cells) ? cells.shape[0] : (cells as ArrayLike<unknown>).length;
  const columns = isNdArray(cells) ? cells.shape[1] : rows && rowOf(cells, 0, field).length;
  checkMapSize(columns, rows, field);
  return [columns, rows];
}

/** Returns the first column that holds no cell, or -1. */
function readRowInto(entries: ArrayLike<unknown>, target: Uint8Array, at: number): number {
  const { free, occupied, unknown } = Cell;
  for (let column = 0, end = entries.length; column < end; column++) {
    const entry = entries[column];
    if (entry === 0 || entry === false) target[at + column] = free;
    else if (entry === true || (typeof entry === 'number' && entry > 0)) target[at + column] = occupied;
    else if (entry === null || (typeof entry === 'number' && entry < 0)) target[at + column] = unknown;
    else return column;
  }
  return -1;
}

export function readCellsInto(cells: CellsLike, field: string, grid: Grid): void {
  const { right: columns, top: rows } = grid.given;
  for (let row = 0; row < rows; row++) {
    const entries = rowOf(cells, row, field);
    if (entries.length !== columns) throw new InputError(`${field}[${row}]`, describe(entries), `a list of ${columns}`);
    const bad = readRowInto(entries, grid.cells, grid.indexOf(0, row));
    if (bad < 0) continue;
    const expected = '0 for free, above 0 for occupied, or below 0 for unknown';
    throw new InputError(`${field}[${row}][${bad}]`, describe(entries[bad]), expected);
  }
}
