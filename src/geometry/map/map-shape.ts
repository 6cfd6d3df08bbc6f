import { facesOfBox } from '../faces.js';
import { Polygon } from '../polygon.js';
import type { Shape } from '../shape.js';
import { Cell, type Extent, type Grid } from './grid.js';
import { Probe, Quadtree } from './quadtree.js';
import { Rectangle } from './rectangles.js';

/** Cells. A map with no obstacle answers as if it had one this far away, so that every distance is finite. */
const FAR = 1e9;

/** A map's blocked cells, in the world. The distance is exact on both sides of their outline. */
export class MapShape implements Shape {
  /** Goes up whenever the shape changes. */
  version = 0;
  /** Counts the cells that have ceased to be blocked. */
  openings = 0;
  /** The half-planes beyond the grid's storage, if that space is blocked. */
  surroundings: Polygon[] = [];
  private blocked: Quadtree;
  /** Only a point inside an obstacle needs it. */
  private open?: Quadtree;
  private readonly changedTiles = new Set<number>();
  private readonly probe = new Probe();
  private readonly place = new Float64Array(2);
  private readonly nothing = new Rectangle(FAR, FAR, FAR + 1, FAR + 1);

  constructor(readonly grid: Grid) {
    this.blocked = new Quadtree(grid, 1);
    this.probe.halfWidth = this.probe.halfHeight = 0;
    this.surround();
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const { grid, probe } = this;
    const isInside = this.aimAt(point);
    const tree = isInside ? (this.open ??= new Quadtree(grid, 0)) : this.blocked;
    tree.search(probe, Infinity);
    const nearest = probe.nearest ?? this.nothing;
    const gap = Math.max(0, probe.gapTo(nearest));
    if (gradient) this.writeGradient(nearest, isInside ? -1 : 1, gradient);
    return (isInside ? 0 - gap : gap) * grid.resolution;
  }

  /** The distance if it is between 0 and `most`, and otherwise the nearer of those. It is quicker than `distance`. */
  room(point: Float64Array, most: number): number {
    const { resolution } = this.grid;
    if (this.aimAt(point)) return 0;
    this.blocked.search(this.probe, most / resolution);
    return this.probe.nearest ? Math.max(0, this.probe.least * resolution) : most;
  }

  partNear(point: Float64Array): Polygon {
    this.aimAt(point);
    const part = this.partFor(this.probe);
    if (this.probe.least <= 0) return part;
    return this.surroundings.find((beyond) => beyond.distance(point) <= 0) ?? part;
  }

  /** The blocked rectangle that is nearest to a probe. */
  partFor(probe: Probe): Polygon {
    this.blocked.search(probe, Infinity);
    return this.polygonOf(probe.nearest ?? this.nothing);
  }

  polygonOf(rectangle: Rectangle): Polygon {
    return (rectangle.polygon ??= this.inWorld(rectangle));
  }

  /** Takes in cells beyond the present ones. Call it before `set`. */
  growTo(known: Extent): void {
    if (!this.grid.growTo(known)) return;
    this.blocked = new Quadtree(this.grid, 1, this.blocked);
    this.open = undefined;
    this.surround();
  }

  /** Changes a cell. The shape follows at `commit`. */
  set(column: number, row: number, cell: number): void {
    const { cells, blocks } = this.grid;
    const at = this.grid.indexOf(column, row);
    if (blocks[cells[at]] !== blocks[cell]) this.changedTiles.add(this.blocked.tileAt(column, row));
    if (blocks[cells[at]] > blocks[cell]) this.openings++;
    cells[at] = cell;
  }

  commit(): void {
    if (this.changedTiles.size > 0) this.version++;
    for (const tile of this.changedTiles) {
      this.blocked.refresh(tile);
      this.open?.refresh(tile);
    }
    this.changedTiles.clear();
  }

  /** Moves the probe to a point, and tells whether its cell is blocked. */
  private aimAt(point: Float64Array): boolean {
    const { grid, probe, place } = this;
    grid.toCells(point, place);
    probe.x = place[0];
    probe.y = place[1];
    return grid.blocks[grid.at(probe.x, probe.y)] === 1;
  }

  private writeGradient({ left, bottom, right, top }: Extent, sign: number, gradient: Float64Array): void {
    const { x, y } = this.probe;
    let across = x - Math.min(Math.max(x, left), right);
    let up = y - Math.min(Math.max(y, bottom), top);
    if (across === 0 && up === 0) {
      // The point's own cell is of the other kind, so it lies on the right or the top edge.
      if (x === right) across = 1;
      else up = 1;
    }
    const scale = sign / Math.sqrt(across * across + up * up);
    gradient[0] = across * scale;
    gradient[1] = up * scale;
    this.grid.placement.turnOut(gradient);
  }

  private inWorld({ left, bottom, right, top }: Extent): Polygon {
    const { resolution, placement } = this.grid;
    const min = Float64Array.of(left * resolution, bottom * resolution);
    return Polygon.ofFaces(facesOfBox(min, Float64Array.of(right * resolution, top * resolution))).placed(placement);
  }

  private surround(): void {
    const { left, bottom, right, top, blocks } = this.grid;
    if (!blocks[Cell.outside]) return;
    const all = { left: -Infinity, bottom: -Infinity, right: Infinity, top: Infinity };
    const sides = [{ right: left + 1 }, { top: bottom + 1 }, { left: right - 1 }, { bottom: top - 1 }];
    this.surroundings = sides.map((side) => this.inWorld({ ...all, ...side }));
  }
}
