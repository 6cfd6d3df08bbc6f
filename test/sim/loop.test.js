import t from 'tap';
import { createLoop } from '../../dist/sim/loop.js';
import { readScenario } from '../../dist/sim/setup.js';
import { simulate } from '../../dist/sim/simulate.js';
import { circle, crossing, velocityNoise } from '../support/scenario.js';

const wind = (size) => ({ drift: { type: 'constant', amplitude: [0, size] } });
const untimed = (result) => ({ ...result, planningTime: null });
const noisy = (change) =>
  crossing({ system: { noise: velocityNoise(0.1) }, obstacles: circle(0.2, [0.8, 0.1], { noise: 0.2 }), ...change });

t.test('the nominal flow tracks exactly, where a held reference brakes', async (t) => {
  t.ok((await simulate(crossing())).cost < 1e-12);
  const { trace } = await simulate(crossing({ controller: { tracking: 'hold' } }), { trace: true });
  t.ok(trace.positions.at(-1)[0] < 0.98);
});

t.test('the cost is the sum of the stage costs', async (t) => {
  const pinned = { inputLimits: { min: 0, max: 0 } };
  const { cost } = await simulate(crossing({ start: [0, 0.5, 1, 0], planner: pinned }));
  t.ok(Math.abs(cost - 20 * 10 * 0.5 ** 2) < 1e-9);
});

t.test('L1 estimates a steady wind, and leaves the share of its effect that the law predicts', async (t) => {
  const scenario = crossing({ duration: 4, uncertainty: wind(2) });
  const baseline = (await simulate(scenario, { method: 'baseline', trace: true })).trace;
  const l1 = (await simulate(scenario, { method: 'l1', trace: true })).trace;
  t.same(
    [l1.disturbance.at(-1), baseline.estimate.at(-1)],
    [
      [0, 2],
      [0, 0],
    ],
  );
  t.ok(Math.abs(l1.estimate.at(-1)[1] - 2 * Math.exp(-0.1)) < 1e-6);
  t.ok(Math.abs(l1.positions.at(-1)[1] / baseline.positions.at(-1)[1] - (1 - Math.exp(-0.1))) < 1e-3);
});

t.test('a seed and a run number decide the result', async (t) => {
  const first = untimed(await simulate(noisy(), { seed: 3, run: 1 }));
  t.strictSame(untimed(await simulate(noisy(), { seed: 3, run: 1 })), first);
  t.equal((await simulate(noisy(), { seed: 3, run: 1, trace: true })).cost, first.cost, 'a trace changes nothing');
  t.not((await simulate(noisy(), { seed: 3, run: 2 })).cost, first.cost);
  t.not((await simulate(noisy(), { seed: 4, run: 1 })).cost, first.cost);
});

t.test('all methods meet the same draws', async (t) => {
  const fly = (method, strength) => simulate(noisy({ uncertainty: { ...wind(2), strength } }), { method, trace: true });
  const nominal = await fly('nominal', 1);
  t.strictSame((await fly('baseline', 0)).trace.positions, nominal.trace.positions);
  for (const method of ['baseline', 'l1', 'blind']) {
    const { trace } = await fly(method, 1);
    t.strictSame(trace.obstacles, nominal.trace.obstacles);
    t.notSame(trace.positions, nominal.trace.positions);
  }
});

t.test('a random phase differs between runs, and not between methods', async (t) => {
  const scenario = crossing({ uncertainty: { drift: { type: 'sin', amplitude: [1, 0], phase: 'random' } } });
  const drift = async (method, run) => (await simulate(scenario, { method, run, trace: true })).trace.disturbance[0][0];
  t.equal(await drift('l1', 0), await drift('baseline', 0));
  t.not(await drift('l1', 0), await drift('l1', 1));
});

t.test('a collision between two planning instants is seen, and counted once', async (t) => {
  // At 0.525 s it crosses the robot's path at 20 m/s, and it is half a metre away at the instants on either side.
  const obstacles = circle(0.05, [0.525, -10.5], { velocity: [0, 20] });
  const result = await simulate(crossing({ obstacles, planner: { robotRadius: 0.02 } }), { method: 'blind' });
  t.match(result, { collisions: 1, failed: true, relaxedSteps: 0, diverged: false });
  t.ok(Math.abs(result.clearance + 0.07) < 1e-9);
});

t.test('a step without a safe plan fails the run, collision or not', async (t) => {
  const result = await simulate(
    crossing({ obstacles: circle(0.2, [0.05, 0.22]), planner: { inputLimits: { min: -1, max: 1 } } }),
  );
  t.match(result, { collisions: 0, failed: true });
  t.ok(result.relaxedSteps > 0);
  t.match(result.brokenAssumptions, [/relaxed/]);
});

t.test('a run ends when it diverges, at the stated distance or at overflow', async (t) => {
  const uncertainty = { drift: { type: 'linear', amplitude: [200, 0], state: [0, 0, 1, 0] } };
  const early = await simulate(crossing({ uncertainty, divergence: 1 }), { method: 'baseline' });
  const late = await simulate(crossing({ uncertainty }), { method: 'baseline', trace: true });
  for (const result of [early, late]) t.match(result, { diverged: true, failed: true, cost: Number });
  t.ok(early.steps < late.steps && late.steps < 20 && Number.isFinite(late.cost));
});

t.test('saturation, and uncertainty past its stated bounds, are reported', async (t) => {
  const bounded = (drift) => ({ ...wind(2), bounds: { drift, diffusion: 0 } });
  t.same((await simulate(crossing({ uncertainty: bounded(2) }))).brokenAssumptions, []);
  const result = await simulate(
    crossing({ uncertainty: bounded(1.9), controller: { inputLimits: { min: -1, max: 1 } } }),
  );
  t.equal(result.excessSteps, 1000);
  t.ok(result.saturatedSteps > 900);
  t.equal(result.brokenAssumptions.length, 2);
});

t.test("a long run's trace is thinned, and keeps the least clearance", async (t) => {
  const scenario = noisy({ duration: 60, controller: { samplePeriod: 0.01 } });
  const { trace, clearance } = await simulate(scenario, { trace: true });
  t.ok(trace.times.length <= 1000 && trace.frames.length <= 100);
  for (const list of [trace.positions, trace.clearance, trace.estimate, trace.obstacles[0].positions]) {
    t.equal(list.length, trace.times.length);
  }
  t.equal(Math.min(...trace.clearance), clearance);
  t.equal(trace.times.at(-1), 60);
  for (const { index, plan } of trace.frames.slice(0, 3)) t.same(plan[0], trace.positions[index]);
});

t.test('a loop can be steered from outside, past its duration', async (t) => {
  const loop = await createLoop(readScenario(crossing({ obstacles: circle(0.3, [9, 9]) })), { method: 'l1', seed: 1 });
  t.teardown(() => loop.dispose());
  loop.setGoal([0, 3]);
  loop.obstacles[0].centre.set([0.2, 1.5]);
  loop.wind[0] = 1;
  for (let step = 0; step < 120; step++) loop.step();
  t.ok(Math.hypot(loop.position[0], loop.position[1] - 3) < 0.05);
  t.ok(loop.outcome.clearance > 0 && loop.outcome.clearance < 0.2);
  t.ok(Math.abs(loop.estimate[0] - Math.exp(-0.1)) < 1e-3);
});
