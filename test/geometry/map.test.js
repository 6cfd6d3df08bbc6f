import t from 'tap';
import { createMap, readMap } from '../../dist/geometry/map/map.js';
import { castRay } from '../../dist/geometry/ray.js';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { assertClose } from '../support/close.js';
import { cellRings, place, strewnMap, toRing } from '../support/plane.js';
import { range } from '../support/planning.js';

const random = new RandomStream(2);
const near = (size) => Float64Array.of(random.between(-size, size), random.between(-size, size));
const toRings = (point, rings) => Math.min(...rings.map((ring) => toRing(point, ring)));

/** The worst error of the distance, the gradient and the nearest part, against every cell in turn. */
function worstError(map, options, points) {
  const shape = readMap(map, 'map');
  const blocked = cellRings(options);
  const border = range(options.cells[0].length + 2, () => 0);
  const [corner] = place([[-0.1, -0.1]], options.origin, options.origin[2]);
  const padded = { ...options, origin: [...corner, options.origin[2]] };
  const open = cellRings(
    { ...padded, cells: [border, ...options.cells.map((row) => [0, ...row, 0]), border] },
    (c) => !c,
  );
  const errors = points.map((point) => {
    const gradient = new Float64Array(2);
    const distance = shape.distance(point, gradient);
    const outer = toRings(point, blocked);
    const foot = point.map((x, i) => x - distance * gradient[i]);
    const ofPart = shape.partNear(point).distance(point);
    return [
      distance - (outer > 0 ? outer : -toRings(point, open)),
      toRings(foot, blocked),
      outer > 0 ? ofPart - outer : Math.max(ofPart, 0),
      shape.room(point, 0.7) - Math.min(0.7, Math.max(0, outer)),
    ];
  });
  return Math.max(...errors.flat().map(Math.abs));
}

t.test('the distance is that of the cells, inside and out, on a turned grid too', async (t) => {
  for (const origin of [
    [-3.5, -2, 0],
    [1, -4, 1.1],
  ]) {
    const options = strewnMap(random, 70, 45, origin);
    const inside = cellRings(options).filter((_, i) => i % 20 === 0);
    const points = [
      ...range(100, () => near(7)),
      ...inside.map(([a, , c]) => Float64Array.from(a, (x, i) => 0.3 * x + 0.7 * c[i])),
    ];
    t.ok(worstError(createMap(options), options, [...points, near(500)]) < 1e-9);
  }
});

t.test('a mark counts at once, also beyond the edge, and parts that it leaves alone stay the same', async (t) => {
  const options = strewnMap(random, 40, 40, [0, 0, 0]);
  options.cells[39][39] = 0;
  const map = createMap(options);
  const shape = readMap(map, 'map');
  const onWall = Float64Array.from(cellRings(options)[0][0], (x) => x + 0.05);
  const part = shape.partNear(onWall);
  t.ok(shape.distance(onWall) < 0);
  for (const point of [
    [3.95, 3.95],
    [-9.03, 2.01],
    [20.55, -7.77],
    [2.02, 30.01],
  ]) {
    const { version } = map;
    map.mark([point]);
    t.ok(map.distance(point) < 0 && map.version > version);
  }
  t.equal(shape.partNear(onWall), part);
  const { version } = map;
  map.mark([[3.96, 3.96]]);
  map.mark([]);
  t.equal(map.version, version);
  const rings = cellRings(map.toJSON());
  for (const point of range(30, () => near(30))) assertClose(t, map.distance(point), toRings(point, rings), 1e-9);
});

