import t from 'tap';
import { Certifier } from '../../dist/certificate/certifier.js';
import { checkCertifiable } from '../../dist/certificate/options.js';
import { createErrors, createMap, createPlanner, systemRadius } from '../../dist/index.js';
import { readDesign } from '../../dist/model/design.js';
import { assertClose } from '../support/close.js';
import { MASS_SCENARIO, WITH_L1 } from '../support/designs.js';

const CIRCLE = { type: 'circle', radius: 0.3 };
const MISSION = { duration: 0.06, risk: 0.01 };
const AT_REST = { state: [0, 0, 0, 0], reference: { goal: [0, 0] } };

function certifierFor({ design = WITH_L1, planner, uncertainty, mission } = {}) {
  return new Certifier({
    planner: { ...MASS_SCENARIO.planner, horizon: 8, system: design.system, ...planner },
    design: readDesign(design),
    uncertainty: { drift: 3, diffusion: 0.2, ...uncertainty },
    mission,
  });
}

/** What each of the requests, one after another, was seen to break. */
async function brokenBy(options, ...requests) {
  const certifier = certifierFor(options);
  const planner = await createPlanner(certifier.planner);
  const certificates = requests.map((request) => {
    const prepared = certifier.prepare({ ...AT_REST, ...request });
    return certifier.certify(prepared, planner.plan(prepared.request));
  });
  planner.dispose();
  for (const { holds, guarantee, broken } of certificates) {
    if (holds !== (broken.length === 0) || holds === /^Nothing/.test(guarantee)) throw new Error(guarantee);
  }
  return certificates.map(({ broken }) => broken.join(' '));
}

t.test('a certificate is void for what the certifier can see to be wrong', async (t) => {
  const at = (x, rest) => ({ obstacles: { shape: CIRCLE, position: [x, 0], noise: 0.1, ...rest } });
  const sampled = (...places) => ({ obstacles: { shape: CIRCLE, samples: Array(8).fill(places.map((x) => [x, 0])) } });
  const stated = { uncertainty: { obstacles: { speed: 1, noise: 0.1 } } };
  t.same(await brokenBy({}, at(3), at(3.005)), ['', '']);
  t.match(await brokenBy({}, at(3), at(3.1), at(3.1)), [/^$/, /obstacle was further/, /^$/]);
  t.match(await brokenBy({}, {}, { state: [0.05, 0, 0, 0] }), [/^$/, /robot was further/]);
  t.match(await brokenBy({}, at(0.2)), [/relaxed or failed/]);
  t.match(await brokenBy({}, { disturbance: [0, 0, 0, 0] }, { disturbance: [0, 0, 1, 0] }), [/^$/, /disturbance/]);
  t.match(await brokenBy({}, { map: createMap({ resolution: 1, origin: [5, 5], cells: [[1]] }) }), [/has a map/]);
  t.match(await brokenBy({ planner: { footprint: { shape: { type: 'box', size: [1, 1] }, heading: 2 } } }, {}), [
    /footprint/,
  ]);
  t.match(await brokenBy({}, sampled(3, 3.001)), [/does not state their law/]);
  t.match(await brokenBy(stated, sampled(3, 3.001), sampled(3.02, 3.02), sampled(3.2, 3.2)), [/^$/, /^$/, /further/]);
  t.match(await brokenBy(stated, sampled(3, 3.5)), [/spread or move more/]);
});

t.test('a mission ends with its duration, and stays void once an assumption has failed', async (t) => {
  t.match(await brokenBy({ mission: MISSION }, {}, {}, {}, {}), [/^$/, /^$/, /^$/, /duration has passed/]);
  const inside = { obstacles: { shape: CIRCLE, position: [0.2, 0] } };
  t.match(await brokenBy({ mission: MISSION }, inside, {}), [/relaxed/, /relaxed/]);
});

