import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { isSurprising, toleranceRank, upperBound } from '../../dist/certificate/binomial.js';
import { calibrate, createPlanner } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';
import { PLANAR_MASS } from '../../dist/model/planar-mass.js';
import { drp, scratch } from '../support/cli.js';
import { assertClose } from '../support/close.js';

/** East at 1 m/s, and from 2 s on also north at `swerve`. */
function walker(swerve, id) {
  const times = Array.from({ length: 15 }, (_, row) => 0.4 * row);
  return { id, times, points: times.map((time) => [time, swerve * Math.max(0, time - 2)]) };
}
const walkers = (count) => Array.from({ length: count }, (_, i) => walker((i + 1) / 100));

t.test('the binomial bounds agree with tables and closed forms', async (t) => {
  const ranks = [58, 59, 148].map((count) => toleranceRank(count, 0.05, 0.05));
  t.same([...ranks, toleranceRank(1000, 0.01, 0.05)], [undefined, 59, 146, 996]);
  assertClose(t, [upperBound(0, 299, 0.05), upperBound(9, 10, 0.05)], [1 - 0.05 ** (1 / 299), 0.95 ** 0.1], 1e-12);
  t.equal(upperBound(7, 7, 0.05), 1);
  t.same([isSurprising(9, 10, 0.5, 0.011), isSurprising(9, 10, 0.5, 0.0105)], [true, false], '11 in 1,024');
});

t.test('the bound fails about as often as its confidence allows, and no more', async (t) => {
  const random = new RandomStream(1);
  let failures = 0;
  for (let trial = 0; trial < 1000; trial++) {
    const scores = Array.from({ length: 100 }, () => [random.uniform()]);
    if (calibrate({ scores, dt: 1, horizon: 1, risk: 0.1, confidence: 0.8 }).stages[0].clearance < 0.9) failures++;
  }
  // At most 6 of 100 above the 0.9 quantile has the probability 0.117.
  t.ok(failures > 85 && failures < 150, `${failures} of 1,000`);
});

t.test('a track is scored by its largest error, and the radius makes a planner keep that clearance', async (t) => {
  const { status, stages, warnings } = calibrate({ tracks: walkers(59), dt: 0.3, horizon: 3 });
  t.equal(status, 'calibrated');
  t.match(warnings, [/for the site/]);
  const clearances = stages.map(({ clearance }) => clearance);
  assertClose(t, clearances, [0.3 * 0.59, 0.6 * 0.59, 0.9 * 0.59], 1e-9);

  const risk = { beta: 0.05, radius: stages.map(({ radius }) => radius) };
  const planner = await createPlanner({ system: PLANAR_MASS, dt: 0.3, horizon: 3, cost: { Q: 1, R: 1 }, risk });
  const obstacles = { shape: { type: 'circle', radius: 1 }, position: [3, 0] };
  const { margins } = planner.plan({ state: [0, 0, 0, 0], reference: { goal: [0, 0] }, obstacles });
  planner.dispose();
  assertClose(
    t,
    margins[0],
    clearances.map((clearance) => 2 - clearance),
    1e-9,
  );
});

t.test('it says how many tracks are missing, and counts neither short ones nor pieces', async (t) => {
  const short = {
    times: [0, 0.4, 0.8],
    points: [
      [0, 0],
      [1, 0],
      [2, 0],
    ],
  };
  const tracks = [...walkers(56), walker(0, 'a'), walker(0, 'a'), short, short];
  const result = calibrate({ tracks, dt: 0.4, horizon: 2 });
  t.match(result, { status: 'too-few-tracks', missingTracks: 2, statement: /Record 2 more/ });
  t.match(result.stages, [
    { tracks: 59, rank: 59 },
    { tracks: 57, radius: null },
  ]);
});

t.test('bad input is refused by its field', async (t) => {
  const refused = (change, field) => t.throws(() => calibrate({ dt: 1, horizon: 1, ...change }), { field });
  refused({}, 'tracks');
  refused(
    {
      tracks: [
        {
          times: [1, 1],
          points: [
            [0, 0],
            [0, 0],
          ],
        },
      ],
    },
    'tracks[0].times[1]',
  );
  refused({ tracks: [{ times: [1], points: [] }] }, 'tracks[0].points');
  refused({ scores: [[NaN]] }, 'scores[0][0]');
  refused({ scores: [], risk: 1 }, 'risk');
});

t.test('drp calibrate', async (t) => {
  const fileOf = (tracks) =>
    tracks.flatMap(({ points }, id) => points.map(([x, y], row) => `${10 * row},${id},${x},${y}\n`)).join('');
  const cwd = scratch(t, { 'calm.csv': fileOf(walkers(60)), '<b>wild.csv': fileOf(walkers(90)) });

  t.match(drp(['calibrate', 'calm.csv', '--risk', '0.01'], { cwd }), { status: 1, stdout: /Record 239 more[^]*site/ });
  const checked = drp(['calibrate', 'calm.csv', '--check', '<b>wild.csv', '--json'], { cwd });
  t.match(JSON.parse(checked.stdout), {
    check: { stages: [{ tracks: 90, past: 30 }] },
    warnings: [/site/, /do not hold for <b>wild.csv/],
  });

  drp(['calibrate', 'calm.csv', '--check', '<b>wild.csv', '--check-scale', '30', '--out', 'out'], { cwd });
  const [json, page] = ['json', 'html'].map((type) => readFileSync(join(cwd, `out/calibration.${type}`), 'utf8'));
  for (const text of [json, page]) t.match(text, /wild.csv.* move at \d\d m\/s/);
  t.notMatch(page, '<b>wild');
});
