import { type Extent, type Grid, TILE } from './grid.js';
import { type Rectangle, coverTile } from './rectangles.js';

const NONE: readonly Rectangle[] = [];

/** What a search measures from: a box square to the grid, in cells, or something inside it that `measure` knows. */
export class Probe {
  x = 0.5;
  y = 0.5;
  halfWidth = 0.5;
  halfHeight = 0.5;
  /** What the search found, and how many cells away. */
  nearest: Rectangle | undefined = undefined;
  least = 0.5;

  constructor(readonly measure?: (rectangle: Rectangle) => number) {}

  /** The signed distance from the box. */
  gapTo({ left, bottom, right, top }: Extent): number {
    const across = (this.x + this.x < left + right ? left - this.x : this.x - right) - this.halfWidth;
    const up = (this.y + this.y < bottom + top ? bottom - this.y : this.y - top) - this.halfHeight;
    if (across > 0 && up > 0) return Math.sqrt(across * across + up * up);
    return across > up ? across : up;
  }
}

/** A square of tiles. Its extent is that of the rectangles in it. */
class Node implements Extent {
  left = 0;
  bottom = 0;
  right = 0;
  top = 0;
  parent: Node | undefined = undefined;
  readonly children: Node[] = [];
  /** The children that are not empty. */
  filled: Node[] = [];
  rectangles = NONE;

  constructor(
    readonly x: number,
    readonly y: number,
    readonly side: number,
  ) {}

  fit(): void {
    this.filled = this.children.filter(({ left, right }) => left < right);
    const contents: readonly Extent[] = this.side === TILE ? this.rectangles : this.filled;
    let { left, bottom, right, top } = contents[0] ?? { left: 0, bottom: 0, right: 0, top: 0 };
    for (const extent of contents) {
      left = Math.min(left, extent.left);
      bottom = Math.min(bottom, extent.bottom);
      right = Math.max(right, extent.right);
      top = Math.max(top, extent.top);
    }
    Object.assign(this, { left, bottom, right, top });
  }

  /** Looks through the nearest child first, so that the others are mostly spared. */
  search(probe: Probe, skipped?: Node): void {
    const { rectangles, filled } = this;
    for (let i = 0; i < rectangles.length; i++) {
      let gap = probe.gapTo(rectangles[i]);
      if (gap < probe.least && probe.measure) gap = probe.measure(rectangles[i]);
      if (!(gap < probe.least)) continue;
      probe.least = gap;
      probe.nearest = rectangles[i];
    }
    let first: Node | undefined;
    let count = 0;
    for (let i = 0, least = Infinity; i < filled.length; i++) {
      const gap = filled[i] === skipped ? Infinity : probe.gapTo(filled[i]);
      if (!(gap < probe.least)) continue;
      count++;
      if (gap >= least) continue;
      least = gap;
      first = filled[i];
    }
    first?.search(probe);
    for (let i = 0; count > 1 && i < filled.length; i++) {
      const child = filled[i];
      if (child !== first && child !== skipped && probe.gapTo(child) < probe.least) child.search(probe);
    }
  }
}

/**
 * Finds the nearest of a grid's blocked cells (`kind` 1), or of the others (0). A search climbs from the probe's own
 * tile only as far as the answer lies, so the size of the map does not matter.
 */
export class Quadtree {
  private readonly tiles: Node[];
  private readonly across: number;
  private readonly up: number;

  constructor(
    private readonly grid: Grid,
    private readonly kind: number,
    former?: Quadtree,
  ) {
    this.across = (grid.right - grid.left) / TILE;
    this.up = (grid.top - grid.bottom) / TILE;
    this.tiles = new Array<Node>(this.across * this.up);
    const kept = new Map(former?.tiles.map(({ x, y, rectangles }) => [`${x} ${y}`, rectangles]));
    this.build(grid.left, grid.bottom, TILE * 2 ** Math.ceil(Math.log2(Math.max(this.across, this.up))), kept);
  }

  /** The number of the tile that holds a place, or is nearest to it. */
  tileAt(column: number, row: number): number {
    const x = (column - this.grid.left) / TILE;
    const y = (row - this.grid.bottom) / TILE;
    return (y > 0 ? Math.min(y, this.up - 1) | 0 : 0) * this.across + (x > 0 ? Math.min(x, this.across - 1) | 0 : 0);
  }

  /** Reads a tile's cells again. */
  refresh(index: number): void {
    const tile = this.tiles[index];
    tile.rectangles = coverTile(this.grid, this.kind, tile.x, tile.y, tile.rectangles);
    for (let node: Node | undefined = tile; node; node = node.parent) node.fit();
  }

  /** Sets the probe's `nearest` and `least`. With nothing nearer than `within` cells, `nearest` is undefined. */
  search(probe: Probe, within: number): void {
    probe.least = within;
    probe.nearest = undefined;
    let searched: Node | undefined;
    for (let node: Node | undefined = this.tiles[this.tileAt(probe.x, probe.y)]; node; node = node.parent) {
      node.search(probe, searched);
      const half = node.side / 2;
      const { least } = probe;
      if (
        Math.abs(probe.x - node.x - half) + probe.halfWidth + least <= half &&
        Math.abs(probe.y - node.y - half) + probe.halfHeight + least <= half
      ) {
        return;
      }
      searched = node;
    }
  }

  private build(x: number, y: number, side: number, kept: Map<string, readonly Rectangle[]>): Node {
    const { grid } = this;
    const node = new Node(x, y, side);
    if (side === TILE) {
      node.rectangles = kept.get(`${x} ${y}`) ?? coverTile(grid, this.kind, x, y, NONE);
      this.tiles[this.tileAt(x, y)] = node;
    }
    for (let i = 0; side > TILE && i < 4; i++) {
      const [left, bottom] = [x + ((i & 1) * side) / 2, y + ((i >> 1) * side) / 2];
      if (left < grid.right && bottom < grid.top) node.children.push(this.build(left, bottom, side / 2, kept));
    }
    for (const child of node.children) child.parent = node;
    node.fit();
    return node;
  }
}
