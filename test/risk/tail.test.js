import t from 'tap';
import { readShape } from '../../dist/geometry/read.js';
import { RandomStream } from '../../dist/math/random.js';
import { Cloud } from '../../dist/risk/cloud.js';
import { Minorant } from '../../dist/risk/minorant.js';
import { Scatter } from '../../dist/risk/scatter.js';
import { loadStage } from '../../dist/risk/load-samples.js';
import { Tail } from '../../dist/risk/tail.js';
import { clearanceThreshold } from '../../dist/risk/threshold.js';
import { createSolver } from '../../dist/solvers/index.js';
import { assertClose } from '../support/close.js';
import { range } from '../support/planning.js';

t.test('the tail mean is the optimum of the epigraph linear program', async (t) => {
  const solver = await createSolver('highs');
  const random = new RandomStream(1);
  for (const [count, beta] of Object.entries({ 1: 0.3, 10: 0.05, 30: 0.07, 40: 0.05, 57: 0.9, 100: 0.07 })) {
    const n = Number(count);
    const values = Float64Array.from(range(n, () => Math.round(20 * random.normal()) / 10));
    const tail = new Tail();
    tail.open(beta, n);
    tail.offerAll(values, n);
    // Minimize eta + sum(v) / (beta N), with eta + v_s >= -value_s and v_s >= 0.
    const { objective } = solver.solve({
      variableCount: n + 1,
      rowCount: n,
      linear: [1, ...range(n, () => 1 / (beta * n))],
      rows: {
        starts: range(n + 1, (i) => 2 * i),
        columns: range(n).flatMap((i) => [0, i + 1]),
        values: range(2 * n, () => 1),
      },
      rowLower: values.map((value) => -value),
      rowUpper: range(n, () => Infinity),
      lower: [-Infinity, ...range(n, () => 0)],
    });
    assertClose(t, tail.mean(), -objective, 1e-9, `N = ${n}, beta = ${beta}`);
  }
  solver.dispose();
});

t.test("the paper's settings demand a clearance of 0.253 m", async (t) => {
  assertClose(t, clearanceThreshold(0.04, 0.05, 1, 1), 0.253, 1e-3);
});

t.test('the quick selections, the bound and the minorant agree with sorting every distance', async (t) => {
  const random = new RandomStream(2);
  const vector = (length, size) => Float64Array.from(range(length, () => size * random.normal()));
  const worst = { clearance: 0, bound: 0, minorant: 0 };
  let implied = 0;
  for (let trial = 0; trial < 300; trial++) {
    const [dimension, count, exponent] = [2 + random.index(2), 1 + random.index(60), [2, 3, 8][trial % 3]];
    const beta = random.between(0.01, trial % 4 < 2 ? 0.5 : 0.06);
    const cloud = new Cloud({ beta, exponent, dimension, robotRadius: 0.1 }, 1);
    const shape = trial % 2 ? { type: 'ball', radius: 0.5 } : { type: 'box', size: [1, 0.3, 2].slice(0, dimension) };
    cloud.shape = readShape(shape, 'shape', dimension);
    const scatter = new Scatter(1, dimension);
    scatter.prepare(count, new Float64Array(count * dimension));
    loadStage(scatter, 1, vector(count * dimension, 0.3), 0);
    if (count % 2 === 0) scatter.rank();
    cloud.place(scatter);
    const minorant = new Minorant(dimension);
    minorant.linearize(cloud, 1, vector(dimension, 1), 0, 0.25);
    for (const position of range(10, () => vector(dimension, 1.5))) {
      const sorted = range(count, (sample) => cloud.distance(1, sample, position, 0)).sort((a, b) => a - b);
      const terms = sorted.map((d, i) => Math.max(0, Math.min(1, beta * count - i)) * Math.max(0, d) ** exponent);
      const expected = (terms.reduce((sum, term) => sum + term) / (beta * count)) ** (1 / exponent);
      const clearance = cloud.clearance(1, position, 0);
      worst.clearance = Math.max(worst.clearance, Math.abs(Math.max(0, clearance) - expected));
      worst.bound = Math.max(worst.bound, cloud.meanDistance(1, position, 0) - cloud.spreads[0] - clearance);
      if (minorant.selectTail(position, 0).mean() < 0) continue;
      implied++;
      worst.minorant = Math.max(worst.minorant, 0.25 - expected);
    }
  }
  t.ok(implied > 300);
  assertClose(t, Object.values(worst), [0, 0, 0], 1e-12);
});
