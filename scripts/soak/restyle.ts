import type { Shape } from '../../bench/check/problem.js';
import type { Dice } from './dice.js';

/** A box in the plane as another kind of shape: the same set, or one with a dent in a face. */
export function restyled(dice: Dice, shape: Shape): Shape {
  if (shape.type !== 'box' || shape.size.length !== 2 || shape.size.includes(0)) return shape;
  const [x, y] = shape.size.map((side) => side / 2);
  // So thin a polygon is refused as a line.
  if (Math.min(x, y) < 1e-6 * Math.max(x, y)) return shape;
  const corners = [
    [-x, -y],
    [x, -y],
    [x, y],
    [-x, y],
  ];
  const half: Shape = { type: 'box', size: [y, 2 * x] };
  return dice.pick<Shape>(
    { type: 'polygon', vertices: corners },
    { type: 'polygon', vertices: [...corners, [x * dice.between(-0.8, 0.8), 0]] },
    {
      type: 'polytope',
      A: [
        [2, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ],
      b: [2 * x, x, y, y],
    },
    { type: 'union', shapes: [-1, 1].map((side) => ({ ...half, angle: Math.PI / 2, position: [0, (side * y) / 2] })) },
  );
}
