import t from 'tap';
import { readUncertaintyBounds } from '../../dist/certificate/system/uncertainty-bounds.js';
import { systemRadius } from '../../dist/certificate/system/system-radius.js';
import { measureDistance } from '../../dist/studies/certify/coupling.js';
import { drp, scratch } from '../support/cli.js';
import { assertClose } from '../support/close.js';
import { MASS_SCENARIO, WITH_L1 } from '../support/designs.js';

const { l1 } = WITH_L1;

function certify(t, change, ...flags) {
  const cwd = scratch(t, { 'scenario.json': JSON.stringify({ ...MASS_SCENARIO, ...change }) });
  return drp(['certify', 'scenario.json', '--flights', '0', ...flags], { cwd });
}

t.test('drp certify', async (t) => {
  t.test('finds the bound above the worst case on the mass, and within 1.5 times of it', async (t) => {
    const { status, stdout } = certify(t, {}, '--validate', '--json');
    const { validation, stages, attack } = JSON.parse(stdout);
    t.equal(status, 0);
    t.equal(validation.length, 8);
    t.match(attack, { runs: 500, holds: true });
    for (const { method, time, bound, measured, holds } of validation) {
      t.ok(holds && measured < bound && bound < 1.5 * measured, `${method} at ${time} s: ${bound / measured}`);
    }
    assertClose(t, [stages[24].systemRadius, stages[24].systemRadiusWithoutL1], [0.0406, 0.1622], 1e-4);
  });

  t.test('says which radius is which, what it guarantees and what it assumes', async (t) => {
    const { stdout } = certify(t, {});
    t.match(stdout, /radius is certified.*at any moment before the next plan is at most 5%/);
    t.match(stdout, /drift of at most 3 and a diffusion of at most 0.2/);
    t.match(stdout, /tuned, not certified/);
    t.notMatch(stdout, /Warning/);
  });

  t.test('bounds a whole mission, and how often a plan is not safe', async (t) => {
    const calm = certify(t, { duration: 0.1 }, '--risk', '0.001', '--flights', '59').stdout;
    t.match(calm, /any obstacle at any moment of its 0.1 s.*at most 0.1%/);
    t.match(calm, /0 had a plan that was not safe, so at most 4.96%[^]*0 had a contact.*at most 5.06%/);

    const obstacles = { shape: { type: 'circle', radius: 0.3 }, position: [0.1, 0] };
    const doomed = certify(t, { obstacles, mission: { duration: 0.05, risk: 0.2 } }, '--flights', '3', '--json');
    const flights = { contacts: 3, unsafe: 3, totalRisk: 1 };
    t.match(JSON.parse(doomed.stdout).mission, { risk: 0.2, plans: 3, flights });
  });

  t.test('leaves out a mission that it cannot bound, unless it was asked for', async (t) => {
    const unlimited = { planner: { ...MASS_SCENARIO.planner, inputLimits: undefined } };
    t.match(certify(t, unlimited), { status: 0, stdout: /No whole mission can be certified/ });
    t.match(certify(t, unlimited, '--risk', '0.1'), { status: 2, stderr: /planner\.inputLimits/ });
  });

  t.test('warns of a tuned radius that is small for the spread', async (t) => {
    const obstacles = { shape: { type: 'circle', radius: 1 }, position: [9, 0], positionNoise: 1 };
    t.match(certify(t, { obstacles }).stdout, /Warning: The tuned radius can miss beta/);
  });

  t.test('refuses what the planner would refuse', async (t) => {
    const { status, stderr } = certify(t, { planner: { ...MASS_SCENARIO.planner, risk: { beta: 0.05, radius: 0 } } });
    t.equal(status, 2);
    t.match(stderr, /planner\.risk\.radius/);
  });
});

t.test('the system radius stays above the worst case', async (t) => {
  const pendulum = {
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
  };
  const coupled = {
    A: [
      [-1, 5, 0],
      [-5, -1, 1],
      [0, 0, -2],
    ],
    B: [
      [1, 0],
      [0, 0],
      [0.5, 3],
    ],
    noise: [0.1, 0, 0.2],
    position: [
      [2, 0, 0],
      [0, 1, 1],
    ],
  };
  const unstable = { system: pendulum, gain: [-12, -3], samplePeriod: 0.005, l1 };
  const turning = {
    system: coupled,
    gain: [
      [-2, 0, 0],
      [0, 0, -1],
    ],
    samplePeriod: 0.02,
    l1: { ...l1, predictorGain: 0 },
  };

  for (const [name, design, uncertainty, order] of [
    ['on an unstable plant', unstable, { drift: 1, diffusion: 0.1 }, 1],
    ['at a higher order', unstable, { drift: 0.2, diffusion: 0.5 }, 3],
    ['with coupled axes and a slow controller', turning, { drift: 1, diffusion: 0.1 }, 1],
    ['with a drift that grows', unstable, { drift: 0.5, driftGrowth: 1 }, 1],
    ['with a diffusion that grows, without L1', { ...turning, l1: undefined }, { drift: 1, diffusionGrowth: 0.2 }, 2],
  ]) {
    t.test(name, async (t) => {
      const bounds = readUncertaintyBounds(uncertainty, '', design.system.A.length);
      const [bound] = systemRadius({ ...design, uncertainty, order, nominalSize: 1 }, 100 * design.samplePeriod);
      const { measured } = measureDistance({ design, bounds, nominalSize: 1, order, steps: 100, pairs: 300, seed: 1 });
      t.ok(measured < bound && bound < 3 * measured, `by ${bound / measured} times`);
    });
  }

  t.test('and meets it when there is a drift alone', async (t) => {
    const design = { ...WITH_L1, system: { ...WITH_L1.system, noise: undefined } };
    const bounds = readUncertaintyBounds({ drift: 3 }, '', 4);
    const { measured } = measureDistance({ design, bounds, nominalSize: 0, order: 1, steps: 1000, pairs: 2, seed: 1 });
    assertClose(t, systemRadius({ ...design, uncertainty: { drift: 3 } }, 1)[0] / measured, 1 + 1e-4, 1e-4);
  });
});
