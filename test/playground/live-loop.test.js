import t from 'tap';
import { FIRST_GOAL, HOME } from '../../dist/playground/arena.js';
import { LiveLoop } from '../../dist/playground/live-loop.js';
import { Route } from '../../dist/playground/route.js';

const TUNING = { beta: 0.05, radius: 0.04, backend: 'daqp', l1: true };
const REQUEST = { tuning: TUNING, wind: [0, 6], goal: FIRST_GOAL, moves: new Map(), restart: false };
const distance = (first, second) => Math.hypot(first[0] - second[0], first[1] - second[1]);

/** The step at which the robot turns back, within 20 s. */
async function firstTurn(l1) {
  const [loop, route] = [new LiveLoop(() => undefined), new Route()];
  for (let i = 0; i < 500; i++) {
    const step = await loop.step({ ...REQUEST, tuning: { ...TUNING, l1 }, goal: route.goal });
    route.turnAtRest(step.moment);
    if (route.goal === HOME) return step;
  }
}

t.test('with L1 the robot reaches the goal untouched, and turns back', async (t) => {
  const { moment, collisions } = await firstTurn(true);
  t.ok(distance(moment.position, FIRST_GOAL) < 0.3, String(moment.position));
  t.equal(collisions, 0);
});

t.test('without L1 it turns back from where the wind holds it', async (t) => {
  const { moment } = await firstTurn(false);
  t.ok(moment.position[1] - FIRST_GOAL[1] > 1, String(moment.position));
});

t.test('a change of settings moves nothing', async (t) => {
  const loop = new LiveLoop(() => undefined);
  let before;
  for (let i = 0; i < 25; i++) before = (await loop.step(REQUEST)).moment;
  const after = (await loop.step({ ...REQUEST, tuning: { ...TUNING, beta: 0.2, l1: false } })).moment;
  t.ok(distance(before.position, HOME) > 1);
  t.ok(distance(after.position, before.position) < 0.2);
  t.ok(after.obstacles.every(({ position }, i) => distance(position, before.obstacles[i].position) < 0.2));
});
