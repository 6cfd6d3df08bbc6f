import t from 'tap';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { range } from '../support/planning.js';

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

function query(description, point) {
  const gradient = new Float64Array(point.length);
  const distance = readShape(description, 'shape', point.length).distance(Float64Array.from(point), gradient);
  return { distance, gradient: [...gradient] };
}

/** The nearest point is the projection on some set of faces, so try every set. */
function bruteForce({ A, b }, point) {
  const heights = (at) => A.map((row, i) => (dot(row, at) - b[i]) / Math.hypot(...row));
  if (Math.max(...heights(point)) <= 0) return Math.max(...heights(point));
  const distances = range(2 ** A.length, (set) => {
    let foot = point;
    const basis = [];
    for (const [i, row] of A.entries()) {
      if (!((set >> i) & 1)) continue;
      const rest = basis.reduce((part, unit) => part.map((entry, j) => entry - dot(row, unit) * unit[j]), row);
      if (Math.hypot(...rest) < 1e-9) return Infinity;
      const step = (b[i] - dot(row, foot)) / dot(row, rest);
      foot = foot.map((entry, j) => entry + step * rest[j]);
      basis.push(rest.map((entry) => entry / Math.hypot(...rest)));
    }
    return Math.max(...heights(foot)) < 1e-9 ? Math.hypot(...foot.map((entry, j) => entry - point[j])) : Infinity;
  });
  return Math.min(...distances);
}

for (const dimension of [1, 2, 3, 4]) {
  t.test(`distances to random polytopes in ${dimension} dimensions are those of brute force`, async (t) => {
    const random = new RandomStream(dimension);
    const vector = (size) => range(dimension, () => size * random.normal());
    const found = [];
    const expected = [];
    let worstTangent = 0;
    for (let trial = 0; trial < 150; trial++) {
      const A = range(1 + random.index(7), () => vector(10 ** random.between(-2, 2)));
      const shape = { type: 'polytope', A, b: A.map((row) => Math.hypot(...row) * random.between(0.1, 1.5)) };
      const [point, other] = [vector(2), vector(2)];
      const { distance, gradient } = query(shape, point);
      found.push(distance, Math.hypot(...gradient));
      expected.push(bruteForce(shape, point), 1);
      const tangent = distance + dot(gradient, other) - dot(gradient, point);
      worstTangent = Math.max(worstTangent, tangent - query(shape, other).distance);
    }
    assertClose(t, found, expected, 1e-8);
    t.ok(worstTangent < 1e-8, 'no tangent rises above the distance');
  });
}

t.test('the centre, an edge and a corner have their distance and a unit gradient', async (t) => {
  for (const dimension of [2, 3]) {
    const at = (...entries) => range(dimension, (i) => entries[i] ?? 0);
    const box = { type: 'box', size: at(2, 4, 6) };
    const ball = { type: 'ball', radius: 1 };
    for (const [shape, point, distance, gradient] of [
      [ball, at(), -1, at(1)],
      [ball, at(0, 3), 2, at(0, 1)],
      [box, at(), -1, at(1)],
      [box, at(1, 0.5), 0, at(1)],
      [box, at(1, 2), 0, at(1)],
      [box, at(4, 6), 5, at(0.6, 0.8)],
      [{ type: 'box', size: 0 }, at(-3, 4), 5, at(-0.6, 0.8)],
    ]) {
      assertClose(t, Object.values(query(shape, point)), [distance, gradient], 1e-12, `${shape.type} at ${point}`);
    }
  }
});

t.test("a polygon's corners may come in any order, repeated, or on an edge", async (t) => {
  const vertices = [0, 0, 4, 3, 4, 0, 2, 0, 0, 0].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1]]]));
  const distances = [query({ type: 'polygon', vertices }, [7, 7]), query({ type: 'polygon', vertices }, [3, 1])];
  assertClose(t, [distances[0].distance, distances[1].distance], [5, -1], 1e-12);
});

t.test('a shape that is empty or flat is refused', async (t) => {
  const pairs = (...entries) => range(entries.length / 2, (i) => entries.slice(2 * i, 2 * i + 2));
  const refuses = (shape, dimension, found) => t.throws(() => readShape(shape, 'shape', dimension), { found });
  refuses({ type: 'polytope', A: pairs(1, 0, -1, 0), b: [1, -2] }, 2, 'an empty polytope');
  refuses({ type: 'polytope', A: pairs(1, 1, -1, 0, 0, -1), b: [1, -1, -1] }, 2, 'an empty polytope');
  refuses({ type: 'polytope', A: [1, -1], b: [1, -2] }, 1, 'an empty polytope');
  refuses({ type: 'polygon', vertices: pairs(0, 0, 1, 1, 2, 2) }, 2, 'corners that lie on one line');
});
