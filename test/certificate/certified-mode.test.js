import t from 'tap';
import { createController } from '../../dist/control/controller.js';
import { RandomStream } from '../../dist/math/random.js';
import { createPlanner } from '../../dist/planner/create.js';
import { wasserstein } from '../../dist/certificate/obstacle/wasserstein.js';
import { claimsOf } from '../../dist/sim/claims.js';
import { Certifier } from '../../dist/certificate/certifier.js';
import { certify } from '../../dist/studies/certify/certificate.js';
import { MovingObstacle } from '../../dist/sim/obstacle.js';
import { Plant } from '../../dist/sim/plant.js';
import { certifierOptions, readScenario } from '../../dist/sim/setup.js';
import { simulate } from '../../dist/sim/simulate.js';
import { assertClose } from '../support/close.js';
import { MASS_SCENARIO } from '../support/designs.js';

const CIRCLE = { type: 'circle', radius: 0.3 };
const WINDY = {
  drift: { type: 'constant', amplitude: [3, 0] },
  diffusion: {
    type: 'constant',
    amplitude: [
      [0.2, 0],
      [0, 0],
    ],
  },
};

function scenarioWith({ planner, controller, ...rest }) {
  return {
    ...MASS_SCENARIO,
    ...rest,
    planner: { ...MASS_SCENARIO.planner, ...planner },
    controller: { ...MASS_SCENARIO.controller, ...controller },
  };
}

/** The 2p-norm of the largest distance, within one planning period, from the position at its end. */
function measureWander(setup, exponent) {
  const rest = new Float64Array(setup.system.stateCount);
  const controller = createController(setup.controller);
  let moment = 0;
  for (let run = 0; run < 500; run++) {
    const plant = new Plant(setup.design, setup.uncertainty, rest, new RandomStream(run));
    const path = [[0, 0]];
    controller.reset();
    for (let hold = 0; hold < setup.holds; hold++) {
      plant.step(0, controller.step(plant.state, rest));
      path.push([plant.state[0], plant.state[1]]);
    }
    const [x, y] = path.at(-1);
    moment += Math.max(...path.map((point) => Math.hypot(point[0] - x, point[1] - y))) ** exponent / 500;
  }
  return moment ** (1 / exponent);
}

t.test('the parts of a certified radius', async (t) => {
  t.test('travel is the way that the robot and the fastest obstacle can go in one period', async (t) => {
    const obstacles = [
      [0, 1],
      [-1.2, 1.6],
    ].map((velocity) => ({ shape: CIRCLE, position: [5, 5], velocity }));
    const scenario = scenarioWith({ obstacles, start: [1e6, 0, 3, 4], planner: { inputLimits: { norm: 10 } } });
    assertClose(t, certify(readScenario(scenario)).motion.travel, (5 + 2) * 0.02 + (10 * 0.02 ** 2) / 2, 1e-12);
  });

  t.test('wander covers the random motion, whether the noise acts on the velocity or on the position', async (t) => {
    const unit = [
      [1, 0],
      [0, 1],
    ];
    const direct = {
      system: {
        A: [
          [0, 0],
          [0, 0],
        ],
        B: unit,
        noise: [
          [0.3, 0],
          [0, 0],
        ],
        position: unit,
      },
      planner: { cost: { Q: 1, R: 1 } },
      controller: {
        gain: [
          [-5, 0],
          [0, -5],
        ],
      },
    };
    for (const change of [{}, direct]) {
      const setup = readScenario(scenarioWith({ ...change, uncertainty: WINDY }));
      const ratio = certify(setup).motion.wander / measureWander(setup, 6);
      t.ok(ratio > 1 && ratio < 5, `by ${ratio} times`);
    }
  });

  t.test('rho_z covers the distance of the paired samples from their law', async (t) => {
    const obstacles = { shape: CIRCLE, position: [0, 0], noise: 0.2, positionNoise: 0.015 };
    const setup = readScenario(scenarioWith({ obstacles }));
    const certifier = new Certifier(certifierOptions(setup));
    const { obstacleRadius } = certify(setup).stages[24];
    const lastStage = async (seed, samples) => {
      const planner = await createPlanner({ ...certifier.planner, seed });
      const robot = planner.positionSamples(samples)[24];
      planner.dispose();
      const obstacle = new MovingObstacle(setup.obstacles[0], { ...setup, samples }, undefined, new RandomStream(seed));
      obstacle.predict();
      return obstacle.samplesAt(25).map((sample, i) => robot[i].map((entry, axis) => entry - sample[axis]));
    };
    const law = await lastStage(0, 1000);
    for (let seed = 1; seed <= 10; seed++) {
      const ratio = obstacleRadius / wasserstein(law, await lastStage(seed, 40), 1);
      t.ok(ratio > 1 && ratio < 2.2, `by ${ratio} times`);
    }
  });

  t.test("the radius follows L1's state and keeps none of its own", async (t) => {
    const setup = readScenario(MASS_SCENARIO);
    const certifier = new Certifier(certifierOptions(setup));
    const controller = createController(setup.controller);
    const radius = () => certifier.radii(setup.start, [], controller.adaptiveState(setup.start)).radius;
    const fresh = radius();
    controller.step([0, 0, 0.1, 0], setup.start);
    t.ok(radius() > fresh);
    controller.reset();
    t.equal(radius(), fresh);
  });
});

