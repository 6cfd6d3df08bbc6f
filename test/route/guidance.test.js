import t from 'tap';
import { createMap, createPlanner } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { cellRings } from '../support/plane.js';
import { range } from '../support/planning.js';
import { BASE, CAR, TRAP, WALKER, assertArrives, doorway, drive, gap, mass, omni, travel, wall } from './trips.js';

t.test('every kind of robot finds its way out of a U, at no more than the speed, and stops', async (t) => {
  const robots = { walker: [WALKER, 2], mass: [mass(), 4], drive: [drive(0.5, 0.3), 5], car: [CAR, 4] };
  for (const [name, [robot, states]] of Object.entries(robots)) {
    const start = range(states, (i) => (i === 0 ? 3 : 0));
    const trip = await travel(robot, start, { obstacles: TRAP, reference: { goal: [7, 0.1], speed: 1 } }, 22);
    assertArrives(t, trip, [7, 0.1], name);
    t.ok(trip.fastest > 0.9 && trip.fastest < 1.06, `${name} keeps to the speed`, { fastest: trip.fastest });
    const { route, routeStatus } = trip.plans[0];
    assertClose(t, [...route[0], ...route.at(-1)], [3, 0, 7, 0.1], 1e-6);
    t.equal(routeStatus, 'found');
  }
});

t.test('weak thrust brakes in time for a far goal, in space too, where the route is straight', async (t) => {
  for (const goal of [[30, 0], [20, 10, -20], [30]]) {
    const trip = await travel(
      mass(goal.length),
      range(2 * goal.length, () => 0),
      { reference: { goal, speed: 10 } },
      13,
    );
    assertArrives(t, trip, goal, `${goal.length} dimensions`);
    t.ok(Math.max(...trip.states.map((state) => Math.hypot(...state.slice(0, goal.length)))) < 30.05);
    t.equal(trip.last.routeStatus, goal.length === 2 ? 'found' : 'straight');
  }
});

t.test(
  'a long robot takes a door that its circle does not fit, whether it steers, swivels or never turns',
  async (t) => {
    const request = { obstacles: doorway(1.5, 0.65), reference: { goal: [7, -1], speed: 1 } };
    assertArrives(t, await travel(drive(1.6, 0.4), [1, -1, 2, 0, 0], request, 22), [7, -1], 'a drive');
    assertArrives(t, await travel(omni(2), [1, -1, 1.5], request, 18), [7, -1], 'a swivelling body');
    assertArrives(t, await travel(omni(undefined), [1, -1, 0], request, 18), [7, -1], 'a rigid body');
  },
);

t.test('waypoints are passed in order, also on a round trip', async (t) => {
  const waypoints = [
    [5, 0],
    [5, 3],
    [3, 0],
  ];
  for (const [robot, start] of [
    [mass(), [0, 0, 0, 0]],
    [drive(0.5, 0.3), [0, 0, 0, 0, 0]],
  ]) {
    const trip = await travel(
      robot,
      start,
      { obstacles: TRAP, reference: { goal: [0, 0], speed: 1.5, waypoints } },
      36,
    );
    const steps = waypoints.map((point) => trip.states.findIndex((state) => gap(state, point) < 0.2));
    t.ok(steps[0] > 0 && steps[0] < steps[1] && steps[1] < steps[2], 'in order', { steps });
    assertArrives(t, trip, [0, 0], 'the robot');
  }
});

t.test('a goal that is a state gives the heading to end with', async (t) => {
  for (const [robot, rest] of [
    [drive(0.5, 0.3), [0, 0]],
    [CAR, [0]],
  ]) {
    const { end } = await travel(robot, [0, 0, 0, ...rest], { reference: { goal: [2, 1, 3, ...rest], speed: 1 } }, 16);
    assertClose(t, [end[0], end[1], Math.sin((end[2] - 3) / 2)], [2, 1, 0], 0.06);
  }
});

t.test(
  'with no route, the robot comes as near as is safe and says what blocks it, and goes on when that opens',
  async (t) => {
    const reference = { goal: [2.6, 0], speed: 1.2 };
    const shut = [...TRAP, wall(1.7, 0, 0.2, 3, 'gate')];
    const trip = await travel(WALKER, [-2, 1], (time) => ({ reference, obstacles: time < 8 ? shut : TRAP }), 13);
    const margin = 0.2 + (0.008 * Math.SQRT2) / Math.sqrt(0.05);
    assertClose(t, trip.states[39], [1.6 - margin, 0], 0.05);
    t.match(trip.plans[39], { blockedBy: ['gate'], routeStatus: 'blocked', diagnosis: undefined });
    assertArrives(t, trip, reference.goal, 'the robot');
    const inside = await travel(
      mass(),
      [0, 0, 0, 0],
      { obstacles: [wall(4, 0, 2, 4)], reference: { goal: [4.6, 0], speed: 2 } },
      10,
    );
    assertClose(t, inside.end, [5 + margin, 0, 0, 0], 0.05);
    t.same(inside.last.blockedBy, [0]);
  },
);

t.test('a route is kept until a mark blocks it, and stays on its map and within the limits', async (t) => {
  const isDoor = (row) => (row >= 5 && row < 14) || (row >= 40 && row < 49);
  const options = {
    resolution: 0.1,
    origin: [0, 0, 0],
    cells: range(50, (row) => range(60, (column) => Number(column === 30 && !isDoor(row)))),
  };
  const map = createMap(options);
  const reference = { goal: [5, 1], speed: 1 };
  const requestAt = (time) => {
    if (time === 1) map.mark(range(9, (i) => [3.05, 0.55 + 0.1 * i]));
    return { map, reference };
  };
  const trip = await travel(mass(), [0.5, 1, 0, 0], requestAt, 14, cellRings(options));
  const highest = ({ route }) => Math.max(...route.map(([, y]) => y));
  t.ok(highest(trip.plans[4]) < 1.1 && highest(trip.plans[5]) > 4 && Math.max(...trip.states.map(([, y]) => y)) > 4);
  assertArrives(t, trip, reference.goal, 'the robot');
  const fenced = { ...mass(), options: { ...mass().options, stateLimits: { max: [null, 3, null, null] } } };
  t.match((await travel(fenced, [0.5, 1, 0, 0], { map, reference }, 0.2, [])).last, {
    routeStatus: 'blocked',
    blockedBy: ['map'],
  });
});

t.test('a bad speed or waypoint is refused, and the route is kept', async (t) => {
  const planner = await createPlanner({ ...BASE, ...WALKER.options });
  const plan = (reference) => planner.plan({ state: [0, 0], reference });
  const { route } = plan({ goal: [3, 0], speed: 1 });
  for (const speed of [0, -1, NaN, Infinity, '1'])
    t.throws(() => plan({ goal: [3, 0], speed }), { field: 'request.reference.speed' });
  t.throws(() => plan({ goal: [3, 0], waypoints: [[1, 1]] }), { field: 'request.reference.speed' });
  t.throws(
    () =>
      plan({
        goal: [3, 0],
        speed: 1,
        waypoints: [
          [1, 1],
          [2, NaN],
        ],
      }),
    { field: 'request.reference.waypoints[1][1]' },
  );
  t.throws(() => plan({ states: range(13, () => [0, 0]), speed: 1 }), { field: 'request.reference.goal' });
  t.same(plan({ goal: [3, 0], speed: 1, waypoints: [] }).route, route);
  t.equal(plan({ goal: [3, 0] }).route, undefined);
  assertClose(t, plan({ goal: [0, 0], speed: 1 }).inputs[0], [0, 0], 1e-9);
  planner.dispose();
});
