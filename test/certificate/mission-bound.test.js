import t from 'tap';
import { Certifier } from '../../dist/certificate/certifier.js';
import { kappa } from '../../dist/certificate/gaussian.js';
import { PeakResponse } from '../../dist/certificate/system/peak.js';
import { createController } from '../../dist/control/controller.js';
import { createPilot } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';
import { readDesign } from '../../dist/model/design.js';
import { discretize } from '../../dist/model/discretize.js';
import { ATTACKED, attackMission } from '../../dist/studies/certify/mission-attack.js';
import { assertClose } from '../support/close.js';
import { WITH_L1 } from '../support/designs.js';

const { l1 } = WITH_L1;
const POINT = { system: { A: 0, B: 1, position: 1 }, gain: -1, samplePeriod: 0.005 };
const PENDULUM = {
  system: {
    A: [
      [0, 1],
      [9, 0],
    ],
    B: [0, 2],
    noise: [
      [0.02, 0],
      [0, 0.1],
    ],
    position: [1, 0],
  },
  gain: [-12, -3],
  samplePeriod: 0.005,
  l1,
};
const SWINGING = {
  system: {
    A: [
      [-1, 30],
      [-30, -1],
    ],
    B: [1, 0.5],
    noise: [0.1, -0.3],
    position: [1, 1],
  },
  gain: [-20, 0],
  samplePeriod: 0.02,
  l1,
};

const times = ({ data, shape }, vector) =>
  Array.from({ length: shape[0] }, (_, i) => vector.reduce((sum, entry, j) => sum + data[i * shape[1] + j] * entry, 0));
const plus = (...vectors) => vectors[0].map((_, i) => vectors.reduce((sum, vector) => sum + vector[i], 0));

t.test('kappa solves its equation, and covers the peak of a Brownian motion', async (t) => {
  assertClose(t, [kappa(2, 0.01 / 800), kappa(2, 0.01 / 4000)], [5.4768, 5.782], 1e-4);
  const random = new RandomStream(1);
  let passed = 0;
  for (let run = 0; run < 4000; run++) {
    let [x, y, peak] = [0, 0, 0];
    for (let i = 0; i < 100; i++) peak = Math.max(peak, Math.hypot((x += random.normal()), (y += random.normal())));
    if (peak / 10 > kappa(2, 0.3)) passed++;
  }
  t.ok(passed > 80 && passed < 0.3 * 4000, `${passed} of 4,000`);
});

t.test("the gains bound the real controller's kernel, between its samples too", async (t) => {
  const [holds, parts] = [6, 20];
  for (const description of [SWINGING, PENDULUM]) {
    const design = readDesign(description);
    const { B, position } = design.system;
    const tick = design.samplePeriod / parts;
    const fine = discretize(design.system, tick);
    // kernel[s][t]: the position at tick t after a unit impulse along B at the start of tick s.
    const kernel = Array.from({ length: holds * parts }, (_, start) => {
      const controller = createController(description);
      let [state, input] = [[0, 0], [0]];
      return Array.from({ length: holds * parts }, (_, now) => {
        if (now % parts === 0) input = Array.from(controller.step(state, [0, 0]));
        state = plus(times(fine.A, plus(state, times(B, [now === start ? 1 : 0]))), times(fine.B, input));
        return times(position, state)[0];
      });
    });
    const peakOf = (size) => Math.max(...kernel.map((_, now) => size(kernel.slice(0, now + 1).map((row) => row[now]))));
    const integral = peakOf((row) => row.reduce((sum, entry) => sum + Math.abs(entry) * tick, 0));
    const variation = peakOf((row) => row.reduce((sum, entry, s) => sum + Math.abs(entry - (row[s + 1] ?? 0)), 0));
    const { drift, diffusion } = new PeakResponse(design, position, holds);
    // The sum takes the left end of each tick.
    t.ok(drift > 0.985 * integral && drift < 1.5 * integral, `drift: ${drift / integral}`);
    t.ok(diffusion > 0.9999 * variation && diffusion < 1.5 * variation, `diffusion: ${diffusion / variation}`);
  }
});

