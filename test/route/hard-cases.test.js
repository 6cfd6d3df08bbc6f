import t from 'tap';
import { createMap, createPlanner } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { boxRing, cellRings, edgesOf, place, toRing } from '../support/plane.js';
import { range } from '../support/planning.js';
import { BASE, CAR, TRAP, WALKER, assertArrives, doorway, drive, gap, mass, travel, wall } from './trips.js';

const ringsOf = (walls) => walls.map(({ shape, position }) => place(boxRing(...shape.size), position));
const withOptions = (robot, options) => ({ ...robot, options: { ...robot.options, ...options } });

t.test('a U traps no robot, whether it is one polygon or a union', async (t) => {
  // prettier-ignore
  const vertices = [[1.8, 1.5], [4.2, 1.5], [4.2, -1.5], [1.8, -1.5], [1.8, -1.1], [3.8, -1.1], [3.8, 1.1], [1.8, 1.1]];
  const shapes = TRAP.map(({ shape, position }) => ({ ...shape, position }));
  for (const shape of [
    { type: 'polygon', vertices },
    { type: 'union', shapes },
  ]) {
    const request = { obstacles: [{ shape, position: [0, 0] }], reference: { goal: [7, 0], speed: 1.5 } };
    assertArrives(t, await travel(drive(0.5, 0.3), [3, 0, 0, 0, 0], request, 15, ringsOf(TRAP)), [7, 0], shape.type);
  }
});

t.test('nor does a U that crawls', async (t) => {
  const requestAt = (time) => ({
    obstacles: TRAP.map((one) => ({
      ...one,
      position: [one.position[0], one.position[1] + 0.04 * time],
      velocity: [0, 0.04],
    })),
    reference: { goal: [7, 0], speed: 1 },
  });
  assertArrives(t, await travel(mass(), [3, 0, 0, 0], requestAt, 15), [7, 0], 'the robot');
});

t.test('the first bends of a route of kilometres keep off the walls', async (t) => {
  const planner = await createPlanner({ ...BASE, ...mass().options });
  const { route } = planner.plan({ state: [3, 0, 0, 0], obstacles: TRAP, reference: { goal: [2000, 0], speed: 9 } });
  const points = edgesOf(route)
    .slice(0, -1)
    .flatMap(([a, b]) => range(50, (i) => a.map((x, axis) => x + ((b[axis] - x) * i) / 50)));
  t.ok(Math.min(...points.flatMap((point) => ringsOf(TRAP).map((ring) => toRing(point, ring)))) > 0.2);
  assertClose(t, route.at(-1), [2000, 0], 1e-9);
  planner.dispose();
});

t.test('plans that end at rest keep to the speed, also where the robot may not reverse', async (t) => {
  const robot = withOptions(drive(0.5, 0.3), {
    endAtRest: true,
    cost: { Q: [100, 100, 0, 0, 0], R: 0.1 },
    inputLimits: { min: [-5, -6], max: [5, 6] },
    stateLimits: { min: [null, null, null, 0, -3], max: [null, null, null, 3, 3] },
  });
  const trip = await travel(robot, [0, 0, 2.8, 0, 0], { reference: { goal: [3, -7], speed: 3 } }, 7);
  assertArrives(t, trip, [3, -7], 'the drive');
  t.notOk(trip.plans.some(({ diagnosis }) => diagnosis));
  const weak = withOptions(mass(), { endAtRest: true, inputLimits: { norm: 0.6 } });
  const { fastest } = await travel(weak, [0, 0, 0, 0], { reference: { goal: [9, 0], speed: 0.5 } }, 8);
  assertClose(t, [fastest], [0.5], 0.02);
});

t.test('a car gets out of a tight place, and stops before a door that is too narrow', async (t) => {
  const street = [wall(-1.1, 0, 0.8, 0.4), wall(1.1, 0, 0.8, 0.4), wall(0, -0.5, 8, 0.2)];
  const parked = await travel(CAR, [0, 0, 0, 0], { obstacles: street, reference: { goal: [3, 1], speed: 1 } }, 20);
  assertArrives(t, parked, [3, 1], 'the car');
  const fenced = withOptions(CAR, { stateLimits: { min: [null, -5, null, null], max: [null, 5, null, null] } });
  const request = { obstacles: doorway(0, 0.42), reference: { goal: [6, 0], speed: 1 } };
  const { end, leastGap, last } = await travel(fenced, [0, 1, 0, 0], request, 12);
  t.ok(gap(end, [3.4, 0]) < 0.4 && Math.abs(end[3]) < 0.01 && leastGap > 0, 'it rests there', { end });
  t.equal(last.routeStatus, 'blocked');
  t.ok(last.blockedBy.length > 0);
});

