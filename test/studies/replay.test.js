import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { createPlanner } from '../../dist/planner/create.js';
import { cross, robotOptions } from '../../dist/studies/replay/crossing.js';
import {
  createForecaster,
  drawPrecedents,
  findPrecedents,
  predict,
  predictionError,
  samplesAt,
  sight,
} from '../../dist/studies/replay/prediction.js';
import { createRouteDrawer } from '../../dist/studies/replay/route.js';
import { runReplay } from '../../dist/studies/replay/study.js';

const SETTINGS = {
  dt: 0.2,
  horizon: 12,
  beta: 0.1,
  samples: 20,
  radii: [0.02],
  walkerRadius: 0.25,
  robotRadius: 0.25,
  speed: 1,
  crossings: 4,
  seed: 1,
};

/** A walker who is at `path(time)`, recorded every 0.4 s. */
function trackOf(id, path, rows = 50, start = 0) {
  const times = Array.from({ length: rows }, (_, row) => start + 0.4 * row);
  return { id, times, points: times.map((time) => path(time - start)) };
}

const recordingOf = (tracks) => ({ name: 'street', frameRate: 25, tracks });
const near = (found, wanted) => found.every((value, i) => Math.abs(value - wanted[i]) < 1e-9);

/** Walkers along the y axis in both directions, between x = 9 and x = 11. */
const STREET = recordingOf(
  Array.from({ length: 20 }, (_, i) => {
    return trackOf(String(i), (time) => [9 + (i % 5) / 2, (i % 2 ? 1 : -1) * (time - 5)], 26, 2 * i);
  }),
);

async function crossOnce(kind, radius, walker, training) {
  const planner = await createPlanner(robotOptions(SETTINGS, radius));
  const precedents = drawPrecedents(findPrecedents(recordingOf(training), 3), SETTINGS.samples, new RandomStream(1));
  const route = { start: [0, -4], goal: [0, 4], startTime: 0, allowedTime: 20 };
  const crossing = cross(planner, kind, { route, tracks: [walker], precedents, settings: SETTINGS });
  planner.dispose();
  return crossing;
}

t.test('an error is measured along and across the heading, and carries over to another heading', async (t) => {
  // North at 1 m/s, and from 2 s on also west, which is to its left.
  const turning = sight(
    trackOf('a', (time) => [-0.5 * Math.max(time - 2, 0), time]),
    2,
  );
  t.ok(near(predictionError(turning, 1), [0, 0.5]));
  const eastward = sight(
    trackOf('b', (time) => [2 * time, 0]),
    2,
  );
  t.ok(near(predict(eastward, 1, predictionError(turning, 1)), [6, 0.5]));
});

t.test('a forecast gives the plan of its samples written out, and those are the errors turned', async (t) => {
  const turning = sight(
    trackOf('a', (time) => [-0.5 * Math.max(time - 2, 0), time]),
    2,
  );
  const seen = sight(
    trackOf('b', (time) => [2 - 0.6 * time, 0.8 * time]),
    1,
  );
  const forecast = createForecaster({ walking: [turning, seen] }, SETTINGS)(seen, 1);
  const samples = forecast.path.map((_, index) => samplesAt(forecast, index + 1));
  t.ok(near(samples[4][0], predict(seen, 1.2, [0, 0.6])), 'the sighting is 0.2 s old');

  const marginsOf = async (obstacle) => {
    const planner = await createPlanner(robotOptions(SETTINGS, 0.02));
    const obstacles = { shape: { type: 'circle', radius: 0.2 }, ...obstacle };
    const { margins } = planner.plan({ state: [-3, 0, 0, 0], reference: { goal: [-3, 1] }, obstacles });
    planner.dispose();
    return margins[0];
  };
  t.ok(near(await marginsOf(forecast), await marginsOf({ samples })));
});

t.test('a prediction knows nothing of the rows to come', async (t) => {
  const track = trackOf('a', (time) => [time, time > 2.1 ? 100 : 0]);
  t.ok(near(predict(sight(track, 2.39), 1, [0, 0]), [3, 0]));
  t.equal(sight(track, 0.3).gait, 'new');
});

t.test('routes cross the stream from either side, and end within the recording', async (t) => {
  const drawRoute = createRouteDrawer(STREET, 1);
  const routes = Array.from({ length: 30 }, (_, i) => drawRoute(new RandomStream(i)));
  const sides = routes.map(({ start, goal }) => `${start[0].toFixed(6)} to ${goal[0].toFixed(6)}`);
  t.strictSame([...new Set(sides)].sort(), ['12.500000 to 7.500000', '7.500000 to 12.500000']);
  t.ok(routes.every(({ startTime, allowedTime }) => startTime + allowedTime <= 48));
});

