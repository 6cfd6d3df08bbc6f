import type { Polygon } from '../polygon.js';
import { type Extent, type Grid, TILE } from './grid.js';

/** A block of cells of one kind. It never changes, and is the same object for as long as its tile has it. */
export class Rectangle implements Extent {
  /** The same in the world, once it has been asked for. */
  polygon: Polygon | undefined = undefined;

  constructor(
    readonly left: number,
    readonly bottom: number,
    readonly right: number,
    readonly top: number,
  ) {}
}

const rows = new Int32Array(TILE);
const uncovered = new Int32Array(TILE);

const bits = (first: number, end: number): number => (-1 >>> (TILE - end + first)) << first;

/** The ends of the run of set bits round one. */
function runRound(mask: number, bit: number): [number, number] {
  let [first, end] = [bit, bit + 1];
  while (first > 0 && mask & (1 << (first - 1))) first--;
  while (end < TILE && mask & (1 << end)) end++;
  return [first, end];
}

/** The ends of the run of rows round one that all have the bits of `mask`. */
function rowsRound(mask: number, row: number): [number, number] {
  let [first, end] = [row, row + 1];
  while (first > 0 && (rows[first - 1] & mask) === mask) first--;
  while (end < TILE && (rows[end] & mask) === mask) end++;
  return [first, end];
}

/** A rectangle through a cell that cannot grow, stretched first the way that the wall runs. */
function largestThrough(column: number, row: number): [number, number, number, number] {
  const [left, right] = runRound(rows[row], column);
  const [bottom, top] = rowsRound(1 << column, row);
  if (right - left >= top - bottom) {
    const [first, end] = rowsRound(bits(left, right), row);
    return [left, first, right, end];
  }
  let common = -1;
  for (let i = bottom; i < top; i++) common &= rows[i];
  const [first, end] = runRound(common, column);
  return [first, bottom, end, top];
}

/**
 * Rectangles, which may overlap, that cover the cells with `blocks` equal to `kind` in the tile with a given corner.
 * Those that are also in `former` are reused.
 */
export function coverTile(grid: Grid, kind: number, x: number, y: number, former: readonly Rectangle[]): Rectangle[] {
  for (let row = 0; row < TILE; row++) {
    const mask = grid.blockedIn(x, y + row);
    rows[row] = uncovered[row] = kind === 1 ? mask : ~mask;
  }
  const cover: Rectangle[] = [];
  for (let row = 0; row < TILE; row++) {
    while (uncovered[row] !== 0) {
      const [left, bottom, right, top] = largestThrough(31 - Math.clz32(uncovered[row]), row);
      for (let i = row; i < top; i++) uncovered[i] &= ~bits(left, right);
      const isSame = (old: Rectangle): boolean =>
        old.left === x + left && old.bottom === y + bottom && old.right === x + right && old.top === y + top;
      cover.push(former.find(isSame) ?? new Rectangle(x + left, y + bottom, x + right, y + top));
    }
  }
  return cover;
}
