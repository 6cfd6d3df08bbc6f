import t from 'tap';
import { RandomStream } from '../../dist/math/random.js';
import { obstacleRadius } from '../../dist/certificate/obstacle/obstacle-radius.js';
import { wasserstein } from '../../dist/certificate/obstacle/wasserstein.js';
import { assertClose } from '../support/close.js';

const random = new RandomStream(1);
const draw = (count, dimension, sigma = 1) =>
  Array.from({ length: count }, () => Array.from({ length: dimension }, () => sigma * random.normal()));

function cheapestByBruteForce(many, few, order, room = few.map(() => many.length / few.length)) {
  if (many.length === 0) return 0;
  const costs = few.map((sink, j) => {
    if (room[j] === 0) return Infinity;
    const cost = Math.hypot(...sink.map((entry, axis) => entry - many[0][axis])) ** (2 * order);
    return cost + cheapestByBruteForce(many.slice(1), few, order, room.with(j, room[j] - 1));
  });
  return Math.min(...costs);
}

/** On a line, the best transport keeps the order. */
function distanceOnLine(many, few) {
  const [first, second] = [many, few].map((points) => Float64Array.from(points.flat()).sort());
  const share = first.length / second.length;
  return Math.sqrt(first.reduce((sum, x, i) => sum + (x - second[Math.floor(i / share)]) ** 2, 0) / first.length);
}

t.test('the distance between two sets of points', async (t) => {
  t.test('is that of the best of all assignments', async (t) => {
    for (let trial = 0; trial < 24; trial++) {
      const [sinks, each] = [
        [6, 1],
        [4, 2],
        [3, 3],
      ][trial % 3];
      const [many, few, order] = [draw(sinks * each, 2), draw(sinks, 2), 1 + (trial % 2)];
      const exact = (cheapestByBruteForce(many, few, order) / many.length) ** (1 / (2 * order));
      assertClose(t, wasserstein(many, few, order), exact, 1e-12);
    }
  });

  t.test('keeps the order on a line, for sets that are solved whole and for sets that are halved', async (t) => {
    for (const count of [50, 301]) {
      const [many, few] = [draw(3 * count, 1), draw(count, 1)];
      assertClose(t, wasserstein(many, few, 1), distanceOnLine(many, few), 1e-12);
    }
  });

  t.test('survives a high order in small units', async (t) => {
    assertClose(t, wasserstein([[3e-20, 0]], [[0, 4e-20]], 10), 5e-20, 1e-32);
  });
});

t.test('for 40 samples in the plane with sigma = 0.5', async (t) => {
  const gaussian = { samples: 40, dimension: 2, sigma: 0.5, delta: 0.05 };

  t.test('concentration certifies 0.47', async (t) => {
    const { radius, certified } = obstacleRadius({ method: 'concentration', ...gaussian });
    assertClose(t, radius, 0.47, 0.01);
    t.ok(certified);
  });

  t.test('the simulated quantile is 0.33, and is called an estimate', async (t) => {
    const { radius, certified } = obstacleRadius({ method: 'quantile', ...gaussian, trials: 200 });
    assertClose(t, radius, 0.327, 0.015);
    t.notOk(certified);
  });

  t.test('the bootstrap comes close, and says that it guarantees nothing', async (t) => {
    const result = obstacleRadius({ method: 'bootstrap', data: draw(40, 2, 0.5) });
    assertClose(t, result.radius, 0.34, 0.06);
    t.match(result, { certified: false, statement: /guarantees nothing/ });
  });
});

t.test(
  'fresh samples pass the quantile about as often as delta says, and the certified radius less often',
  async (t) => {
    const gaussian = { samples: 10, dimension: 1, sigma: 2, delta: 0.2 };
    const law = draw(5000, 1, 2);
    const distances = Array.from({ length: 400 }, () => distanceOnLine(law, draw(10, 1, 2)));
    const passed = ({ radius }) => distances.filter((distance) => distance > radius).length / distances.length;
    assertClose(t, passed(obstacleRadius({ method: 'quantile', ...gaussian })), 0.2, 0.07);
    t.ok(passed(obstacleRadius({ method: 'concentration', ...gaussian })) < 0.05);
  },
);

t.test('one sample lies sqrt(|x|^2 + trace) from its Gaussian, which gives the quantile in closed form', async (t) => {
  const { radius } = obstacleRadius({ method: 'quantile', samples: 1, dimension: 3, sigma: [3, 3, 0], delta: 0.5 });
  assertClose(t, radius, 3 * Math.sqrt(2 * Math.LN2 + 2), 0.15);
});

t.test('an obstacle that is certain needs no radius', async (t) => {
  for (const method of ['concentration', 'quantile']) {
    t.equal(obstacleRadius({ method, samples: 2, dimension: 2, sigma: 0 }).radius, 0);
  }
});

t.test("the paper's lemma is offered as printed, with a warning", async (t) => {
  const lemma = { method: 'lemma', dimension: 6, delta: 0.1, c1: 0.1 * Math.E, c2: 0.125, alpha: 4 };
  assertClose(t, obstacleRadius({ ...lemma, samples: 64 }).radius, (1 / 8) ** (1 / 3), 1e-12);
  assertClose(t, obstacleRadius({ ...lemma, samples: 32, dimension: 2 }).radius, 1 / 2, 1e-12);
  assertClose(t, obstacleRadius({ ...lemma, samples: 2 }).radius, 2, 1e-12);
  t.match(obstacleRadius({ ...lemma, samples: 2 }), { certified: false, statement: /rules out Gaussians/ });
});

t.test('bad input names its field', async (t) => {
  const gaussian = { method: 'quantile', samples: 40, dimension: 2, sigma: 1 };
  const lemma = { method: 'lemma', samples: 40, dimension: 2, c1: 1, c2: 1, alpha: 3 };
  for (const [field, options] of [
    ['method', { ...gaussian, method: 'guess' }],
    ['sigma[1]', { ...gaussian, sigma: [1, -1] }],
    ['sigma', { ...gaussian, sigma: [1, 1, 1] }],
    ['delta', { ...gaussian, delta: 1 }],
    ['trials', { ...gaussian, trials: 10 }],
    ['trials', { ...gaussian, delta: 1e-9 }],
    ['data', { method: 'bootstrap', data: [[1, 2]] }],
    ['alpha', { ...lemma, alpha: 2 }],
    ['c1', { ...lemma, c1: 0.01 }],
  ]) {
    t.throws(() => obstacleRadius(options), { name: 'InputError', field });
  }
});
