import { readMap } from '../../geometry/map/map.js';
import type { Point } from '../../report/figures.js';
import { wallsOf } from '../../report/scene/walls.js';
import { ARENA, CELL, emptyFloor } from '../arena.js';
import { locate } from './pointer.js';

const isInArena = (point: Point): boolean =>
  ARENA.every(([low, high], axis) => point[axis] > low && point[axis] < high);

/** Draws walls where a mouse or a finger is dragged over the arena's floor. */
export class Brush {
  /** For the picture. The loop has a map of its own. */
  walls: Point[][] = [];
  private map = emptyFloor();
  private unsent: Point[] = [];
  private last?: Point;

  constructor(arena: HTMLElement) {
    arena.addEventListener('pointerdown', (event) => {
      if (event.button !== 0 || event.target instanceof HTMLButtonElement) return;
      arena.setPointerCapture(event.pointerId);
      this.last = locate(arena, event);
    });
    arena.addEventListener('pointermove', (event) => this.last && this.stroke(this.last, locate(arena, event)));
    arena.addEventListener('lostpointercapture', ({ target }) => target === arena && (this.last = undefined));
  }

  /** The points that were drawn since the last call. */
  take(): Point[] {
    return this.unsent.splice(0);
  }

  clear(): void {
    [this.map, this.walls, this.unsent] = [emptyFloor(), [], []];
  }

  private stroke(from: Point, to: Point): void {
    const count = Math.ceil((4 * Math.hypot(to[0] - from[0], to[1] - from[1])) / CELL) || 1;
    const points = Array.from({ length: count + 1 }, (_, i) =>
      from.map((value, axis) => value + ((to[axis] - value) * i) / count),
    ).filter(isInArena);
    this.last = to;
    this.unsent.push(...points);
    this.map.mark(points);
    this.walls = wallsOf(readMap(this.map, 'map').grid);
  }
}