t.test('a gate that shuts whenever the robot comes near is given up for the long way', async (t) => {
  const walls = [wall(4, 2.5, 0.2, 4), wall(4, -2.5, 0.2, 4)];
  const requestAt = (_, state) => ({
    obstacles: gap(state, [4, 0]) < 1.5 ? [...walls, wall(4, 0, 0.2, 1)] : walls,
    reference: { goal: [6, 0], speed: 1 },
  });
  assertArrives(t, await travel(WALKER, [0, 0], requestAt, 30), [6, 0], 'the robot');
});

t.test('a walker who comes down the route is passed', async (t) => {
  const walkerAt = (time) => [8 - 0.7 * time, 0];
  const requestAt = (time) => ({
    obstacles: [{ shape: { type: 'circle', radius: 0.3 }, position: walkerAt(time), velocity: [-0.7, 0], noise: 0.05 }],
    reference: { goal: [8, 0], speed: 1 },
  });
  const trip = await travel(mass(), [0, 0, 0, 0], requestAt, 12, []);
  assertArrives(t, trip, [8, 0], 'the robot');
  t.ok(Math.min(...trip.states.map((state, step) => gap(state, walkerAt(step * BASE.dt)))) > 0.5);
});

t.test('waypoints may repeat or lie at the start, and one in a wall is passed as near as is safe', async (t) => {
  // prettier-ignore
  const waypoints = [[0, 0], [1, 2], [1, 2], [4.1, 0], [7, 2]];
  const trip = await travel(
    mass(),
    [0, 0, 0, 0],
    { obstacles: TRAP, reference: { goal: [7, 2], speed: 2, waypoints } },
    16,
  );
  assertArrives(t, trip, [7, 2], 'the robot');
  t.ok(trip.states.some((state) => gap(state, [4.1, 0]) < 0.45));
  t.match(trip.plans[0], { routeStatus: 'blocked', blockedBy: [0] });
  t.equal(trip.last.routeStatus, 'found');
});

t.test('with a lidar and no map, the robot finds out of a U that it has not seen', async (t) => {
  const rings = ringsOf(TRAP);
  const ray = ([x, y], bearing) => {
    let [end, length] = [[x, y], 0];
    for (let step = Infinity; step > 1e-3 && length < 2;) {
      step = Math.min(2 - length, ...rings.map((ring) => toRing(end, ring)));
      length += step;
      end = [x + length * Math.cos(bearing), y + length * Math.sin(bearing)];
    }
    return { end, isHit: length < 2 - 1e-3 };
  };
  const map = createMap({ resolution: 0.1 });
  const requestAt = (_, state) => {
    const rays = range(150, (i) => ray(state, (2 * Math.PI * i) / 150));
    map.scan(state, ...[true, false].map((kind) => rays.filter(({ isHit }) => isHit === kind).map(({ end }) => end)));
    return { map, reference: { goal: [6, 0], speed: 1.2 } };
  };
  assertArrives(t, await travel(WALKER, [0, 0], requestAt, 24, rings), [6, 0], 'the robot');
});

t.test('a cell that is marked on the plan is kept clear of by the very next one', async (t) => {
  const options = { resolution: 0.1, origin: [-1, -2, 0.3], cells: range(40, () => range(80, () => 0)) };
  const map = createMap(options);
  const planner = await createPlanner({ ...BASE, ...mass().options });
  const request = { state: [0, 0, 1, 0], map, reference: { goal: [5, 0], speed: 1 } };
  map.mark([planner.plan(request).states[6].slice(0, 2)]);
  const [cell] = cellRings(map.toJSON());
  const { states, diagnosis } = planner.plan(request);
  t.equal(diagnosis, undefined);
  t.ok(Math.min(...states.map((state) => toRing(state, cell))) > 0.25);
  planner.dispose();
});
