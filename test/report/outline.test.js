import t from 'tap';
import { readShape } from '../../dist/geometry/read.js';
import { outlineOf } from '../../dist/report/scene/outline.js';

const outline = (shape, dimension, axes = [0, 1], size = 10) =>
  outlineOf(readShape(shape, 'shape', dimension), new Array(dimension).fill(0), axes, size);

/** The shoelace formula. */
function area(points) {
  return points.reduce((sum, [x, y], i) => sum + (points.at(i - 1)[0] * y - x * points.at(i - 1)[1]) / 2, 0);
}

function near(t, found, expected, share) {
  t.ok(Math.abs(found - expected) <= share * Math.abs(expected), `${found} is about ${expected}`);
}

t.test('an outline has the area of its shape, at any scale', async (t) => {
  for (const unit of [1e-6, 1, 1e6]) {
    near(t, area(outline({ type: 'circle', radius: 2 * unit }, 2, [0, 1], 10 * unit)), 4 * Math.PI * unit ** 2, 2e-3);
    const vertices = [
      [unit, 0],
      [4 * unit, 0],
      [unit, 2 * unit],
    ];
    const triangle = outline({ type: 'polygon', vertices }, 2, [0, 1], 10 * unit);
    near(t, area(triangle), 3 * unit ** 2, 1e-9);
  }
});

t.test('a long, flat corner is not cut off', async (t) => {
  const vertices = [
    [-10, 0],
    [10, 0],
    [0, 0.05],
  ];
  near(t, area(outline({ type: 'polygon', vertices }, 2)), 0.5, 1e-6);
});

t.test('in three dimensions the outline is the shadow, and not a slice', async (t) => {
  const box = { type: 'box', size: [1, 2, 3] };
  near(t, area(outline(box, 3, [0, 1])), 2, 1e-6);
  near(t, area(outline(box, 3, [0, 2])), 3, 1e-6);
  // A tetrahedron that lies wholly above the plane z = 0.
  const A = [
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
    [1, 1, 1],
  ];
  near(t, area(outline({ type: 'polytope', A, b: [0, 0, -1, 3] }, 3)), 2, 1e-6);
});

t.test('a half-plane keeps its edge, and ends far outside the scene', async (t) => {
  const points = outline({ type: 'polytope', A: [[0, 2]], b: [3] }, 2);
  near(t, Math.max(...points.map(([, y]) => y)), 1.5, 1e-9);
  t.ok(points.every((point) => Math.abs(point[1] - 1.5) < 1e-9 || Math.hypot(...point) > 1000));
});

t.test('a shape that is given in map coordinates keeps its outline', async (t) => {
  const vertices = [
    [1e6, 2e6],
    [1e6 + 3, 2e6],
    [1e6, 2e6 + 2],
  ];
  near(t, area(outline({ type: 'polygon', vertices }, 2).map(([x, y]) => [x - 1e6, y - 2e6])), 3, 1e-6);
});

t.test('a floor shows from the side, and does not cover the view from above', async (t) => {
  const floor = { type: 'polytope', A: [[0, 0, 1]], b: [-1] };
  t.same(outline(floor, 3, [0, 1]), []);
  near(t, Math.max(...outline(floor, 3, [0, 2]).map(([, z]) => z)), -1, 1e-9);
});

t.test('on a line, a shape is a bar between its ends', async (t) => {
  const ends = outline({ type: 'polytope', A: [[1], [-1]], b: [3, -1] }, 1).map(([x]) => x);
  near(t, Math.min(...ends), 1, 1e-9);
  near(t, Math.max(...ends), 3, 1e-9);
});
