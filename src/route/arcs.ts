import type { Point } from './lattice.js';

/** A position, and the direction that the robot faces there. */
export type Pose = readonly [x: number, y: number, facing: number];

/** A part of a circle or of a straight line; backwards if the length is negative, and on the spot if it is 0. */
export interface Arc {
  readonly length: number;
  readonly turn: number;
}

const TURN = 2 * Math.PI;
/** Radians. A turn this little the wrong way is rounding, and no reason for a whole circle. */
const ROUNDING = 1e-7;

export const lengthOf = (arcs: readonly Arc[]): number => arcs.reduce((sum, arc) => sum + Math.abs(arc.length), 0);

/** The pose after a share of an arc. */
export function after([x, y, facing]: Pose, { length, turn }: Arc, share: number = 1): Pose {
  const half = (share * turn) / 2;
  const chord = share * length * (half === 0 ? 1 : Math.sin(half) / half);
  return [x + chord * Math.cos(facing + half), y + chord * Math.sin(facing + half), facing + 2 * half];
}

/** The arc that turns by an angle, going round to the left for a positive radius. */
function bend(radius: number, angle: number): Arc {
  const side = Math.sign(radius);
  const size = ((((side * angle + ROUNDING) % TURN) + TURN) % TURN) - ROUNDING;
  return size > ROUNDING ? { length: size * side * radius, turn: side * size } : { length: 0, turn: 0 };
}

/**
 * Dubins' paths of a bend, a straight line and a bend, the shortest first, in a gear of 1 or -1. Without a direction to
 * face at the end, the last bend is left out.
 */
export function pathsTo(from: Pose, to: Point, facing: number | undefined, radius: number, gear: number): Arc[][] {
  const [first, last] = [from[2], facing ?? 0].map((direction) => (gear > 0 ? direction : direction + Math.PI));
  const paths: Arc[][] = [];
  for (const leaving of [radius, -radius]) {
    for (const arriving of facing === undefined ? [0] : [radius, -radius]) {
      // From the centre of one bend to that of the other.
      const x = to[0] - arriving * Math.sin(last) - from[0] + leaving * Math.sin(first);
      const y = to[1] + arriving * Math.cos(last) - from[1] - leaving * Math.cos(first);
      const straight = Math.sqrt(x * x + y * y - (arriving - leaving) ** 2);
      if (Number.isNaN(straight)) continue;
      const course = Math.atan2(y, x) - Math.atan2(arriving - leaving, straight);
      const arcs = [bend(leaving, course - first), { length: straight, turn: 0 }, bend(arriving, last - course)];
      paths.push(arcs.filter(({ length }) => length > 0).map(({ length, turn }) => ({ length: gear * length, turn })));
    }
  }
  return paths.sort((one, other) => lengthOf(one) - lengthOf(other));
}
