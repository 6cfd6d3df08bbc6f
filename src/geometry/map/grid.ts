import type { Placement } from '../placed.js';

/** The side of a tile in cells: a row of one fills a 32-bit mask. */
export const TILE = 32;

/** What a grid stores. A cell is `outside` if it was not given, and no scan has reached it. */
export const Cell = { free: 0, occupied: 1, unknown: 2, outside: 3 } as const;

/** Columns `left` to `right` and rows `bottom` to `top`, without the last of each. */
export interface Extent {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** The cells of a map. Columns and rows count from the map's origin, so they stay the same as the storage grows. */
export class Grid implements Extent {
  /** By rows. It holds whole tiles, and its outermost cells are always `outside`. */
  cells = new Uint8Array(0);
  /** The same, four at a time. */
  private words = new Int32Array(0);
  left = 0;
  bottom = 0;
  right = 0;
  top = 0;
  /** Round the cells that were given or set. */
  known: Extent;

  constructor(
    readonly resolution: number,
    readonly placement: Placement,
    /** The cells that the map was made with. */
    readonly given: Extent,
    /** Per kind of cell: 1 if it is an obstacle. */
    readonly blocks: Uint8Array,
  ) {
    this.known = given;
    this.store(given);
  }

  /** Writes a point of the world in columns and rows, with their fractions. */
  toCells(point: ArrayLike<number>, result: Float64Array): Float64Array {
    const { position, cos, sin } = this.placement;
    const x = point[0] - position[0];
    const y = point[1] - position[1];
    result[0] = (cos * x + sin * y) / this.resolution;
    result[1] = (cos * y - sin * x) / this.resolution;
    return result;
  }

  toWorld(column: number, row: number): Float64Array {
    return this.placement.toOuter(Float64Array.of(column * this.resolution, row * this.resolution));
  }

  indexOf(column: number, row: number): number {
    return (row - this.bottom) * (this.right - this.left) + column - this.left;
  }

  /** The cell that holds a place. */
  at(column: number, row: number): number {
    if (!(column >= this.left && column < this.right && row >= this.bottom && row < this.top)) return Cell.outside;
    return this.cells[this.indexOf(Math.floor(column), Math.floor(row))];
  }

  /** A bit for each blocked cell in the row of a tile that starts at a column. */
  blockedIn(column: number, row: number): number {
    const { cells, words, blocks } = this;
    const first = this.indexOf(column, row);
    let differences = 0;
    for (let i = first >> 2, alike = cells[first] * 0x01010101; i < (first + TILE) >> 2; i++)
      differences |= words[i] ^ alike;
    if (differences === 0) return blocks[cells[first]] ? -1 : 0;
    let mask = 0;
    for (let i = 0; i < TILE; i++) mask |= blocks[cells[first + i]] << i;
    return mask;
  }

  /** Makes room for `known`, which holds the present one. True if the cells have moved. */
  growTo(known: Extent): boolean {
    this.known = known;
    const { left, bottom, right, top } = known;
    if (left > this.left && bottom > this.bottom && right < this.right && top < this.top) return false;
    // Spare room on the sides that grow keeps a robot that explores from copying the map at every scan.
    const spare = Math.min(right - left, top - bottom, 32 * TILE) / 4;
    this.store({
      left: left > this.left ? this.left + 1 : left - spare,
      bottom: bottom > this.bottom ? this.bottom + 1 : bottom - spare,
      right: right < this.right ? this.right - 1 : right + spare,
      top: top < this.top ? this.top - 1 : top + spare,
    });
    return true;
  }

  private store(extent: Extent): void {
    const { cells, left, bottom, right, top } = this;
    this.left = TILE * Math.floor((extent.left - 1) / TILE);
    this.bottom = TILE * Math.floor((extent.bottom - 1) / TILE);
    this.right = TILE * Math.ceil((extent.right + 1) / TILE);
    this.top = TILE * Math.ceil((extent.top + 1) / TILE);
    this.cells = new Uint8Array((this.right - this.left) * (this.top - this.bottom)).fill(Cell.outside);
    this.words = new Int32Array(this.cells.buffer);
    for (let row = bottom, from = 0; row < top; row++, from += right - left) {
      this.cells.set(cells.subarray(from, from + right - left), this.indexOf(left, row));
    }
  }
}