t.test('a collision between two planning instants is seen', async (t) => {
  const { steps } = await crossOnce(
    'blind',
    0,
    trackOf('far', () => [50, 0]),
    STREET.tracks,
  );
  const [before, after] = steps.slice(20, 22);
  const y = (before.position[1] + after.position[1]) / 2;
  const runner = trackOf('runner', (time) => [10 * (time - before.time - 0.1), y]);
  const { clearance } = await crossOnce('blind', 0, runner, STREET.tracks);
  t.ok(Math.abs(clearance + 0.5) < 0.01, `${clearance} m, though 0.5 m clear at both instants`);
});

t.test('a contact is unavoidable only where no input escapes', async (t) => {
  const { steps } = await crossOnce(
    'blind',
    0,
    trackOf('far', () => [50, 0]),
    STREET.tracks,
  );
  const { time, position } = steps[20];
  const appearing = (ahead, late = 0) => trackOf('a', () => [0, position[1] + ahead], 50, time + late);
  const outcomeOf = async (kind, walker) => {
    const { clearance, unavoidable } = await crossOnce(kind, 0.002, walker, [walker]);
    return [clearance < 0, unavoidable];
  };
  // From 1 m/s, the robot stops within 0.25 m, and touches at 0.5 m.
  t.same(await outcomeOf('mean', appearing(0.1, 0.1)), [true, true], 'on top of it, between two plans');
  t.same(await outcomeOf('mean', appearing(0.65)), [true, true], 'within its braking distance');
  t.same(await outcomeOf('blind', appearing(0.85)), [true, false], 'beyond it');
  t.same(await outcomeOf('mean', appearing(0.85)), [false, false]);
});

t.test('round a walker who stands in the way, the planners keep tau', async (t) => {
  const standing = trackOf('a', () => [0.1, 0]);
  const tau = (Math.SQRT2 * 0.05) / Math.sqrt(SETTINGS.beta);
  t.ok(Math.abs((await crossOnce('blind', 0, standing, [standing])).clearance + 0.4) < 1e-3);
  for (const kind of ['mean', 'robust']) {
    const { clearance, arrived } = await crossOnce(kind, 0.05, standing, [standing]);
    t.ok(arrived && Math.abs(clearance - tau) < 0.02, `${kind} keeps ${clearance} m`);
  }
});

t.test('the less predictable the training walkers, the wider the robust planner passes', async (t) => {
  const walker = trackOf('a', (time) => [time - 4.4, 0]);
  const weaving = trackOf('b', (time) => [time, 0.5 * Math.sin(1.5 * time)]);
  const calm = await crossOnce('robust', 0.02, walker, [walker]);
  const wary = await crossOnce('robust', 0.02, walker, [weaving]);
  t.ok(calm.clearance > 0 && wary.clearance > calm.clearance + 0.05, `${calm.clearance} and ${wary.clearance} m`);
});

t.test('a study repeats from its seed, and traces the closest crossing of the mean planner', async (t) => {
  const result = await runReplay(STREET, STREET, SETTINGS);
  t.strictSame(await runReplay(STREET, STREET, SETTINGS), result);
  t.notSame((await runReplay(STREET, STREET, { ...SETTINGS, seed: 2 })).rows, result.rows);
  t.strictSame(
    result.rows.map(({ planner, radius }) => `${planner} ${radius}`),
    ['blind 0', 'mean 0', 'mean 0.02', 'robust 0.02'],
  );
  t.equal(
    Math.min(...result.traces[0].steps.map(({ clearance }) => clearance ?? Infinity)),
    result.rows[1].clearanceLeast,
  );
});

t.test('recordings that cannot serve are refused', async (t) => {
  const brief = recordingOf([trackOf('a', (time) => [time, 0], 3)]);
  await t.rejects(runReplay(STREET, brief, SETTINGS), { name: 'InputError', found: 'only shorter tracks' });
  await t.rejects(runReplay(brief, STREET, SETTINGS), { name: 'InputError', found: 'no time for a crossing' });
  const millimetres = recordingOf([trackOf('a', (time) => [1000 * time, 0])]);
  await t.rejects(runReplay(millimetres, STREET, SETTINGS), { name: 'InputError', expected: /metres/ });
});
