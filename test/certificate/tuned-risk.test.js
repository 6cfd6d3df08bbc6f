import t from 'tap';
import { likeliestMiss, tunedRadiusWarning } from '../../dist/certificate/tuned-risk.js';
import { createPlanner } from '../../dist/index.js';

const Z_95 = 1.6448536;
const WALL = { type: 'polytope', A: [[-1]], b: [0] };

/** A point on a line that would like to be inside a wall, and so stands where the constraint is tight. */
function problem(risk, positionNoise, seed) {
  const options = {
    system: { A: 0, B: 1, position: 1 },
    dt: 1,
    horizon: 1,
    cost: { Q: 1, R: 1e-3 },
    risk: { beta: 0.05, radius: 0.02, ...risk },
    seed,
  };
  return [options, { state: [-9], reference: { goal: [9] }, obstacles: { shape: WALL, position: [0], positionNoise } }];
}

async function solve(options, request) {
  const planner = await createPlanner(options);
  const plan = planner.plan(request);
  planner.dispose();
  return plan;
}

async function shareOfMisses(risk) {
  let misses = 0;
  for (let seed = 0; seed < 200; seed++) if ((await solve(...problem(risk, 1, seed))).states[1][0] > -Z_95) misses++;
  return misses / 200;
}

t.test('the chance of a miss is what the planner shows over many seeds, and the cure works', async (t) => {
  const perRadius = Math.SQRT2 / Math.sqrt(0.05);
  const exposure = { place: '', beta: 0.05, exponent: 2, samples: 40, spread: 1, clearance: 0.02 * perRadius };
  const { chance, clearanceNeeded } = likeliestMiss([{ ...exposure, spread: 0.5 }, exposure]);
  const measured = await shareOfMisses({});
  t.ok(chance > 0.2 && Math.abs(chance - measured) < 0.07, `${chance} against ${measured}`);
  const cured = await shareOfMisses({ radius: clearanceNeeded / perRadius });
  t.ok(cured > 0.01 && cured < 0.09, `${cured} at ${clearanceNeeded}`);
});

t.test('a plan is warned of only where misses are common', async (t) => {
  const warning = async (...args) => tunedRadiusWarning(...args, await solve(...args));
  t.match(await warning(...problem({}, 1)), /can miss beta.*obstacles\[0\] at stage 1.*40 samples/);
  t.match(await warning(...problem({ samples: 1 }, 1)), /about 9\d%/);
  t.equal(await warning(...problem({}, 0.1)), undefined);
  t.equal(await warning(...problem({}, 0)), undefined);
  t.equal(await warning(...problem({ samples: 2000 }, 1)), undefined);
  t.equal(await warning(...problem({ radius: 0.1 }, 1)), undefined);

  const [options, request] = problem({}, 0);
  const samples = [Array.from({ length: 40 }, (_, i) => [(i - 20) / 10])];
  t.match(await warning(options, { ...request, obstacles: { shape: WALL, samples } }), /spread is 1.2/);
});
