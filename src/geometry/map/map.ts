import { InputError, describe, isList } from '../../input/errors.js';
import { parse } from '../../input/schema.js';
import {
  type MatrixLike,
  type VectorLike,
  checkCount,
  readMatrix,
  readVector,
  readVectorInto,
} from '../../math/read.js';
import { Placement } from '../placed.js';
import { CellWalk } from './cell-walk.js';
import { type CellState, type MapOptions, type OccupancyMap, MAP_LIMITS, mapSchema } from './description.js';
import { Cell, Grid } from './grid.js';
import { MapShape } from './map-shape.js';
import { checkMapSize, readCellsInto, sizeOfCells } from './read-cells.js';

const STATES: readonly CellState[] = ['free', 'occupied', 'unknown', 'unknown'];
/** Cells. A hit on the line between two cells belongs to the one behind it. */
const BEHIND = 1e-6;

function readPoints(points: unknown, field: string): Float64Array {
  if (!isList(points) || typeof points[0] === 'number') return readMatrix(points, field, undefined, 2).data;
  checkCount(points.length, MAP_LIMITS.points, field, 'points');
  const result = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) readVectorInto(points[i], `${field}[${i}]`, 2, result, 2 * i);
  return result;
}

class GridMap implements OccupancyMap {
  constructor(readonly shape: MapShape) {}

  get version(): number {
    return this.shape.version;
  }

  mark(points: MatrixLike): void {
    const places = this.toCells(readPoints(points, 'points'));
    this.makeRoom([places], 'points');
    this.occupy(places);
  }

  scan(sensor: VectorLike, hits: MatrixLike, misses: MatrixLike = []): void {
    const from = this.toCells(readVector(sensor, 'sensor', 2));
    const ends = this.toCells(readPoints(hits, 'hits'));
    const openEnds = this.toCells(readPoints(misses, 'misses'));
    for (let at = 0; at < ends.length; at += 2) {
      const share = BEHIND / (Math.hypot(ends[at] - from[0], ends[at + 1] - from[1]) || 1);
      for (let axis = 0; axis < 2; axis++) ends[at + axis] += share * (ends[at + axis] - from[axis]);
    }
    this.makeRoom([from, ends, openEnds], 'hits');
    const hitCells = new Set<number>();
    for (let at = 0; at < ends.length; at += 2) {
      hitCells.add(this.shape.grid.indexOf(Math.floor(ends[at]), Math.floor(ends[at + 1])));
    }
    this.clear(from, ends, hitCells);
    this.clear(from, openEnds, hitCells);
    this.occupy(ends);
  }

  stateAt(point: VectorLike): CellState {
    const [column, row] = this.toCells(readVector(point, 'point', 2));
    return STATES[this.shape.grid.at(column, row)];
  }

  distance(point: VectorLike): number {
    return this.shape.distance(readVector(point, 'point', 2));
  }

  toJSON(): ReturnType<OccupancyMap['toJSON']> {
    const { grid } = this.shape;
    const { known, blocks, resolution } = grid;
    // Cells that the map has grown over, but not seen, must go on counting as they do now.
    const unseen = blocks[Cell.outside] === blocks[Cell.unknown] ? -1 : blocks[Cell.outside];
    const values = [0, 1, -1, unseen];
    return {
      resolution,
      origin: [...grid.toWorld(known.left, known.bottom), grid.placement.angle],
      cells: Array.from({ length: known.top - known.bottom }, (_, row) => {
        const first = grid.indexOf(known.left, known.bottom + row);
        return Array.from(grid.cells.subarray(first, first + known.right - known.left), (cell) => values[cell]);
      }),
      unknown: blocks[Cell.unknown] ? 'blocked' : 'free',
      outside: blocks[Cell.outside] ? 'blocked' : 'free',
    };
  }

