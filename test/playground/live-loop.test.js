import t from 'tap';
import { FIRST_GOAL, HOME } from '../../dist/playground/arena.js';
import { LiveLoop } from '../../dist/playground/live-loop.js';
import { Shuttle } from '../../dist/playground/shuttle.js';

const TUNING = { vehicle: 'mass', beta: 0.05, radius: 0.04, backend: 'daqp', l1: true };
const REQUEST = {
  tuning: TUNING,
  wind: [0, 6],
  goal: FIRST_GOAL,
  moves: new Map(),
  walls: [],
  clearWalls: false,
  restart: false,
};
const distance = (first, second) => Math.hypot(first[0] - second[0], first[1] - second[1]);

/** The step at which the robot turns back, within 20 s. */
async function firstTurn(tuning, walls = []) {
  const [loop, shuttle] = [new LiveLoop(), new Shuttle()];
  for (let i = 0; i < 500; i++) {
    const step = await loop.step({
      ...REQUEST,
      tuning: { ...TUNING, ...tuning },
      walls: i === 0 ? walls : [],
      goal: shuttle.goal,
    });
    shuttle.turnAtRest(step.moment);
    if (shuttle.goal === HOME) return step;
  }
}

const wall = (top) => Array.from({ length: 89 }, (_, i) => [-2.5, -4.4 + 0.1 * i]).filter(([, y]) => y < top);

for (const vehicle of ['mass', 'car']) {
  t.test(`with L1 the ${vehicle} goes round a wall to the goal untouched, and turns back`, async (t) => {
    const { moment, collisions } = await firstTurn({ vehicle }, wall(1.5));
    t.ok(distance(moment.position, FIRST_GOAL) < 0.3, String(moment.position));
    t.equal(collisions, 0);
  });
}

t.test('a wall across the arena blocks the robot', async (t) => {
  const { moment, collisions, isBlocked } = await firstTurn({}, wall(Infinity));
  t.same([moment.position[0] < -2.5, collisions, isBlocked], [true, 0, true]);
});

t.test('without L1 the wind blows the robot off its goal', async (t) => {
  const strayed = async (l1) => {
    const loop = new LiveLoop();
    let step;
    for (let i = 0; i < 45; i++) step = await loop.step({ ...REQUEST, tuning: { ...TUNING, l1 }, goal: HOME });
    return distance(step.moment.position, HOME);
  };
  t.ok((await strayed(true)) < 0.2);
  t.ok((await strayed(false)) > 1);
});

t.test('a change of settings moves nothing', async (t) => {
  const loop = new LiveLoop();
  let before;
  for (let i = 0; i < 25; i++) before = (await loop.step(REQUEST)).moment;
  const after = (await loop.step({ ...REQUEST, tuning: { ...TUNING, beta: 0.2, l1: false } })).moment;
  t.ok(distance(before.position, HOME) > 1);
  t.ok(distance(after.position, before.position) < 0.4);
  t.ok(after.obstacles.every(({ position }, i) => distance(position, before.obstacles[i].position) < 0.2));
});