t.test('a robot that the wind pushes at a wall', async (t) => {
  const scenario = scenarioWith({
    duration: 6,
    start: [0, 0, 0, 0],
    uncertainty: WINDY,
    reference: { type: 'goal', position: [3, 0] },
    obstacles: { shape: { type: 'polytope', A: [[-1, 0]], b: [0] }, position: [1.5, 0] },
    planner: { dt: 0.1, horizon: 6, risk: { beta: 0.2, radius: 1e-4 } },
    controller: { samplePeriod: 0.005, l1: { bandwidth: 3, predictorGain: 100 } },
  });

  t.test('hits it under a radius that was tuned too small, though every plan is verified', async (t) => {
    const planner = { ...scenario.planner, inputLimits: { norm: 100 }, betweenStages: 'ignore' };
    const result = await simulate({ ...scenario, planner });
    t.match(result, { radius: 'tuned', relaxedSteps: 0 });
    t.ok(result.collisions > 0);
  });

  t.test('stays clear under the certified radius', async (t) => {
    for (let seed = 1; seed <= 5; seed++) {
      const result = await simulate(scenario, { method: 'certified', seed });
      t.match(result, { radius: 'certified', collisions: 0, relaxedSteps: 0 });
      t.ok(result.clearance > 0 && result.clearance < 0.5, `by ${result.clearance} m`);
    }
  });

  t.test('and on a mission, with no assumption seen to fail', async (t) => {
    const result = await simulate({ ...scenario, mission: { duration: 6, risk: 0.01 } }, { method: 'certified' });
    t.match(result, { collisions: 0, brokenAssumptions: { length: 0 } });
    t.ok(result.clearance < 0.7, `by ${result.clearance} m`);
  });
});

t.test('a run names the assumptions that it broke', async (t) => {
  const brokenBy = async (change) =>
    (await simulate(scenarioWith({ duration: 0.1, ...change }), { method: 'certified' })).brokenAssumptions;
  t.same(await brokenBy({ uncertainty: WINDY }), []);
  t.match(await brokenBy({ uncertainty: WINDY, controller: { inputLimits: { norm: 1 } } }), [/saturated/]);
  t.match(await brokenBy({ uncertainty: { ...WINDY, bounds: { drift: 2, diffusion: 1 } } }), [/past its stated/]);
  t.match(await brokenBy({ obstacles: { shape: CIRCLE, position: [0.1, 0] } }), [/5 relaxed or failed plans/]);
  t.match(await brokenBy({ controller: { tracking: 'hold' } }), [/held between plans/]);
});

t.test('the claim shrinks to what can be shown', async (t) => {
  const unlimited = { planner: { inputLimits: undefined } };
  const guaranteeFor = (change) => claimsOf(readScenario(scenarioWith(change)), 'certified').guarantee;
  t.match(guaranteeFor(unlimited), /not in between/);
  t.match(guaranteeFor({ controller: { tracking: 'hold' } }), /^Nothing is guaranteed/);
  const growing = { ...unlimited, uncertainty: { drift: { type: 'linear', amplitude: [1, 0], state: [0, 0, -1, 0] } } };
  t.throws(() => certify(readScenario(scenarioWith(growing))), { field: 'planner.inputLimits' });
});
