import type { Extent, Grid } from '../../geometry/map/grid.js';
import type { Point } from '../figures.js';

/** This keeps a map under a megabyte of a page. One that needs more is drawn with larger cells. */
const MOST_RECTANGLES = 8_000;

/** Rectangles that tile the blocked squares of `side` cells. A square is blocked if any of its cells is. */
function tile(grid: Grid, side: number): Extent[] {
  // The cells just beyond the known ones show whether the outside is blocked.
  const [left, bottom] = [grid.known.left - 1, grid.known.bottom - 1];
  const [right, top] = [grid.known.right + 1, grid.known.top + 1];
  const blocked = new Uint8Array(Math.ceil((right - left) / side));
  const rectangles: { left: number; bottom: number; right: number; top: number }[] = [];
  let below = new Map<number, (typeof rectangles)[number]>();
  for (let row = bottom; row < top && rectangles.length <= MOST_RECTANGLES; row += side) {
    blocked.fill(0);
    for (let y = row; y < Math.min(row + side, top); y++) {
      for (let x = 0, at = grid.indexOf(left, y); x < right - left; x++, at++) {
        if (grid.blocks[grid.cells[at]]) blocked[Math.floor(x / side)] = 1;
      }
    }
    const runs: typeof below = new Map();
    for (let first = blocked.indexOf(1), end = first; first >= 0; end = first = blocked.indexOf(1, end)) {
      while (blocked[end]) end++;
      const run = { left: left + first * side, bottom: row, right: left + end * side, top: row + side };
      const same = below.get(first);
      if (same?.right === run.right) same.top = run.top;
      else rectangles.push(run);
      runs.set(first, same?.top === run.top ? same : run);
    }
    below = runs;
  }
  return rectangles;
}

/** A map's blocked cells, as the corners of rectangles in the world. */
export function wallsOf(grid: Grid): Point[][] {
  const digits = Math.max(0, 2 - Math.floor(Math.log10(grid.resolution)));
  const corner = (column: number, row: number): Point =>
    Array.from(grid.toWorld(column, row), (value) => Number(value.toFixed(digits)));
  for (let side = 1; ; side *= 2) {
    const rectangles = tile(grid, side);
    if (rectangles.length > MOST_RECTANGLES) continue;
    return rectangles.map(({ left, bottom, right, top }) => [
      corner(left, bottom),
      corner(right, bottom),
      corner(right, top),
      corner(left, top),
    ]);
  }
}
