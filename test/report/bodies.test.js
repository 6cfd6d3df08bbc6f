import t from 'tap';
import { readFootprint } from '../../dist/geometry/footprint/footprint.js';
import { createMap, readMap } from '../../dist/geometry/map/map.js';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { sceneFigures } from '../../dist/report/scene/figures.js';
import { piecesOf } from '../../dist/report/scene/outline.js';
import { assertClose } from '../support/close.js';

const area = (points) =>
  points.reduce((sum, [x, y], i) => sum + (points.at(i - 1)[0] * y - x * points.at(i - 1)[1]) / 2, 0);
const totalArea = (pieces) => pieces.reduce((sum, piece) => sum + area(piece), 0);
const piecesIn = (shape) => piecesOf(shape, [0, 0], [0, 1], 10);
const noise = (side, random) =>
  Array.from({ length: side }, () => Array.from({ length: side }, () => Number(random.uniform() < 0.3)));
// prettier-ignore
const U = { type: 'polygon', vertices: [[0, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]] };

t.test('a polygon that is not convex is drawn with its hollow', async (t) => {
  assertClose(t, totalArea(piecesIn(readShape(U, 'shape', 2))), 5, 1e-6);
});

t.test('a turned map is drawn as its blocked cells, and no others', async (t) => {
  const cells = noise(30, new RandomStream(1));
  const map = createMap({ resolution: 0.5, origin: [3, -2, 0.7], cells });
  const pieces = piecesIn(readMap(map, 'map'));
  assertClose(t, totalArea(pieces), 0.25 * cells.flat().filter(Boolean).length, 0.1);
  t.ok(pieces.every(([[x0, y0], , [x1, y1]]) => map.stateAt([(x0 + x1) / 2, (y0 + y1) / 2]) === 'occupied'));
});

t.test('a map of too much detail is drawn coarser, and loses no wall', async (t) => {
  const cells = noise(400, new RandomStream(2));
  const pieces = piecesIn(readMap(createMap({ resolution: 1, cells }), 'map'));
  t.ok(pieces.length <= 8000);
  const isCovered = (x, y) => pieces.some(([low, , high]) => x > low[0] && x < high[0] && y > low[1] && y < high[1]);
  t.ok(cells.every((row, y) => !row[y] || isCovered(y + 0.5, y + 0.5)));
});

t.test('a collision goes to the obstacle that the body touches, and not to the nearest', async (t) => {
  const tracks = [
    [2.1, 0],
    [0, 1],
  ].map((position, shape) => ({ shape, positions: [position] }));
  const flight = { times: [0], positions: [[0, 0]], clearance: [-0.1], tracks, moments: [] };
  const { paths } = sceneFigures({
    dimension: 2,
    units: { length: 'm', time: 's' },
    shapes: tracks.map(() => readShape({ type: 'circle', radius: 0.2 }, 'shape', 2)),
    robotRadius: 0,
    footprint: readFootprint({ type: 'box', size: [4, 1] }, 'footprint'),
    reference: [[0, 0]],
    flights: [0, Math.PI / 2].map((heading) => ({ ...flight, headings: [heading] })),
  });
  t.same(
    paths.runs.map(({ encounters }) => encounters.findIndex(({ collided }) => collided)),
    [0, 1],
  );
  assertClose(t, area(paths.robot.body), 4, 1e-6);
});
