import type { NdArray } from 'ndarray';
import * as z from 'zod';
import { isList } from '../../input/errors.js';
import { isNdArray, numbers, positive } from '../../input/fields.js';
import type { MatrixLike, VectorLike } from '../../math/read.js';

/** 0 or false is free, above 0 or true is occupied, and below 0 or null is unknown. */
export type CellsLike = readonly ArrayLike<number | boolean | null>[] | NdArray;

export interface MapOptions {
  /** The side of a cell, in metres. */
  resolution: number;
  /** The outer corner of `cells[0][0]`, as x and y, or as x, y and the angle that the grid is turned by. */
  origin?: VectorLike;
  /** `cells[row][column]`, with row 0 at the least y. Without them the map starts empty. */
  cells?: CellsLike;
  /** Whether unknown cells are obstacles. They are by default. */
  unknown?: 'blocked' | 'free';
  /** The same for all that lies beyond `cells`, which by default is free. */
  outside?: 'blocked' | 'free';
}

export type CellState = 'free' | 'occupied' | 'unknown';

/** An occupancy grid. It grows to take in what is marked beyond its edge. */
export interface OccupancyMap {
  /** Goes up whenever an obstacle comes or goes. */
  readonly version: number;
  /** These points, each an x and a y, are occupied. */
  mark(points: MatrixLike): void;
  /**
   * Frees the cells between a sensor and each of its `hits` and `misses` (ends of rays that met nothing), and marks the
   * hits. An occupied cell beside a hit stays so.
   */
  scan(sensor: VectorLike, hits: MatrixLike, misses?: MatrixLike): void;
  stateAt(point: VectorLike): CellState;
  /** Metres to the nearest blocked cell, or inside one, minus the metres to the nearest cell that is not. */
  distance(point: VectorLike): number;
  /** Options that make a copy of the map as it is now. */
  toJSON(): Required<MapOptions> & { origin: number[]; cells: number[][] };
}

export const MAP_LIMITS = { cells: 100_000_000, side: 30_000, points: 1_000_000 } as const;

const treatment = z.enum(['blocked', 'free']);

export const mapSchema = z.strictObject({
  resolution: positive.min(1e-9),
  origin: numbers<VectorLike>(1, 'The outer corner of the first cell: x, y and perhaps an angle.').optional(),
  cells: z
    .custom<CellsLike>((value) => isList(value) || isNdArray(value), 'rows of cells')
    .meta({
      description: 'Rows from the least y. 0 is free, above 0 occupied, and below 0 or null unknown.',
      type: 'array',
      items: { type: 'array', items: { type: ['number', 'boolean', 'null'] } },
    })
    .optional(),
  unknown: treatment.optional(),
  outside: treatment.optional(),
});
