import t from 'tap';
import { register } from 'tsx/esm/api';

register();
const { gapsTo } = await import('../../bench/check/gap.ts');
const { Plant } = await import('../../bench/check/plant.ts');
const { SafetyCheck } = await import('../../bench/check/safety.ts');
const { createRobot } = await import('../../bench/loops/robot.ts');

const repeat = (length, value) => Array.from({ length }, () => value);
const near = (t, found, expected, within = 1e-9) =>
  t.ok(Math.abs(found - expected) <= within, `${found} is near ${expected}`);
const box = (...size) => ({ type: 'box', size });
const circle = (radius) => ({ type: 'circle', radius });

/** A point mass with two stages of 1 s, and a margin of 1 cm. */
const mass = { ...createRobot(2, 4, 2, 1), dt: 1, risk: { beta: 0.5, radius: 0.005 } };
const COAST = repeat(2, [0, 0]);
const judge = (state, obstacle, inputs = COAST, model = {}) =>
  new SafetyCheck({ ...mass, ...model }).margins({ state, obstacles: [obstacle] }, inputs);

t.test('a wall with no thickness is hit between two stages that are both far from it', async (t) => {
  const wall = { shape: box(0, 10), position: [13, 0] };
  const { obstacles, contact } = judge([0, 0, 10, 0], wall);
  near(t, obstacles[0], 3 - 0.01);
  near(t, contact.time, 1.3, 1e-8);
  t.equal(judge([0, 0, 10, 0], wall, COAST, { betweenStages: 'ignore' }).contact, undefined);
  t.equal(judge([0, 5.000001, 10, 0], wall).contact, undefined, 'but not past its end');
});

t.test('the path bows: it goes out and comes back within one stage', async (t) => {
  // x = 2.9 t - 4 t^2 is farthest out at 2.9^2 / 16.
  const contact = (face) =>
    judge([0, 0, 2.9, 0], { shape: box(2, 9), position: [face + 1, 0] }, repeat(2, [-8, 0])).contact;
  near(t, contact(2.9 ** 2 / 16 - 1e-7).time, 2.9 / 8, 1e-3);
  t.equal(contact(2.9 ** 2 / 16 + 1e-7), undefined);
});

t.test('a fast obstacle passes through a robot at rest, in each of its forms', async (t) => {
  const shape = circle(0.01);
  const path = [3, 13].map((x) => [x, 0]);
  const forms = [
    { shape, position: [-7, 0], velocity: [10, 0] },
    { shape, samples: path.map((point) => [point]) },
    { shape, path: path.map(([x]) => [x, -1]), errors: repeat(2, [[1, 0]]), heading: Math.PI / 2 },
  ];
  for (const form of forms) near(t, judge([0, 0, 0, 0], form).contact.time, 0.7, 1e-3 + 1e-9);
});

t.test('contact takes beta N samples at the same instant', async (t) => {
  const cloud = (...xs) => ({
    shape: circle(0.2),
    samples: repeat(
      2,
      xs.map((x) => [x, 0]),
    ),
  });
  t.notOk(judge([0, 0, 10, 0], cloud(3, 4, 5, 6)).contact);
  t.ok(judge([0, 0, 10, 0], cloud(3, 3.39, 5, 6)).contact);
  t.ok(judge([0, 0, 10, 0], { ...cloud(3, 4, 5, 6), beta: 0.25 }).contact, 'by its own beta');
});

t.test("'risk' holds the margin between the stages, and an obstacle may have its own radius", async (t) => {
  const post = { shape: circle(1), position: [15, 1.1], radius: 0.1 };
  near(t, judge([0, 0, 10, 0], post).obstacles[0], Math.hypot(5, 1.1) - 1.2);
  near(t, judge([0, 0, 10, 0], post, COAST, { betweenStages: 'risk' }).obstacles[0], -0.1);
});

const gap = (body, point, model = {}, heading = 0) => Math.min(...gapsTo(body, model).map((to) => to(point, heading)));

t.test('an L is as far away as a polygon and as a union, turned or not', async (t) => {
  const outline = [0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3];
  const polygon = { type: 'polygon', vertices: [0, 2, 4, 6, 8, 10].map((i) => outline.slice(i, i + 2)) };
  const arm = { type: 'union', shapes: [{ ...box(3, 1), position: [1.5, -0.5] }], angle: Math.PI / 2 };
  const union = { type: 'union', shapes: [{ ...box(3, 1), position: [1.5, 0.5] }, arm] };
  for (const shape of [polygon, union]) {
    near(t, gap({ shape }, [1.5, 1.75]), 0.5);
    near(t, gap({ shape }, [0.5, 2]), 0);
    near(t, gap({ shape }, [6, 5]), 5);
    near(t, gap({ shape, angle: Math.PI / 2 }, [-1.75, 1.5]), 0.5);
  }
});

const unicycle = {
  dynamics: ([, , heading], [v, w]) => [v * Math.cos(heading), v * Math.sin(heading), w],
  position: [0, 1],
};

t.test('a footprint sweeps its corner through a post as it turns on the spot', async (t) => {
  const model = { system: unicycle, footprint: { shape: box(1.6, 1.2), heading: 2 } };
  const turning = (distance) =>
    judge([0, 0, 0], { shape: circle(0.1), position: [0, distance] }, repeat(2, [0, Math.PI / 2]), model);
  near(t, turning(1.0999).contact.time, Math.atan2(0.8, 0.6) / (Math.PI / 2), 0.01);
  t.notOk(turning(1.1001).contact);
  near(t, gap({ shape: box(0.1, 9) }, [0, 0], model), 0);
  near(t, gap({ shape: { type: 'polytope', A: [[1, 0]], b: [0] } }, [2, 0], model, Math.atan2(0.6, 0.8)), 1);
});

t.test('the plant follows an arc, an offset and a disturbance', async (t) => {
  const onArc = new Plant({ system: { ...unicycle, substeps: 64 }, dt: 1 }).next([0, 0, 0], [1, 1], 0.3);
  [Math.sin(0.3), 1 - Math.cos(0.3), 0.3].forEach((entry, i) => near(t, onArc[i], entry));
  const falling = new Plant({ system: { ...mass.system, offset: [0, 0, 0, -10] }, dt: 1 }, [1, 0, 0, 0]);
  falling.next([0, 0, 0, 0], [0, 0], 0.3).forEach((entry, i) => near(t, entry, [0.3, -0.45, 0, -3][i]));
});

t.test('a map has no way between two cells that meet at a corner', async (t) => {
  const map = {
    resolution: 2,
    origin: [1, 1],
    cells: [
      [0, 1],
      [1, 0],
    ],
  };
  const margins = (velocity) =>
    new SafetyCheck(mass).margins({ state: [0, 0, ...velocity], obstacles: [], map }, COAST);
  near(t, margins([7, 7]).contact.time, 3 / 7, 1e-8);
  near(t, margins([1, 1]).obstacles[0], 1 - 0.01);
});
