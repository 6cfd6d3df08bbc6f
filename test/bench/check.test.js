import t from 'tap';
import { register } from 'tsx/esm/api';

register();
const { distanceTo } = await import('../../bench/check/distance.ts');
const { Plant } = await import('../../bench/check/plant.ts');
const { SafetyCheck } = await import('../../bench/check/safety.ts');
const { FAMILIES, Scene } = await import('../../bench/loops/scene.ts');

const repeat = (length, value) => Array.from({ length }, () => value);
const near = (t, found, expected) => t.ok(Math.abs(found - expected) < 1e-9, `${found} is near ${expected}`);

const { robot } = new Scene('circles', 1);
const TAU = 0.04 * Math.sqrt(2 / 0.05);
const REST = repeat(25, [0, 0]);
const still = (count) => repeat(25, repeat(count, [0, 0]));

/** A robot at rest at the origin, and a unit circle whose samples lie `gaps` away from it at the last stage. */
function circleAt(...gaps) {
  const far = repeat(40, [9, 0]);
  const last = [...gaps.map((gap) => [1 + gap, 0]), ...far].slice(0, 40);
  const obstacle = { shape: { type: 'circle', radius: 1 }, samples: [...repeat(24, far), last] };
  return { state: [0, 0, 0, 0], obstacles: [obstacle] };
}

t.test('the check draws the line where the paper does', async (t) => {
  const check = new SafetyCheck(robot, still);
  t.ok(check.isSafe(circleAt(TAU, TAU), REST));
  t.notOk(check.isSafe(circleAt(TAU - 1e-5, TAU - 1e-5), REST));
  t.ok(check.isSafe(circleAt(-0.5, Math.SQRT2 * TAU), REST), 'one sample may be inside, if the next makes up for it');
  t.notOk(check.isSafe(circleAt(-0.5, -0.5), REST));
  near(t, check.margins(circleAt(0.3, 0.4), REST).obstacles[0], Math.sqrt(0.125) - TAU);
});

t.test('a fractional tail, a higher order and a radius per stage match their closed form', async (t) => {
  const risk = { beta: 1.5 / 40, radius: [...repeat(24, 0.01), 0.1], order: 2 };
  const [margin] = new SafetyCheck({ ...robot, risk }, still).margins(circleAt(0.3, 0.4), REST).obstacles;
  near(t, margin, ((0.3 ** 4 + 0.4 ** 4 / 2) / 1.5) ** 0.25 - (Math.SQRT2 * 0.1) / risk.beta ** 0.25);
});

t.test('a plan is rejected for', async (t) => {
  const check = new SafetyCheck(robot, still);
  const empty = { state: [0, 0, 0, 0], obstacles: [] };
  t.notOk(check.isSafe(circleAt(1, 1), repeat(25, [0.3, 0])), 'driving into an obstacle');
  t.notOk(
    new SafetyCheck(robot, (n) => repeat(25, repeat(n, [0.9, 0]))).isSafe(circleAt(1, 1), REST),
    'its own spread',
  );
  t.notOk(new SafetyCheck({ ...robot, robotRadius: 0.9 }, still).isSafe(circleAt(1, 1), REST), 'its own size');
  t.notOk(check.isSafe(empty, REST.with(3, [8.001, 0])), 'an input beyond its limit');
  t.notOk(check.isSafe(empty, REST.with(3, [NaN, 0])), 'an input that is no number');
  t.notOk(check.isSafe(empty, REST.slice(1)), 'a missing stage');
  const slow = new SafetyCheck({ ...robot, stateLimits: { max: [null, null, 1, null] } }, still);
  t.notOk(slow.isSafe(empty, repeat(25, [0.5, 0])), 'a state beyond its limit');
});

t.test('a rectangle is as far away in each of its three descriptions', async (t) => {
  const shapes = [
    { type: 'box', size: [4, 2] },
    {
      type: 'polygon',
      vertices: [
        [2, 1],
        [-2, -1],
        [2, -1],
        [-2, 1],
      ],
    },
    {
      type: 'polytope',
      A: [
        [3, 0],
        [-1, 0],
        [0, 1],
        [0, -2],
        [1, 1],
      ],
      b: [6, 2, 1, 2, 3],
    },
  ];
  for (const distance of shapes.map(distanceTo)) {
    near(t, distance([5, 5]), 5);
    near(t, distance([0.5, -3]), 2);
    near(t, distance([1, 0.5]), 0);
  }
});

t.test('the plant moves as a mass does', async (t) => {
  new Plant(robot).next([1, 2, 3, 4], [2, 0]).forEach((value, i) => near(t, value, [1.31, 2.4, 3.2, 4][i]));
});

t.test('the obstacles are in the way of a robot that keeps to its reference', async (t) => {
  for (const family of FAMILIES) {
    const scene = new Scene(family, 1);
    const none = repeat(scene.robot.system.position.length, 0);
    const check = new SafetyCheck(scene.model, (count) => repeat(25, repeat(count, none)));
    const margins = Array.from(
      { length: scene.steps },
      (_, step) => check.margins(scene.request(step, scene.reference(step)), repeat(25, none)).obstacles,
    );
    const blocked = margins.filter((step) => Math.min(...step) < 0);
    t.ok(
      blocked.length > (family === 'unicycle' ? 0.4 : 0.75) * scene.steps,
      `${family}: in ${blocked.length} of ${scene.steps} steps`,
    );
    const blocking = scene.movers.filter((_, i) => blocked.some((step) => step[i] < 0));
    t.ok(blocking.length >= (family === 'corridor' ? 10 : 5), `${family}: ${blocking.length} of them`);
  }
});
