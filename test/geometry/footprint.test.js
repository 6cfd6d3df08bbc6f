import t from 'tap';
import { readFootprint } from '../../dist/geometry/footprint/footprint.js';
import { createMap, readMap } from '../../dist/geometry/map/map.js';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { betweenRings, boxRing, cellRings, place, starRing, strewnMap, toRing } from '../support/plane.js';
import { range } from '../support/planning.js';

const random = new RandomStream(3);
const anyPose = () => Float64Array.of(random.between(-3, 3), random.between(-3, 3), random.between(-7, 7));
const shapeOf = (description) => readShape(description, 'shape', 2);
const BODIES = [place(boxRing(1.6, 0.5), [0.3, 0]), starRing(random, 5, () => 0.6), starRing(random, 3, () => 0.9)];

/** The worst error of the distance against `truth`, and of the gradient against differences. */
function worstError(shape, truth, { isExactInside = true, count = 150 } = {}) {
  const errors = BODIES.flatMap((vertices) => {
    const pair = readFootprint({ type: 'polygon', vertices }, 'body').against(shape);
    return range(count, () => {
      const [pose, gradient] = [anyPose(), new Float64Array(3)];
      const distance = pair.distance(pose, gradient);
      const expected = truth(place(vertices, pose, pose[2]));
      if (expected <= 0 && !isExactInside) return Math.max(0, distance);
      const moved = (axis, step) => pair.distance(pose.map((x, i) => (i === axis ? x + step : x)));
      // A kink may lie on one side.
      const misfit = (axis, step) => Math.abs(moved(axis, step) - distance - step * gradient[axis]);
      const slopes = range(3, (axis) => Math.min(misfit(axis, 5e-6), misfit(axis, -5e-6)));
      const ofPart = (pair.partNear?.(pose) ?? pair).distance(pose) - distance;
      return Math.max(...[distance - expected, ofPart, ...slopes].map(Math.abs));
    });
  });
  return Math.max(...errors);
}

t.test('the distance from a turned body is exact for every kind of shape', async (t) => {
  const ring = starRing(random, 6, () => 1.2);
  t.ok(worstError(shapeOf({ type: 'polygon', vertices: ring }), (body) => betweenRings(body, ring)) < 1e-9);
  t.ok(worstError(shapeOf({ type: 'circle', radius: 0.7 }), (body) => toRing([0, 0], body) - 0.7) < 1e-9);
  const quadrant = shapeOf({
    type: 'polytope',
    A: [
      [1, 0],
      [0, 1],
    ],
    b: [0, 0],
  });
  t.ok(worstError(quadrant, (body) => betweenRings(body, place(boxRing(100, 100), [-50, -50]))) < 1e-9);
  const wall = shapeOf({ type: 'polytope', A: [[1, 0]], b: [1] });
  t.ok(worstError(wall, (body) => Math.min(...body.map(([x]) => x - 1))) < 1e-9);
  const union = shapeOf({
    type: 'union',
    shapes: [
      { type: 'circle', radius: 0.2, position: [2, 1] },
      { type: 'box', size: [2, 0.1], angle: 1 },
    ],
  });
  const toUnion = (body) => Math.min(toRing([2, 1], body) - 0.2, betweenRings(body, place(boxRing(2, 0.1), [0, 0], 1)));
  t.ok(worstError(union, toUnion) < 1e-9);
});

t.test('a custom shape is measured as well, even one that lies wholly within the body', async (t) => {
  for (const radius of [0.05, 1]) {
    const disc = { type: 'custom', distance: (p) => Math.hypot(...p) - radius, gradient: (p) => p };
    t.ok(worstError(shapeOf(disc), (body) => toRing([0, 0], body) - radius, { isExactInside: false }) < 1e-9);
  }
});

t.test('so is a map', async (t) => {
  const options = strewnMap(random, 50, 40, [0, -3, 0.8]);
  const rings = cellRings(options);
  const truth = (body) => Math.min(...rings.map((ring) => betweenRings(body, ring)));
  t.ok(worstError(readMap(createMap(options), 'map'), truth, { isExactInside: false, count: 25 }) < 1e-9);
  const fenced = readMap(createMap({ resolution: 1, cells: [[0, 0]], outside: 'blocked' }), 'map');
  const pair = readFootprint({ type: 'box', size: [1, 0.5] }, 'body').against(fenced);
  assertClose(t, pair.distance(Float64Array.of(1, 0.5, 0)), 0.25, 1e-12);
  t.ok(pair.distance(Float64Array.of(500, 0, 0)) < 0);
});

t.test('a flat side gives two contacts, which a turn moves opposite ways', async (t) => {
  const pair = readFootprint({ type: 'box', size: [2, 1] }, 'body').against(shapeOf({ type: 'box', size: [10, 2] }));
  const [pose, first, second] = [Float64Array.of(0, 2, 0.01), new Float64Array(3), new Float64Array(3)];
  const level = 1 - 0.5 * Math.cos(0.01);
  assertClose(t, pair.distance(pose, first), level - Math.sin(0.01), 1e-12);
  assertClose(t, pair.secondDistance(pose, second), level + Math.sin(0.01), 1e-12);
  assertClose(t, [...first, ...second], [0, 1, -1, 0, 1, 1], 0.01);
  const [onBody, onShape] = [new Float64Array(2), new Float64Array(2)];
  pair.witnesses(pose, onBody, onShape);
  const [corner] = place([[-1, -0.5]], pose, 0.01);
  assertClose(t, [...onBody, ...onShape], [...corner, corner[0], 1], 1e-12);
});

t.test('a body may be a disc off its centre or a custom shape, and must be convex and bounded', async (t) => {
  const disc = readFootprint({ type: 'union', shapes: [{ type: 'circle', radius: 0.5, position: [1, 0] }] }, 'body');
  const box = shapeOf({ type: 'box', size: [2, 2] });
  assertClose(t, [disc.reach, disc.support([0, 1], Math.PI / 2)], [1.5, 1.5], 1e-12);
  assertClose(t, disc.against(box).distance(Float64Array.of(5, 5, Math.PI)), 4.5, 1e-12);
  const custom = readFootprint({ type: 'custom', distance: (p) => Math.hypot(...p) - 1, gradient: (p) => p }, 'body');
  t.ok(custom.reach >= 1 && custom.reach < 1.005);
  const hollow = [
    [0, 0],
    [2, 0],
    [1, 1],
    [2, 2],
    [0, 2],
  ];
  t.throws(() => readFootprint({ type: 'polygon', vertices: hollow }, 'body'), /body: .*not convex/);
  t.throws(() => readFootprint({ type: 'polytope', A: [[1, 0]], b: [1] }, 'body'), /bounded/);
  t.throws(() => readFootprint({ type: 'ball', radius: 1 }, 'body', 3), /in the plane/);
});
