import FlatQueue from 'flatqueue';
import type { FreeSpace } from './free-space.js';
import { SQUEEZE_COST } from './tuning.js';

export type Point = readonly [x: number, y: number];

/** The least and the largest x and y. */
export type Box = readonly [left: number, bottom: number, right: number, top: number];

const [UNSEEN, MEASURED, SETTLED] = [0, 1, 2];

/** What a metre costs with a given room to spare. */
export function costPerMetre({ comfort, overhang }: FreeSpace, room: number): number {
  return 1 + SQUEEZE_COST * Math.max(0, 1 - room / (comfort + overhang)) ** 2;
}

/**
 * A* over a square lattice in a box, measured only where the search goes. A node near a wall moves within its cell to
 * where there is most room, so a door is found wherever it lies against the lattice, however little room it leaves.
 */
export class Lattice {
  /** Whether the search came to the edge of the box. */
  hasMetEdge = false;
  private readonly columns: number;
  private readonly rows: number;
  private readonly states: Uint8Array;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly rooms: Float32Array;
  private readonly costs: Float32Array;
  /** The node before, plus 1; or 0 for one that is reached straight from the start. */
  private readonly parents: Int32Array;
  private readonly refused: number[] = [];
  private readonly queue = new FlatQueue<number>();

  constructor(
    private readonly space: FreeSpace,
    private readonly box: Box,
    readonly spacing: number,
  ) {
    this.columns = Math.ceil((box[2] - box[0]) / spacing) + 1;
    this.rows = Math.ceil((box[3] - box[1]) / spacing) + 1;
    const count = this.columns * this.rows;
    this.states = new Uint8Array(count);
    [this.xs, this.ys] = [new Float64Array(count), new Float64Array(count)];
    [this.rooms, this.costs] = [new Float32Array(count), new Float32Array(count)];
    this.parents = new Int32Array(count);
  }

  /** Whether a free node was never reached, though one beside it was. A finer lattice may get through there. */
  get hasNearMiss(): boolean {
    return this.refused.some((node) => this.states[node] !== SETTLED);
  }

  /** The way from `start` to `goal`, or if there is none, to the node that is nearest to it. */
  search(start: Point, goal: Point): { way: Point[]; isComplete: boolean } {
    const { xs, ys, queue, space } = this;
    const floor = Math.min(0, space.room(...goal, space.size));
    const near = (2 * this.spacing - floor) ** 2;
    let [nearest, least] = [-1, (start[0] - goal[0]) ** 2 + (start[1] - goal[1]) ** 2];
    let isComplete = false;
    this.leave(start);
    while (queue.length > 0 && !isComplete) {
      const node = this.settleNext(goal);
      const square = node < 0 ? Infinity : (xs[node] - goal[0]) ** 2 + (ys[node] - goal[1]) ** 2;
      isComplete = square <= near && space.sees(xs[node], ys[node], goal[0], goal[1], floor);
      if (square < least || isComplete) [nearest, least] = [node, square];
    }
    const way: Point[] = isComplete ? [goal] : [];
    for (let node = nearest; node >= 0; node = this.parents[node] - 1) way.push([xs[node], ys[node]]);
    return { way: [start, ...way.reverse()], isComplete };
  }

  /** Finds the cost of every node from `start`, for `costAt`. */
  flood(start: Point): void {
    this.leave(start);
    while (this.queue.length > 0) this.settleNext(undefined);
  }

  /** The cost of a point by way of the corners of its square. Infinite if none of them was reached. */
  costAt(x: number, y: number): number {
    const { box, spacing, columns, xs, ys } = this;
    const column = Math.floor((x - box[0]) / spacing);
    const row = Math.floor((y - box[1]) / spacing);
    if (column < 0 || row < 0 || column >= columns - 1 || row >= this.rows - 1) return Infinity;
    let least = Infinity;
    for (let corner = 0; corner < 4; corner++) {
      const node = (row + (corner >> 1)) * columns + column + (corner & 1);
      if (this.states[node] !== SETTLED) continue;
      least = Math.min(least, this.costs[node] + Math.sqrt((xs[node] - x) ** 2 + (ys[node] - y) ** 2));
    }
    return least;
  }