t.test(
  "the radius of a request can widen the certified one, and an obstacle's own risk is certified too",
  async (t) => {
    const certifier = certifierFor();
    const obstacle = { shape: CIRCLE, position: [3, 0], noise: 0.5 };
    const { radii, request } = certifier.prepare({ ...AT_REST, obstacles: obstacle, radius: 1e-9 });
    t.equal(request.radius[0], radii.radius);
    t.equal(certifier.prepare({ ...AT_REST, radius: 7 }).request.radius[0], 7);

    const wall = { shape: CIRCLE, position: [3, 0] };
    const obstacles = [
      wall,
      { ...wall, radius: 1e-9 },
      { ...wall, beta: 0.05 / 64 },
      { ...wall, beta: 0.9, radius: 1e-9 },
    ];
    for (const mission of [undefined, MISSION]) {
      const own = certifierFor({ mission });
      const planner = await createPlanner(own.planner);
      const prepared = own.prepare({ ...AT_REST, obstacles });
      const kept = planner.plan(prepared.request).margins.map(([margin]) => 2.7 - margin);
      planner.dispose();
      // At order 3, a risk 64 times smaller doubles the random part. A mission's risk is not beta.
      const { clearance, travel } = prepared.radii;
      const factors = mission ? [1, 1, 1, 1] : [1, 1, 2, 18 ** (-1 / 6)];
      const wanted = factors.map((factor) => factor * (clearance - travel) + travel);
      // The robot's own samples spread by a third of a millimetre.
      assertClose(t, kept, wanted, mission ? 1e-9 : 1e-3);
    }
  },
);

t.test('a forecast is certified as its samples are, and on a mission stands for its mean', async (t) => {
  const errors = Array(8).fill([
    [0.003, 0],
    [0.001, 0],
  ]);
  const path = Array(8).fill([0, 3]);
  const samples = Array(8).fill([
    [0, 3.003],
    [0, 3.001],
  ]);
  const certifier = certifierFor({ mission: MISSION, uncertainty: { obstacles: { speed: 0, noise: 0.1 } } });
  const [forecast, written] = [{ path, errors: createErrors(errors), heading: Math.PI / 2 }, { samples }].map((form) =>
    certifier.prepare({ ...AT_REST, obstacles: { shape: CIRCLE, ...form } }),
  );
  t.same(forecast.radii, written.radii);
  assertClose(t, Array.from(forecast.request.obstacles[0].samples.subarray(0, 2)), [0, 3.002], 1e-12);
});

t.test('models', async (t) => {
  const lift = {
    A: [
      [0, 1],
      [0, 0],
    ],
    B: [0, 1],
    position: [1, 0],
  };
  const falling = (system, gain) => ({ ...WITH_L1, system, gain });
  const radiiOf = (design, state, mission) =>
    certifierFor({ design, planner: { cost: { Q: 1, R: 1 } }, mission }).radii(Float64Array.from(state), []);

  t.test('gravity adds to the travel, as an offset and as a constant state alike', async (t) => {
    const withState = {
      A: [
        [0, 1, 0],
        [0, 0, -1],
        [0, 0, 0],
      ],
      B: [0, 1, 0],
      position: [1, 0, 0],
    };
    for (const mission of [undefined, MISSION]) {
      const offset = radiiOf(falling({ ...lift, offset: [0, -9.81] }, [-9, -6]), [0, -2], mission);
      const state = radiiOf(falling(withState, [-9, -6, 0]), [0, -2, 9.81], mission);
      assertClose(t, offset.travel, 2 * 0.02 + ((9.81 + 15) * 0.02 ** 2) / 2, 1e-12);
      assertClose(t, [state.travel, state.system], [offset.travel, offset.system], 1e-9);
    }
  });

  t.test('an angle adds an assumption', async (t) => {
    const design = falling({ ...lift, angles: [0] }, [-9, -6]);
    t.match(certifierFor({ design, planner: { cost: { Q: 1, R: 1 } } }).claims.assumptions.join(), /half a turn/);
  });

  t.test('any other kind is refused', async (t) => {
    for (const [system, found] of [
      [{ ...lift, discrete: true }, /discrete/],
      [{ ...lift, A: [lift.A, lift.A] }, /varies by stage/],
      [{ model: 'unicycle' }, /nonlinear/],
    ]) {
      t.throws(() => checkCertifiable({ system }), { field: 'planner.system', found });
      t.throws(() => systemRadius({ ...falling(system, [-9, -6]), uncertainty: { drift: 1 } }, 1), { found });
    }
    const unlimited = { planner: { inputLimits: undefined }, mission: MISSION };
    t.throws(() => certifierFor(unlimited), { field: 'planner.inputLimits' });
  });
});
