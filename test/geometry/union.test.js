import t from 'tap';
import { ShapeCache } from '../../dist/geometry/cache.js';
import { readShape } from '../../dist/geometry/read.js';
import { turned } from '../../dist/geometry/turned.js';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { boxRing, place, starRing, toRing } from '../support/plane.js';
import { range } from '../support/planning.js';

const random = new RandomStream(1);
const anywhere = () => Float64Array.of(random.between(-4, 4), random.between(-4, 4));
const polygon = (vertices) => readShape({ type: 'polygon', vertices }, 'shape', 2);
const pairs = (...entries) => range(entries.length / 2, (i) => entries.slice(2 * i, 2 * i + 2));

/** The worst error of a shape's distance, gradient and nearest part, against `truth` outside and its sign inside. */
function worstError(shape, truth) {
  const errors = range(40, () => {
    const [point, gradient] = [anywhere(), new Float64Array(2)];
    const distance = shape.distance(point, gradient);
    const ofPart = (shape.partNear?.(point) ?? shape).distance(point) - distance;
    if (truth(point) <= 0) return [Math.max(0, distance, truth(point) - distance), ofPart];
    return [distance - truth(point), ofPart, truth(point.map((x, i) => x - distance * gradient[i]))];
  });
  return Math.max(...errors.flat().map(Math.abs));
}

t.test('a polygon that is not convex has the distance of its outline, in either direction and turned', async (t) => {
  const comb = pairs(
    -3,
    -3,
    0,
    -3,
    3,
    -3,
    3,
    3,
    2,
    3,
    2,
    -2,
    1,
    -2,
    1,
    3,
    0,
    3,
    0,
    0,
    0,
    -2,
    -2,
    -2,
    -2,
    3,
    -3,
    3,
    -3,
    -3,
  );
  const rings = range(120, (i) =>
    i % 2 ? starRing(random, 5 + random.index(30), () => random.between(0.3, 3)) : place(comb, [0, 0], i),
  );
  const errors = rings.map((ring, i) => {
    const angle = i % 3 ? random.between(-7, 7) : 0;
    const shape = turned(polygon(i % 4 > 1 ? ring.toReversed() : ring), angle);
    return worstError(shape, (point) => toRing(point, place(ring, [0, 0], angle)));
  });
  t.ok(Math.max(...errors) < 1e-9, `off by ${Math.max(...errors)}`);
  t.equal(polygon(pairs(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2)).parts.length, 2, 'an L is two parts');
  t.equal(polygon(boxRing(1, 2)).partNear, undefined, 'a convex polygon has none');
});

t.test('a union places its members, also nested and custom ones', async (t) => {
  const disc = { type: 'custom', distance: ([x, y]) => Math.hypot(x - 1, y) - 0.3, gradient: ([x, y]) => [x - 1, y] };
  const errors = range(30, () => {
    const [inner, outer, ball] = range(3, () => ({ position: anywhere().map((x) => x / 2), angle: random.normal() }));
    const shapes = [
      { type: 'circle', radius: 0.5, ...ball },
      { type: 'union', shapes: [{ type: 'box', size: [2, 0.5], ...inner }, disc], ...outer },
    ];
    const out = (ring) => place(place(ring, outer.position, outer.angle), [0, 0], 1);
    const from = ([x, y], [[u, v]]) => Math.hypot(x - u, y - v);
    return worstError(turned(readShape({ type: 'union', shapes }, 'shape', 2), 1), (point) =>
      Math.min(
        from(point, place([ball.position], [0, 0], 1)) - 0.5,
        from(point, out([[1, 0]])) - 0.3,
        toRing(point, out(place(boxRing(2, 0.5), inner.position, inner.angle))),
      ),
    );
  });
  t.ok(Math.max(...errors) < 1e-9, `off by ${Math.max(...errors)}`);
  const shapes = [
    { type: 'ball', radius: 1 },
    { type: 'box', size: 2, position: [0, 0, 9] },
  ];
  const tower = readShape({ type: 'union', shapes }, 'shape', 3);
  assertClose(t, [tower.distance(Float64Array.of(0, 0, 3)), tower.distance(Float64Array.of(0, 0, 7))], [2, 1], 1e-12);
});

t.test('a union is read again when a member changes in place, and only then', async (t) => {
  const cache = new ShapeCache('shape', 2);
  const description = { type: 'union', shapes: range(2, (i) => ({ type: 'circle', radius: 1, position: [i, 0] })) };
  t.equal(cache.read(description), cache.read(structuredClone(description)));
  description.shapes[1].position[0] = 5;
  t.equal(cache.read(description).distance(Float64Array.of(7, 0)), 1);
});

t.test('bad outlines and unions are refused by field', async (t) => {
  const refuses = (shapes, field, dimension = 2) =>
    t.throws(() => readShape({ type: 'union', shapes }, 'shape', dimension), { name: 'InputError', field });
  const ball = { type: 'ball', radius: 1 };
  const loop = [];
  loop.push({ type: 'union', shapes: loop });
  t.throws(() => polygon(pairs(0, 0, 4, 4, 4, 0, 2, 1, 0, 4)), { found: /meets itself/ });
  refuses([], 'shape.shapes');
  refuses([ball, null], 'shape.shapes[1]');
  refuses([{ ...ball, postion: [0, 0] }], 'shape.shapes[0].postion');
  refuses([{ ...ball, position: [0] }], 'shape.shapes[0].position');
  refuses([{ ...ball, angle: 1 }], 'shape.shapes[0].angle', 3);
  refuses(Array(2).fill({ type: 'union', shapes: Array(1001).fill(ball) }), 'shape.shapes');
  refuses(loop, `shape${'.shapes[0]'.repeat(8)}`);
});