  /** A start that is too near a wall may go any way that comes no nearer. */
  private leave([x, y]: Point): void {
    const { space, box, spacing, xs, ys } = this;
    const floor = Math.min(0, space.room(x, y, space.size));
    const span = 1 + Math.ceil(Math.min(8, -Math.min(0, space.clearance(x, y)) / spacing));
    const [column, row] = [Math.round((x - box[0]) / spacing), Math.round((y - box[1]) / spacing)];
    for (let j = Math.max(0, row - span); j <= Math.min(this.rows - 1, row + span); j++) {
      for (let i = Math.max(0, column - span); i <= Math.min(this.columns - 1, column + span); i++) {
        const node = this.measured(i, j);
        if (this.rooms[node] < 0 || !space.sees(x, y, xs[node], ys[node], floor)) continue;
        this.costs[node] = Math.hypot(xs[node] - x, ys[node] - y) * costPerMetre(space, this.rooms[node]);
        this.queue.push(node, 0);
      }
    }
  }

  /** Returns the node, or -1 if the queue held a stale entry. */
  private settleNext(goal: Point | undefined): number {
    const { space, states, xs, ys, rooms, costs, columns, rows } = this;
    const node = this.queue.pop() as number;
    if (states[node] === SETTLED) return -1;
    states[node] = SETTLED;
    const column = node % columns;
    const row = (node - column) / columns;
    if (column === 0 || row === 0 || column === columns - 1 || row === rows - 1) this.hasMetEdge = true;
    for (let j = Math.max(0, row - 1); j <= row + 1 && j < rows; j++) {
      for (let i = Math.max(0, column - 1); i <= column + 1 && i < columns; i++) {
        const next = this.measured(i, j);
        if (states[next] === SETTLED || rooms[next] < 0) continue;
        const x = xs[next];
        const y = ys[next];
        const length = Math.sqrt((x - xs[node]) ** 2 + (y - ys[node]) ** 2);
        const cost = costs[node] + length * costPerMetre(space, (rooms[node] + rooms[next]) / 2);
        if (cost >= costs[next]) continue;
        if (!space.joins(xs[node], ys[node], rooms[node], x, y, rooms[next], 0)) {
          this.refused.push(next);
          continue;
        }
        costs[next] = cost;
        this.parents[next] = node + 1;
        this.queue.push(next, goal ? cost + latticeDistance(x - goal[0], y - goal[1]) : cost);
      }
    }
    return node;
  }

  private measured(column: number, row: number): number {
    const { space, spacing } = this;
    const node = row * this.columns + column;
    if (this.states[node] !== UNSEEN) return node;
    const x = (this.xs[node] = this.box[0] + column * spacing);
    const y = (this.ys[node] = this.box[1] + row * spacing);
    const room = space.room(x, y, Math.max(spacing, space.comfort + space.overhang));
    this.states[node] = MEASURED;
    this.costs[node] = Infinity;
    this.rooms[node] = room;
    if (room < space.comfort / 2 && room > -spacing * Math.SQRT1_2) this.climb(node);
    return node;
  }

  /** Moves a node away from the nearest wall, as far as the cell's edge or the middle between two walls. */
  private climb(node: number): void {
    const { space, xs, ys } = this;
    const { gradient } = space;
    const here = space.clearance(xs[node], ys[node]);
    const outX = gradient[0];
    const outY = gradient[1];
    let step = this.spacing / 2 / Math.max(Math.abs(outX), Math.abs(outY));
    if (here + step < 0) return;
    let there = space.clearance(xs[node] + step * outX, ys[node] + step * outY);
    const slope = gradient[0] * outX + gradient[1] * outY;
    if (slope < 0) {
      step = Math.max(0, Math.min(step, (there - here - slope * step) / (1 - slope)));
      there = space.clearance(xs[node] + step * outX, ys[node] + step * outY);
    }
    if (!(there > here)) return;
    xs[node] += step * outX;
    ys[node] += step * outY;
    this.rooms[node] = there;
  }
}

/** The length of the shortest way along a lattice's rows, columns and diagonals. */
function latticeDistance(x: number, y: number): number {
  return Math.max(Math.abs(x), Math.abs(y)) + (Math.SQRT2 - 1) * Math.min(Math.abs(x), Math.abs(y));
}
