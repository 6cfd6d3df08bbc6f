import t from 'tap';
import { tsImport } from 'tsx/esm/api';
import { buildPlanner } from '../../dist/planner/create.js';
import { createSolver } from '../../dist/solvers/index.js';
import { assertClose } from '../support/close.js';
import { circle, crossing, leastMargin, moving, planOnce, pointMass, range, withPlanner } from '../support/planning.js';

const { randomProblem } = await tsImport('../../scripts/soak/problem.ts', import.meta.url);
const { judge } = await tsImport('../../scripts/soak/judge.ts', import.meta.url);

for (const [backend, count] of Object.entries({ daqp: 100, osqp: 12, highs: 12, scs: 12 })) {
  t.test(`on ${backend}, every plan called safe meets the paper's constraint from scratch`, async (t) => {
    const faults = [];
    const statuses = new Set();
    for (const seed of range(count)) {
      const problem = randomProblem(seed, backend);
      const { steps, fault } = await withPlanner(problem.options, (planner) => judge(problem, planner));
      if (fault) faults.push(`seed ${seed}: ${fault.kind}; ${fault.detail}`);
      for (const { plan } of steps) statuses.add(plan.status);
    }
    t.same(faults, []);
    t.ok(statuses.has('optimal') && statuses.has('relaxed'));
  });
}

const options = pointMass();
const request = crossing(options, 3);
const passing = { state: [0, 0, 2, 0], reference: { goal: [4, 0] }, obstacles: [moving(options, circle(0.5), [2, 0])] };

/** A real solver whose answers pass through `tamper`. */
async function tamperedPlanner(tamper) {
  const solver = await createSolver('daqp');
  return buildPlanner(options, {
    backend: 'daqp',
    solve: (...given) => tamper(solver.solve(...given)),
    reset: () => solver.reset(),
    dispose: () => solver.dispose(),
  });
}

t.test("a solver's word does not make a plan safe", async (t) => {
  const planner = await tamperedPlanner((result) => ({ ...result, status: 'solved', x: result.x.map(() => 0) }));
  // Braking does not escape this one.
  const chased = { ...passing, obstacles: [moving(options, circle(0.5), [-4, 0], [4, 0])] };
  const plan = planner.plan(chased);
  t.equal((await planOnce(options, chased)).status, 'optimal');
  t.ok(leastMargin(options, chased, plan) < 0);
  t.equal(plan.status, 'relaxed');
  t.ok(plan.inputs.flat().every((entry) => Math.abs(entry) <= 8));
});

for (const status of ['crashed', 'error']) {
  t.test(`when the solver reports "${status}", the last plan goes on, and the next call works`, async (t) => {
    let isBroken = false;
    const planner = await tamperedPlanner((result) => (isBroken ? { ...result, status, detail: 'broken' } : result));
    const first = planner.plan(passing);
    isBroken = true;
    const failed = planner.plan({ ...passing, state: first.states[1] });
    t.match(failed, { status: 'failed', diagnosis: { solver: 'daqp: broken' } });
    assertClose(t, failed.inputs, [...first.inputs.slice(1), first.inputs.at(-1)], 0);
    isBroken = false;
    t.equal(planner.plan(request).status, 'optimal');
  });
}

t.test('margins are the true ones at every obstacle', async (t) => {
  const plan = await withPlanner(options, (planner) => planner.plan(request));
  const unlimited = { ...options, inputLimits: undefined };
  const least = request.obstacles.map((obstacle) =>
    leastMargin(unlimited, { ...request, obstacles: [obstacle] }, plan),
  );
  assertClose(
    t,
    plan.margins.map((row) => Math.min(...row)),
    least,
    1e-9,
  );
});
