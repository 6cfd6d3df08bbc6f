// A worker's copy of a map. It is changed in place, so that the planner keeps its route and its indices.
import type { MapOptions, OccupancyMap } from '../../geometry/map/description.js';
import { Cell, type Extent } from '../../geometry/map/grid.js';
import type { MapShape } from '../../geometry/map/map-shape.js';
import { mapOf, readMap } from '../../geometry/map/map.js';

export interface MapImage {
  /** Present for a map that the worker has no copy of. */
  first?: { options: MapOptions; given: Extent };
  known: Extent;
  /** Those of `known`, by rows. */
  cells: Uint8Array;
}

export function imageOf({ grid }: MapShape, isFirst: boolean): MapImage {
  const { known, given, resolution, placement, blocks } = grid;
  const width = known.right - known.left;
  const cells = new Uint8Array(width * (known.top - known.bottom));
  for (let row = known.bottom; row < known.top; row++) {
    const from = grid.indexOf(known.left, row);
    cells.set(grid.cells.subarray(from, from + width), (row - known.bottom) * width);
  }
  const [unknown, outside] = [Cell.unknown, Cell.outside].map((cell): MapOptions['unknown'] =>
    blocks[cell] ? 'blocked' : 'free',
  );
  const options: MapOptions = { resolution, origin: [...placement.position, placement.angle], unknown, outside };
  return { first: isFirst ? { options, given } : undefined, known, cells };
}

function blankCopy({ options, given }: NonNullable<MapImage['first']>): OccupancyMap {
  return mapOf({ ...options, cells: new Array<Int8Array>(given.top).fill(new Int8Array(given.right)) }, 'request.map');
}

export function updateCopy({ first, known, cells }: MapImage, old?: OccupancyMap): OccupancyMap {
  const map = first ? blankCopy(first) : (old as OccupancyMap);
  const shape = readMap(map, 'request.map');
  shape.growTo(known);
  const { grid } = shape;
  for (let row = known.bottom, from = 0; row < known.top; row++) {
    for (let column = known.left, at = grid.indexOf(column, row); column < known.right; column++, at++, from++) {
      if (grid.cells[at] !== cells[from]) shape.set(column, row, cells[from]);
    }
  }
  shape.commit();
  return map;
}