t.test('a scan clears what its rays cross, and marks the cell behind each hit', async (t) => {
  const map = createMap({ resolution: 0.5, cells: range(6, () => range(10, () => -1)) });
  map.mark([[1.7, 1.2]]);
  t.ok(map.distance([0.7, 1.2]) < 0);
  map.scan([3.2, 1.2], [[0.5, 1.2]], [[3.2, 2.7]]);
  t.same(map.toJSON().cells[2], [1, 0, 0, 0, 0, 0, 0, -1, -1, -1]);
  t.same(
    map.toJSON().cells.map((row) => row[6]),
    [-1, -1, 0, 0, 0, -1],
  );
  assertClose(t, map.distance([1.7, 1.2]), 0.2, 1e-12);
  t.same(
    [
      [0.2, 1.2],
      [1.7, 1.2],
      [4.9, 0.1],
      [50, 0],
    ].map((point) => map.stateAt(point)),
    ['occupied', 'free', 'unknown', 'unknown'],
  );
});

t.test('a ray that grazes a post does not erase its edge, but clears it once the post has gone', async (t) => {
  const map = createMap({ resolution: 1 });
  const [sensor, edge, past] = [
    [0.5, 1.5],
    [5.5, 1.1],
    [9.5, 1.5],
  ];
  map.mark([edge]);
  map.scan(sensor, [[5.2, 0.8]], [past]);
  t.equal(map.stateAt(edge), 'occupied');
  map.scan(sensor, [], [past]);
  t.equal(map.stateAt(edge), 'free');
});

t.test('unknown cells and the outside are blocked or free, as chosen', async (t) => {
  const options = { resolution: 1, cells: [[0, 0, null, true]] };
  t.equal(createMap(options).distance([0.5, 0.5]), 1.5);
  t.equal(createMap({ ...options, unknown: 'free' }).distance([0.5, 0.5]), 2.5);
  const fenced = createMap({ ...options, outside: 'blocked' });
  t.same([fenced.distance([1, 0.75]), fenced.distance([-200, 0.5])], [0.25, -200]);
  t.ok(readMap(fenced, 'map').partNear(Float64Array.of(-200, 0)).distance(Float64Array.of(-200, 0)) < 0);
  const empty = createMap({ resolution: 0.05 }).distance([1, 2]);
  t.ok(empty > 1e6 && Number.isFinite(empty));
});

t.test('a ray stops where it first enters a map or a shape', async (t) => {
  const map = readMap(createMap({ ...strewnMap(random, 70, 70, [0, -5, 0.7]), unknown: 'free' }), 'map');
  const shapes = [
    { type: 'circle', radius: 1, position: [2, 1] },
    { type: 'box', size: [3, 1], angle: 1, position: [-2, 0] },
  ];
  for (const shape of [map, readShape({ type: 'union', shapes }, 'shape', 2)]) {
    const errors = range(60, () => {
      const [from, angle] = [near(3), random.between(-4, 4)];
      let marched = 0;
      for (let gap = 1; gap > 1e-9 && marched <= 4; marched += Math.max(gap, 0)) {
        gap = shape.distance(Float64Array.from(place([[marched, 0]], from, angle)[0]));
      }
      return Math.abs(Math.min(castRay(shape, from, angle, 4), 4) - Math.min(marched, 4));
    });
    t.ok(Math.max(...errors) < 1e-6);
  }
});

t.test('bad input names its field, and leaves the map as it was', async (t) => {
  const make = (options) => () => createMap({ resolution: 0.1, ...options });
  t.throws(make({ resolution: 0 }), { field: 'map.resolution' });
  t.throws(make({ origin: [1] }), { field: 'map.origin' });
  t.throws(make({ cells: [[0, 0], [0]] }), { field: 'map.cells[1]' });
  t.throws(make({ cells: [[0, NaN]] }), { field: 'map.cells[0][1]' });
  t.throws(make({ cells: [0, 1] }), { field: 'map.cells[0]' });
  t.throws(make({ cells: [new Uint8Array(40_000)] }), /at most 30000 on a side/);
  t.throws(() => readMap({ resolution: 1 }, 'request.map'), /request.map: .* made by createMap/);
  const map = make({})();
  t.throws(
    () =>
      map.mark([
        [0, 0],
        [NaN, 0],
      ]),
    { field: 'points[1][0]' },
  );
  t.throws(
    () =>
      map.mark([
        [0, 0],
        [1e7, 0],
      ]),
    { field: 'points' },
  );
  t.equal(map.version, 0);
});