  /** Turns points into columns and rows, in place. */
  private toCells(points: Float64Array): Float64Array {
    const point = new Float64Array(2);
    for (let at = 0; at < points.length; at += 2) {
      point[0] = points[at];
      point[1] = points[at + 1];
      points.set(this.shape.grid.toCells(point, point), at);
    }
    return points;
  }

  private makeRoom(lists: readonly Float64Array[], field: string): void {
    let { left, bottom, right, top } = this.shape.grid.known;
    for (const places of lists) {
      for (let at = 0; at < places.length; at += 2) {
        left = Math.min(left, Math.floor(places[at]));
        right = Math.max(right, Math.floor(places[at]) + 1);
        bottom = Math.min(bottom, Math.floor(places[at + 1]));
        top = Math.max(top, Math.floor(places[at + 1]) + 1);
      }
    }
    checkMapSize(right - left, top - bottom, field, 'points so far from the origin that they need a map');
    this.shape.growTo({ left, bottom, right, top });
  }

  /** Frees the cells on the way to each end, but not the one that it lies in. */
  private clear([x, y]: Float64Array, ends: Float64Array, hitCells: ReadonlySet<number>): void {
    const walk = new CellWalk();
    for (let at = 0; at < ends.length; at += 2) {
      walk.start(x, y, ends[at] - x, ends[at + 1] - y);
      const steps = Math.abs(Math.floor(ends[at]) - walk.column) + Math.abs(Math.floor(ends[at + 1]) - walk.row);
      for (let step = 0; step < steps && walk.entered < 1; step++, walk.step()) {
        if (!this.isGrazed(walk.column, walk.row, hitCells)) this.shape.set(walk.column, walk.row, Cell.free);
      }
    }
  }

  /** An occupied cell beside a hit may hold the edge of the same thing, which a ray can pass. */
  private isGrazed(column: number, row: number, hitCells: ReadonlySet<number>): boolean {
    const { grid } = this.shape;
    if (grid.cells[grid.indexOf(column, row)] !== Cell.occupied) return false;
    for (let j = row - 1; j <= row + 1; j++) {
      for (let i = column - 1; i <= column + 1; i++) if (hitCells.has(grid.indexOf(i, j))) return true;
    }
    return false;
  }

  private occupy(places: Float64Array): void {
    for (let at = 0; at < places.length; at += 2) {
      this.shape.set(Math.floor(places[at]), Math.floor(places[at + 1]), Cell.occupied);
    }
    this.shape.commit();
  }
}

/** `createMap`, with `field` at the start of its errors. */
export function mapOf(options: MapOptions, field: string): OccupancyMap {
  const { resolution, origin = [0, 0], cells = [], unknown, outside } = parse(mapSchema, options, field);
  const pose = readVector(origin, `${field}.origin`);
  if (pose.length !== 2 && pose.length !== 3) {
    throw new InputError(`${field}.origin`, describe(pose), 'x and y, or x, y and an angle');
  }
  const [right, top] = sizeOfCells(cells, `${field}.cells`);
  const blocks = Uint8Array.of(0, 1, unknown === 'free' ? 0 : 1, outside === 'blocked' ? 1 : 0);
  const placement = new Placement(pose.slice(0, 2), pose[2] ?? 0);
  const grid = new Grid(resolution, placement, { left: 0, bottom: 0, right, top }, blocks);
  readCellsInto(cells, `${field}.cells`, grid);
  return new GridMap(new MapShape(grid));
}

/** Makes an occupancy grid, for `request.map`. The cells are copied. */
export function createMap(options: MapOptions): OccupancyMap {
  return mapOf(options, 'map');
}

/** The shape of a map that `createMap` made. It follows every later change to the map. */
export function readMap(value: unknown, field: string, dimension: number = 2): MapShape {
  if (!(value instanceof GridMap)) throw new InputError(field, describe(value), 'a map made by createMap');
  if (dimension !== 2) throw new InputError(field, `a map in ${dimension} dimensions`, 'a position in the plane');
  return value.shape;
}