function attack(design, uncertainty, { obstacles = [], runs = 200, shrink = 1 } = {}) {
  const dt = 10 * design.samplePeriod;
  const certifier = new Certifier({
    planner: {
      system: design.system,
      dt,
      horizon: 1,
      cost: { Q: 1, R: 1 },
      inputLimits: { norm: 1 },
      risk: { beta: 0.05, radius: 1 },
    },
    design: readDesign(design),
    uncertainty,
    mission: { duration: ATTACKED.plans * dt, risk: ATTACKED.risk },
  });
  const radii = certifier.radii.bind(certifier);
  certifier.radii = (...args) => {
    const { system, obstacle } = radii(...args);
    return { system: shrink * system, obstacle: shrink * obstacle };
  };
  return attackMission({ certifier, design, obstacles, runs, seed: 1 });
}

t.test('a mission stays within its risk under attack', async (t) => {
  for (const [name, design, uncertainty, least] of [
    ['a mass under L1', WITH_L1, { drift: 3, diffusion: 0.2 }, 0.2],
    ['an unstable plant', PENDULUM, { drift: 1, diffusion: 0.1 }, 0.2],
    ['a plant that swings within a period', SWINGING, { drift: 1, diffusion: 0.1 }, 0.05],
    ['uncertainty that grows', PENDULUM, { drift: 5, driftGrowth: 1, diffusionGrowth: 0.1 }, 0.2],
  ]) {
    const { escapes, runs, robotShare } = attack(design, uncertainty);
    t.ok(escapes < runs / 4 && robotShare > least, `${name}: ${escapes} escapes, ${robotShare} of the distance`);
  }
  const { escapes, robotShare } = attack(
    { ...WITH_L1, l1: undefined, system: { ...WITH_L1.system, noise: undefined } },
    { drift: 3 },
    { runs: 1 },
  );
  t.ok(escapes === 0 && robotShare > 0.99, `a drift alone uses ${robotShare} of it`);
});

t.test('escapes can be counted, and a bound that is too small is caught', async (t) => {
  const law = { speed: 0, noise: Float64Array.of(1), positionNoise: Float64Array.of(0.1), sampleCount: 1 };
  for (const [name, uncertainty, obstacles] of [
    ['the robot', { drift: 0, diffusion: 1 }, []],
    ['obstacles', { drift: 0 }, [law, law, law]],
  ]) {
    const { escapes, holds } = attack(POINT, uncertainty, { obstacles, runs: 1500 });
    t.ok(holds && escapes > 0 && escapes < 1500 / 4, `${name}: ${escapes} of 1,500`);
    t.notOk(attack(POINT, uncertainty, { obstacles, shrink: 0.4 }).holds);
  }
});

t.test('a pilot that stands as near a wall as it may touches it, but more rarely than its risk', async (t) => {
  const [dt, holds, risk, drift, diffusion] = [0.05, 10, 0.8, 1, 1];
  const pilot = await createPilot({
    planner: {
      system: POINT.system,
      dt,
      horizon: 1,
      cost: { Q: 1, R: 1 },
      inputLimits: { norm: 1e-6 },
      risk: { beta: 0.05, radius: 1e-3 },
    },
    controller: { gain: POINT.gain, samplePeriod: POINT.samplePeriod, inputLimits: {} },
    uncertainty: { drift, diffusion },
    mission: { duration: dt, risk },
  });
  const obstacles = { shape: { type: 'polytope', A: [[-1]], b: [0] }, position: [0] };
  const planFrom = (place) => (pilot.reset(), pilot.plan({ state: [place], reference: { goal: [1] }, obstacles }));
  const nearest = -planFrom(-9).certificate.radii.clearance;
  t.notOk(planFrom(0.999 * nearest).certificate.holds);

  const random = new RandomStream(1);
  let contacts = 0;
  for (let run = 0; run < 2000; run++) {
    let [place, farthest] = [1.001 * nearest, -Infinity];
    if (!planFrom(place).certificate.holds) throw new Error('The plan should be safe.');
    for (let hold = 0; hold < holds; hold++) {
      place += (pilot.step([place])[0] + drift) * (dt / holds) + diffusion * Math.sqrt(dt / holds) * random.normal();
      farthest = Math.max(farthest, place);
    }
    if (farthest >= 0) contacts++;
  }
  pilot.dispose();
  t.ok(contacts > 0 && contacts < (risk / 4) * 2000, `${contacts} of 2,000`);
});
