import t from 'tap';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { after, pathsTo } from '../../dist/route/arcs.js';
import { findWay } from '../../dist/route/find-way.js';
import { FreeSpace } from '../../dist/route/free-space.js';
import { smooth } from '../../dist/route/smooth.js';
import { assertClose } from '../support/close.js';
import { boxRing, edgesOf, place, toRing, toSegment } from '../support/plane.js';
import { range } from '../support/planning.js';

const random = new RandomStream(4);
const segmentsOf = (line) => edgesOf(line).slice(0, -1);
const lengthOf = (line) => segmentsOf(line).reduce((sum, [a, b]) => sum + Math.hypot(a[0] - b[0], a[1] - b[1]), 0);
const spaceOf = (shapes, margin) =>
  new FreeSpace(
    shapes.map((shape, id) => ({ shape: readShape(shape, 'shape', 2), x: 0, y: 0, margin, id })),
    [],
    margin,
  );

t.test('the way round a disc is as long as its tangents and arc, at any scale', async (t) => {
  for (const scale of [1e-3, 1, 1e3]) {
    const space = spaceOf([{ type: 'circle', radius: 2 * scale }], 0.2 * scale);
    const line = smooth(
      space,
      findWay(space, [-5 * scale, 0], [5 * scale, 0]).points,
      { length: 0.3 * scale },
      space.size / 2,
    );
    const radius = Math.min(...segmentsOf(line).map((segment) => toSegment([0, 0], segment))) / scale;
    t.ok(radius > 2.2 && radius < 2.32);
    assertClose(t, lengthOf(line) / scale, 2 * Math.sqrt(25 - radius ** 2) + 2 * radius * Math.asin(radius / 5), 0.02);
  }
});

t.test('a door is found at any angle if it leaves a twentieth to spare, and never if it is too narrow', async (t) => {
  for (const trial of range(24)) {
    const [angle, shift, width] = [
      random.between(-4, 4),
      [random.between(0, 1), random.between(0, 1)],
      trial % 3 ? 0.525 : 0.495,
    ];
    const side = (x, y, ...size) => place(place(boxRing(...size), [x, y]), shift, angle);
    const depth = trial % 2 ? 0.02 : 1;
    const rings = [
      side(0, 2, 4, 0.1),
      side(0, -2, 4, 0.1),
      side(-2, 0, 0.1, 4),
      ...[1, -1].map((up) => side(2, up * (1 + width / 2), depth, 2)),
    ];
    const space = spaceOf(
      rings.map((vertices) => ({ type: 'polygon', vertices })),
      0.25,
    );
    const way = findWay(
      space,
      ...place(
        [
          [6, 3],
          [-1, 1],
        ],
        shift,
        angle,
      ),
    );
    t.equal(way.isComplete, width > 0.5);
    const line = smooth(space, way.points, { length: 0.5 }, space.size / 2);
    t.ok(Math.min(...line.flatMap((point) => rings.map((ring) => toRing(point, ring)))) > 0.249);
  }
});

t.test('the search widens to go round a long wall, and gives up at one without end', async (t) => {
  const long = findWay(spaceOf([{ type: 'box', size: [0.1, 400] }], 0.1), [-1, 50], [1, 50]);
  t.ok(long.isComplete && Math.abs(lengthOf(long.points) - 300) < 3);
  const endless = findWay(
    spaceOf(
      [
        {
          type: 'polytope',
          A: [
            [1, 0],
            [-1, 0],
          ],
          b: [0.1, 0.1],
        },
      ],
      0.5,
    ),
    [-3, 2],
    [1, 0],
  );
  t.match(endless, { isComplete: false, blockers: [{ id: 0 }] });
  assertClose(t, lengthOf([endless.points.at(-1), [1, 0]]), 1.6, 0.04);
});

t.test("Dubins' paths end where they should, and bend no tighter than asked", async (t) => {
  const misses = range(200, (i) => {
    const [from, [x, y, direction]] = range(2, () => range(3, () => random.between(-4, 4)));
    const [facing, gear] = [i % 3 ? direction : undefined, i % 2 ? 1 : -1];
    return pathsTo(from, [x, y], facing, 1.5, gear).map((arcs) => {
      const end = arcs.reduce((pose, arc) => after(pose, arc), from);
      const isDrivable = arcs.every(({ length, turn }) => gear * length >= 1.5 * Math.abs(turn) - 1e-12);
      return isDrivable ? Math.hypot(end[0] - x, end[1] - y, Math.sin((end[2] - (facing ?? end[2])) / 2)) : 1;
    });
  });
  t.ok(misses.every((list) => list.length > 0) && Math.max(...misses.flat()) < 1e-6);
});
