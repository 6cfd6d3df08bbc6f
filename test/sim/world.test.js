import t from 'tap';
import { loadScenario } from '../../dist/io/scenario.js';
import { RandomStream } from '../../dist/math/random.js';
import { MovingObstacle } from '../../dist/sim/obstacle.js';
import { Plant } from '../../dist/sim/plant.js';
import { readScenario } from '../../dist/sim/setup.js';
import { circle, crossing, velocityNoise } from '../support/scenario.js';

const variance = (values, centre) => values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / values.length;
const near = (t, found, wanted, tolerance, what) =>
  t.ok(Math.abs(found - wanted) <= tolerance, `${what}: ${found} is within ${tolerance} of ${wanted}`);

/** The states after one second without input, in independent runs. */
function coast({ design, uncertainty, start }, runs) {
  const plant = new Plant(design, uncertainty, start, new RandomStream(0));
  const input = new Float64Array(2);
  return Array.from({ length: runs }, () => {
    plant.state.set(start);
    for (let step = 0; step * design.samplePeriod < 1 - 1e-9; step++) plant.step(step * design.samplePeriod, input);
    return [...plant.state];
  });
}

t.test('the true system follows the closed forms of its drift', async (t) => {
  const drift = [
    { type: 'linear', amplitude: [-2, 0], state: [0, 0, 1, 0] },
    { type: 'sin', amplitude: [0, 1], frequency: 3 },
    { type: 'constant', amplitude: [0, 0.25] },
  ];
  const [[x, y, vx, vy]] = coast(readScenario(crossing({ uncertainty: { drift, strength: 2 } })), 1);
  near(t, vx, Math.exp(-4), 1e-3, 'speed under drag');
  near(t, x, (1 - Math.exp(-4)) / 4, 1e-3, 'distance under drag');
  near(t, vy, (2 * (1 - Math.cos(3))) / 3 + 0.5, 2e-3, 'speed under a wave and a bias');
  near(t, y, 2 * (1 / 3 - Math.sin(3) / 9) + 0.25, 2e-3, 'distance under a wave and a bias');
});

t.test('the known and the unknown diffusion share one Brownian motion', async (t) => {
  const diffusion = {
    type: 'constant',
    amplitude: [
      [0.2, 0],
      [0, -0.3],
    ],
  };
  const options = { system: { noise: velocityNoise(0.3) }, controller: { samplePeriod: 0.01 } };
  const setup = readScenario(crossing({ ...options, uncertainty: { diffusion } }));
  const ends = coast(setup, 3000);
  near(
    t,
    variance(
      ends.map((state) => state[2]),
      1,
    ),
    0.25,
    0.02,
    'variance of the velocity',
  );
  near(
    t,
    variance(
      ends.map((state) => state[0]),
      1,
    ),
    0.25 / 3,
    0.007,
    'variance of the position',
  );
  near(
    t,
    variance(
      ends.map((state) => state[3]),
      0,
    ),
    0,
    1e-20,
    'variance where the two cancel',
  );
});

t.test('a diffusion that grows with the state gives geometric Brownian motion', async (t) => {
  const diffusion = { type: 'linear', amplitude: [0.5, 0], state: [0, 0, 1, 0] };
  const setup = readScenario(crossing({ controller: { samplePeriod: 0.01 }, uncertainty: { diffusion } }));
  const logs = coast(setup, 3000).map((state) => Math.log(state[2]));
  near(t, logs.reduce((sum, value) => sum + value) / logs.length, -0.125, 0.03, "Ito's correction");
  near(t, variance(logs, -0.125), 0.25, 0.02, 'variance of the logarithm');
});

t.test('the bounds that follow from the terms hold everywhere, and are not idle', async (t) => {
  const scenario = loadScenario('figure-eight');
  scenario.uncertainty.drift.push({ type: 'linear', amplitude: [0.1, -0.2], state: [1, 0, -2, 0] });
  const { drift, diffusion, bounds } = readScenario(scenario).uncertainty;
  t.same(
    [...bounds.growsWith.data],
    [1, 0, -2, 0].map((entry) => entry / Math.sqrt(5)),
  );
  const random = new RandomStream(1);
  for (const [sum, entries, size, growth] of [
    [drift, 2, bounds.drift, bounds.driftGrowth],
    [diffusion, 4, bounds.diffusion, bounds.diffusionGrowth],
  ]) {
    const value = new Float64Array(entries);
    let closest = 0;
    for (let trial = 0; trial < 20_000; trial++) {
      const state = Float64Array.from({ length: 4 }, () => random.between(-10, 10));
      sum.evaluate(random.between(0, 100), state, value);
      closest = Math.max(
        closest,
        Math.hypot(...value) / (size + (growth * Math.abs(state[0] - 2 * state[2])) / Math.sqrt(5)),
      );
    }
    t.ok(closest <= 1 && closest > 0.7, `the largest share of the bound is ${closest}`);
  }
});

t.test("an obstacle's samples and its true motion have the same law", async (t) => {
  const count = 4000;
  const moving = circle(0.5, [1, 2], { velocity: [2, 0], noise: [0.5, 0], positionNoise: [0.05, 0.2] });
  const risk = { beta: 0.1, radius: 0.02, samples: count };
  const create = (setup, seed) =>
    new MovingObstacle(setup.obstacles[0], setup, new RandomStream(seed, 'motion'), new RandomStream(seed, 'samples'));

  const sampled = create(readScenario(crossing({ obstacles: moving, planner: { risk } })), 0);
  sampled.predict();
  const lastStage = sampled.samplesAt(10);
  const setup = readScenario(crossing({ obstacles: moving }));
  const truths = Array.from({ length: count }, (_, seed) => {
    const obstacle = create(setup, seed);
    for (let step = 0; step < 10; step++) obstacle.advance();
    return obstacle.position;
  });

  for (const [what, points] of Object.entries({ samples: lastStage, truths })) {
    near(
      t,
      variance(
        points.map((point) => point[0]),
        2,
      ),
      10 * 0.025 ** 2 + 0.05 ** 2,
      6e-4,
      `${what} along x`,
    );
    near(
      t,
      variance(
        points.map((point) => point[1]),
        2,
      ),
      0.04,
      3e-3,
      `${what} along y`,
    );
  }
});
