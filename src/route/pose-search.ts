import FlatQueue from 'flatqueue';
import { wrapAngle } from '../math/angle.js';
import type { Agility } from './agility.js';
import { type Arc, type Pose, after, lengthOf, pathsTo } from './arcs.js';
import { latticeRound } from './find-way.js';
import type { FreeSpace } from './free-space.js';
import { type Lattice, type Point, costPerMetre } from './lattice.js';
import { GREED, HALT_COST, HEADINGS, MOST_POSES, REVERSE_COST, SPACING, STEERING_COST } from './tuning.js';

/** A line that may be driven backwards in parts. */
export interface Track {
  readonly points: readonly Point[];
  /** Per segment. */
  readonly isReverse: readonly boolean[];
}

interface Node {
  readonly pose: Pose;
  /** Of the cell of poses that it stands for. */
  readonly key: number;
  readonly room: number;
  readonly cost: number;
  /** How the robot came here from `parent`. */
  readonly arc: Arc;
  readonly parent?: Node;
}

const BIN = (2 * Math.PI) / HEADINGS;
/** In turning radii: a goal this near is tried for at every pose, and one farther off at one pose in `NOW_AND_THEN`. */
const NEAR = 5;
const NOW_AND_THEN = 16;
/** A short cut bends with this many turning radii where it can, as the robot need slow less for that. */
const GENTLE = 2;
/** The share of a step that a parked robot moves by. */
const SHUFFLE = 1 / 4;

/** Hybrid A*, after Dolgov and others: arcs that the robot can drive, with its whole body clear. */
export class PoseSearch {
  private readonly step: number;
  private readonly radius: number;
  private readonly arcs: Arc[];
  private readonly gears: number[];
  private readonly goal: Point;
  private readonly toGoal: Lattice;
  private readonly queue = new FlatQueue<Node>();
  private readonly costs = new Map<number, number>();

  /** `way` is the disc's. It gives the place to search in, and ends at the goal. */
  constructor(
    private readonly space: FreeSpace,
    private readonly agility: Agility,
    private readonly way: readonly Point[],
    private readonly finalFacing: number | undefined,
  ) {
    const { turningRadius, spin } = agility;
    const radius = (this.radius = Math.max(turningRadius, spin > 0 ? space.size + space.overhang : space.size / 2));
    this.step = Math.max(2 * BIN * radius, space.size * 0.75);
    this.gears = agility.reverseSpeed > 0 ? [1, -1] : [1];
    const turn = Math.min(this.step / radius, 4 * BIN);
    const shares = [0, 0.5, -0.5, 1, -1];
    this.arcs = this.gears.flatMap((gear) => shares.map((share) => ({ length: gear * this.step, turn: share * turn })));
    if (spin > 0) this.arcs.push({ length: 0, turn: BIN }, { length: 0, turn: -BIN });
    this.goal = way[way.length - 1];
    this.toGoal = latticeRound(space, way, radius);
    this.toGoal.flood(this.goal);
  }

  /** `gear` is the sign of the present speed. After `patience` poses that come no nearer, it gives the way to the nearest. */
  run(facing: number, gear: number, patience: number): Track & { isComplete: boolean } {
    const { way, step, queue, costs, space } = this;
    const start: Pose = [...way[0], facing];
    let nearest: Node = { pose: start, key: 0, room: this.roomAt(start), cost: 0, arc: { length: gear, turn: 0 } };
    let least = this.toGoal.costAt(start[0], start[1]);
    costs.set(0, 0);
    queue.push(nearest, 0);
    for (let count = 0, end = patience; count < Math.min(end, MOST_POSES) && queue.length > 0;) {
      const node = queue.pop() as Node;
      if (node.cost > (costs.get(node.key) as number)) continue;
      const last = this.finish(node, count++);
      if (last) return { ...this.trackOf(start, this.cutShort(node, last, this.finalFacing)), isComplete: true };
      const [x, y] = node.pose;
      const left = this.toGoal.costAt(x, y);
      if (left < least - step / 2) [nearest, least, end] = [node, left, count + patience];
      // A robot that is parked tightly gets out in shorter moves.
      const isParked = Math.hypot(x - start[0], y - start[1]) < space.size + space.overhang;
      for (const arc of this.arcs)
        if (!this.extend(node, arc, 1, start) && isParked) this.extend(node, arc, SHUFFLE, start);
    }
    return { ...this.trackOf(start, this.cutShort(nearest, [], nearest.pose[2])), isComplete: false };
  }

  /** Queues the end of a share of an arc, unless a cheaper node is there. False if the arc is blocked. */
  private extend(node: Node, whole: Arc, share: number, start: Pose): boolean {
    const { space, step, costs } = this;
    const arc = share === 1 ? whole : { length: share * whole.length, turn: share * whole.turn };
    const pose = after(node.pose, arc);
    const column = Math.round((1.5 * (pose[0] - start[0])) / (share * step));
    const row = Math.round((1.5 * (pose[1] - start[1])) / (share * step));
    const bin = Math.round(wrapAngle(pose[2] - start[2]) / (share * BIN));
    const key = ((column * 2 ** 20 + row) * 2 ** 10 + bin) * 2 + (share < 1 ? 1 : 0);
    const [known, plain] = [costs.get(key) ?? Infinity, node.cost + this.costOf(whole, node.arc)];
    const left = plain < known ? this.toGoal.costAt(pose[0], pose[1]) : NaN;
    if (!(left < Infinity)) return left !== Infinity;
    const room = this.drive(node, [arc], 0);
    const cost = plain + step * (costPerMetre(space, room + space.overhang) - 1);
    if (!(cost < known)) return !Number.isNaN(room);
    costs.set(key, cost);
    this.queue.push({ pose, key, room, cost, arc, parent: node }, cost + GREED * left);
    return true;
  }

  private costOf(arc: Arc, before: Arc): number {
    const isHalt = Math.sign(arc.length) !== Math.sign(before.length) && before.length !== 0;
    const steering = (STEERING_COST * Math.abs(arc.turn - before.turn) * this.radius) / this.step;
    return this.step * ((arc.length < 0 ? REVERSE_COST : arc.length > 0 ? 1 : 0.5) + (isHalt ? HALT_COST : steering));
  }

  private roomAt([x, y, facing]: Pose): number {
    return this.space.bodyRoom(x, y, facing, this.space.comfort);
  }

  /** The room at the end of some arcs, or NaN if on the way it falls below both `floor` and what it was. */
  private drive({ pose, room }: Pick<Node, 'pose' | 'room'>, arcs: readonly Arc[], floor: number): number {
    const { size, overhang } = this.space;
    for (const arc of arcs) {
      const sweep = Math.abs(arc.length) + Math.abs(arc.turn) * (size + overhang);
      for (let share = 0; share < 1;) {
        const least = Math.min(floor, room);
        share = Math.min(1, share + Math.max(room - least, (SPACING * size) / 2) / sweep);
        room = this.roomAt(after(pose, arc, share));
        if (room < least) return NaN;
      }
      pose = after(pose, arc);
    }
    return room;
  }

  /** The arcs from a node to the goal, if a plain path leads there. */
  private finish(node: Node, count: number): Arc[] | undefined {
    const { finalFacing, radius, goal } = this;
    const gap = Math.hypot(goal[0] - node.pose[0], goal[1] - node.pose[1]);
    if (gap > NEAR * radius && count % NOW_AND_THEN !== 0) return undefined;
    const paths = (gap > NEAR * radius ? [1] : this.gears).flatMap((gear) => {
      const [shortest] = pathsTo(node.pose, goal, finalFacing, radius, gear);
      if (finalFacing === undefined || this.agility.spin === 0) return [shortest];
      const [direct = []] = pathsTo(node.pose, goal, undefined, radius, gear);
      const turn = wrapAngle(direct.reduce((left, arc) => left - arc.turn, finalFacing - node.pose[2]));
      return [shortest, direct.length > 0 ? [...direct, { length: 0, turn }] : undefined];
    });
    // A robot that can reverse has no need of a loop.
    const longest = this.gears.length > 1 ? gap + Math.min(gap, Math.PI * radius) : Infinity;
    const floor = Math.max(
      0,
      Math.min(this.space.comfort / 2, this.space.room(...goal, this.space.size) - this.space.overhang),
    );
    return paths.find((arcs) => arcs && lengthOf(arcs) <= longest && !Number.isNaN(this.drive(node, arcs, floor)));
  }

  /** The arcs that lead through `end` to the goal, with plain paths in place of the search's small steps where they fit. */
  private cutShort(end: Node, last: readonly Arc[], finalFacing: number | undefined): Arc[] {
    for (const arc of last) {
      const pose = after(end.pose, arc);
      end = { pose, key: NaN, room: this.roomAt(pose), cost: 0, arc, parent: end };
    }
    const nodes: Node[] = [];
    for (let node: Node | undefined = end; node; node = node.parent) nodes.unshift(node);
    const arcs: Arc[] = [];
    for (let from = 0; from < nodes.length - 1;) {
      const gear = Math.sign(nodes[from + 1].arc.length);
      let to = from + 1;
      while (gear !== 0 && to + 1 < nodes.length && Math.sign(nodes[to + 1].arc.length) === gear) to++;
      let cut: Arc[] | undefined;
      for (; to > from + 1; to -= Math.ceil((to - from) / 8)) {
        cut = this.cutBetween(
          nodes.slice(from, to + 1),
          gear,
          to === nodes.length - 1 ? finalFacing : nodes[to].pose[2],
        );
        if (cut) break;
      }
      arcs.push(...(cut ?? [nodes[to].arc]));
      from = to;
    }
    return arcs;
  }

  private cutBetween(nodes: readonly Node[], gear: number, facing: number | undefined): Arc[] | undefined {
    const [x, y] = nodes[nodes.length - 1].pose;
    const floor = Math.max(0, Math.min(this.space.comfort, ...nodes.map(({ room }) => room)) * 0.75);
    const longest = lengthOf(nodes.slice(1).map(({ arc }) => arc));
    return [GENTLE * this.radius, this.radius]
      .map((radius) => pathsTo(nodes[0].pose, [x, y], facing, radius, gear)[0])
      .find((arcs) => arcs && lengthOf(arcs) <= longest && !Number.isNaN(this.drive(nodes[0], arcs, floor)));
  }

  private trackOf(pose: Pose, arcs: readonly Arc[]): Track {
    const points: Point[] = [[pose[0], pose[1]]];
    const isReverse: boolean[] = [];
    for (const arc of arcs) {
      const pieces = Math.max(Math.abs(arc.length) / (SPACING * this.space.size), Math.abs(arc.turn) / BIN);
      for (let i = 1, count = arc.length && Math.ceil(pieces); i <= count; i++) {
        const [x, y] = after(pose, arc, i / count);
        points.push([x, y]);
        isReverse.push(arc.length < 0);
      }
      pose = after(pose, arc);
    }
    return { points, isReverse };
  }
}
