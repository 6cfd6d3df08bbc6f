import loadHighs from 'highs';
import t from 'tap';
import { createPlanner } from '../../dist/index.js';
import { assertClose } from '../support/close.js';
import { UNICYCLE, unicycleJacobian, unicycleRates } from '../support/models.js';
import { circle, fly, moving, planOnce, range, withPlanner } from '../support/planning.js';
import { VEHICLES, checkOf, cruise, rollOut, vehicle } from '../support/vehicles.js';

const post = (x, y, radius = 0.3) => ({ shape: circle(radius), position: [x, y] });
const inFormulas = (system, changes) => vehicle('unicycle', { system: { ...UNICYCLE, ...system }, ...changes });

/** Along x, with an uncertain obstacle in the way. */
function detour(model, options) {
  const position = model === 'quadrotor' ? [3.2, 0.1, 0.05] : [3.2, 0.1];
  return { ...cruise(model, options), obstacles: [moving(options, circle(0.3), position, undefined, 0.05)] };
}

async function safePlan(t, model, options, request, name = model) {
  const plan = await planOnce(options, request);
  t.ok(plan.status === 'optimal' && checkOf(model, options).isSafe(request, plan.inputs), `${name}: ${plan.status}`);
  return plan;
}

/** The tracking cost of some inputs, from the rates as written out in the tests. */
function costOf(model, { dt, cost: { Q, R } }, { state, reference }, inputs) {
  const squares = (weights, rows, targets, angle) =>
    rows.flatMap((row, k) =>
      row.map((entry, i) => {
        const error = entry - targets[k][i];
        return weights[i] * (i === angle ? Math.atan2(Math.sin(error), Math.cos(error)) : error) ** 2;
      }),
    );
  const states = rollOut(VEHICLES[model].rates, dt, state, inputs);
  const terms = [
    ...squares(Q, states, reference.states, model === 'quadrotor' ? -1 : 2),
    ...squares(R, inputs, reference.inputs),
  ];
  return terms.reduce((sum, term) => sum + term);
}

t.test('each named model has its own states and cost, and no small change of an input improves it', async (t) => {
  for (const model of Object.keys(VEHICLES)) {
    const options = vehicle(model, { betweenStages: 'ignore' });
    const request = detour(model, options);
    const plan = await safePlan(t, model, options, request);
    assertClose(
      t,
      plan.states.flat(),
      rollOut(VEHICLES[model].rates, options.dt, request.state, plan.inputs).flat(),
      1e-9,
    );
    assertClose(t, plan.cost, costOf(model, options, request, plan.inputs), 1e-9);
    const check = checkOf(model, options);
    const neighbours = plan.inputs.flatMap((input, k) =>
      input.flatMap((entry, i) => [-0.01, 0.01].map((step) => plan.inputs.with(k, input.with(i, entry + step)))),
    );
    const better = neighbours.filter((inputs) => costOf(model, options, request, inputs) < 0.999 * plan.cost);
    t.ok(better.length > 0 && !better.some((inputs) => check.isSafe(request, inputs)), 'what is cheaper is unsafe');
  }
});

t.test('formulas, functions and every backend and encoding give one plan', async (t) => {
  const request = detour('unicycle', vehicle('unicycle'));
  const { cost } = await planOnce(vehicle('unicycle'), request);
  const variants = {
    formulas: inFormulas(),
    'a function': inFormulas({ dynamics: unicycleRates }),
    'a function and its Jacobian': inFormulas({ dynamics: unicycleRates, jacobian: unicycleJacobian }),
  };
  for (const backend of ['daqp', 'osqp', 'highs', 'scs']) {
    for (const encoding of ['cuts', 'epigraph'])
      variants[`${backend}, ${encoding}`] = inFormulas({}, { backend, encoding });
  }
  for (const [name, options] of Object.entries(variants)) {
    assertClose(t, (await safePlan(t, 'unicycle', options, request, name)).cost / cost, 1, 2e-3);
  }
});

t.test('a start at rest, where the linearization sees no way, is as good as any of many guesses', async (t) => {
  const starts = { 'facing away': [Math.PI, [3, 0]], 'a goal to the side': [0, [0, 2]], reversing: [0, [-2, 0]] };
  for (const model of ['unicycle', 'differential-drive', 'bicycle']) {
    const { Q, min, max } = VEHICLES[model];
    const options = vehicle(model, { dt: 0.25 });
    for (const [name, [heading, goal]] of Object.entries(starts)) {
      const request = {
        state: Q.map((_, i) => (i === 2 ? heading : 0)),
        reference: { goal: Q.map((_, i) => goal[i] ?? 0) },
      };
      const { cost } = await planOnce(options, request);
      const guess = (seed) =>
        range(15, (k) => min.map((low, i) => (Math.sin(seed * (1 + i) + k / 4) > 0 ? low : max[i])));
      const least = await withPlanner({ ...options, search: false }, (planner) =>
        Math.min(...range(6, (seed) => planner.plan({ ...request, guess: guess(seed) }).cost)),
      );
      t.ok(cost <= 1.01 * least, `${model}, ${name}: ${cost} against ${least}`);
    }
  }
});

t.test('limits hold on the true path', async (t) => {
  const { min, max } = VEHICLES.bicycle;
  const planWith = (changes, extras) => {
    const options = vehicle('bicycle', changes);
    return safePlan(t, 'bicycle', options, { ...detour('bicycle', options), ...extras });
  };
  const fastest = Math.max(...(await planWith({ stateLimits: { speed: 2.05 } })).states.map((state) => state[3]));
  t.ok(fastest <= 2.05 && fastest > 2.04, `speed ${fastest}`);
  const { states } = await planWith({ stateLimits: { min: [null, -0.1, null, null] } });
  t.ok(Math.max(...states.map(([, y]) => y)) > 0.4, 'a closed side sends it round the other');
  const { inputs } = await planWith({ inputLimits: { min, max, rate: [9, 0.6] } }, { previousInput: [0, 0] });
  assertClose(t, Math.max(...inputs.map(([, steer], k) => Math.abs(steer - (inputs[k - 1]?.[1] ?? 0)))), 0.09, 1e-6);
  assertClose(t, (await planWith({ endAtRest: true })).states.at(-1)[3], 0, 1e-3);
  await planWith({ betweenStages: 'risk' });
});

t.test('a plan that cannot be safe names the obstacle, and a few rounds still give a safe one', async (t) => {
  const options = vehicle('bicycle');
  const late = await planOnce(options, {
    ...cruise('bicycle', options),
    obstacles: [{ ...post(0.5, 0), name: 'dog' }],
  });
  // Braking at 5 m/s^2 from 2 m/s covers the 0.2 m in 0.117 s.
  t.match(late, { status: 'relaxed', diagnosis: { message: /"dog".*touching it after 0\.11[78] s/ } });
  const request = detour('bicycle', options);
  const brief = await planOnce({ ...options, maxRounds: 4 }, request);
  t.ok(brief.status === 'feasible' || brief.status === 'optimal');
  t.ok(checkOf('bicycle', options).isSafe(request, brief.inputs));
  t.ok(brief.cost < 1.5 * (await planOnce(options, request)).cost);
});

t.test("the export's optimum is the plan's cost", async (t) => {
  const highs = await loadHighs();
  const options = vehicle('bicycle');
  const { plan, mps } = await withPlanner(options, (planner) => planner.exportMps(detour('bicycle', options)));
  const optimum = highs.withModel({ format: 'mps', data: mps }, (model) => (model.run(), model.getObjectiveValue()));
  assertClose(t, optimum / plan.cost, 1, 1e-3);
});

t.test('noise follows the plan: a heading that wanders spreads the robot across its way', async (t) => {
  const options = vehicle('unicycle', { system: { model: 'unicycle', noise: [[0], [0], [0.05]] } });
  const request = { ...cruise('unicycle', options), obstacles: [post(3.2, 0.7)] };
  const spreads = (deviations) =>
    [0, 1].map((i) => Math.hypot(...deviations.at(-1).map((each) => each[i])) / 2000 ** 0.5);
  await withPlanner(options, (planner) => {
    const plan = planner.plan(request);
    t.ok(checkOf('unicycle', options, (count) => planner.positionSamples(count)).isSafe(request, plan.inputs));
    planner.reset();
    planner.plan({ ...request, obstacles: [] });
    assertClose(t, spreads(planner.positionSamples(2000)), [0, 2 * 0.05 * Math.sqrt(2.25 ** 3 / 3)], 0.01);
  });
});

t.test('parameters change between calls', async (t) => {
  const options = vehicle('bicycle');
  const request = detour('bicycle', options);
  const short = await planOnce({ ...options, system: { model: 'bicycle', parameters: { wheelbase: 1.5 } } }, request);
  await withPlanner(options, (planner) => {
    const { cost } = planner.plan(request);
    t.ok(short.cost < 0.9 * cost);
    assertClose(t, planner.plan({ ...request, parameters: { wheelbase: 1.5 } }).cost / short.cost, 1, 0.01);
    assertClose(t, planner.plan(request).cost / cost, 1, 0.01);
  });
});

t.test('a loop round a circle of positions goes through pi, at one round a step', async (t) => {
  const options = vehicle('unicycle');
  const at = (time) => [2 * Math.sin(time), 2 - 2 * Math.cos(time)];
  await withPlanner(options, (planner) => {
    let state = [0, 0, 0];
    const plans = range(60, (step) => {
      const plan = planner.plan({ state, reference: { positions: range(16, (k) => at(0.15 * (step + k))) } });
      const [x, y, heading] = plan.states[1];
      state = [x, y, Math.atan2(Math.sin(heading), Math.cos(heading))];
      return plan;
    });
    assertClose(
      t,
      plans.flatMap(({ inputs }) => inputs[0]),
      plans.flatMap(() => [2, 1]),
      0.03,
    );
    t.equal(Math.max(...plans.slice(1).map(({ stats }) => stats.rounds)), 1);
  });
});

t.test('the plans of a loop are safe, and within 2% of finished ones', async (t) => {
  const options = vehicle('differential-drive');
  const obstacles = [post(4, 0.1), post(7, -0.2)];
  const steps = await fly(options, [0, 0, 0, 2, 0], 30, (time) => ({
    reference: cruise('differential-drive', options, 2, time).reference,
    obstacles,
  }));
  const check = checkOf('differential-drive', options);
  t.ok(steps.every(({ request, plan }) => plan.status === 'optimal' && check.isSafe(request, plan.inputs)));
  await withPlanner({ ...options, search: false }, (planner) => {
    const ratios = steps.map(({ request, plan }) => plan.cost / planner.plan({ ...request, guess: plan.inputs }).cost);
    t.ok(Math.max(...ratios) < 1.02, `at worst ${Math.max(...ratios)}`);
  });
});

t.test('a quadrotor with a position for a goal hovers there', async (t) => {
  const steps = await fly(
    vehicle('quadrotor'),
    range(8, () => 0),
    40,
    () => ({ reference: { goal: [1, 2, 1] } }),
  );
  assertClose(t, [...steps.at(-1).state, ...steps.at(-1).plan.inputs[0]], [1, 2, 1, 0, 0, 0, 0, 0, 9.81, 0, 0], 1e-3);
});

t.test('a discrete model may wrap its own heading', async (t) => {
  const dynamics = (state, input) => {
    const [x, y, heading] = unicycleRates(state, input).map((rate, i) => state[i] + 0.15 * rate);
    return [x, y, Math.atan2(Math.sin(heading), Math.cos(heading))];
  };
  const options = inFormulas({ dynamics, discrete: true });
  const costs = [];
  for (const heading of [0, Math.PI]) {
    const way = Math.cos(heading);
    const reference = { states: range(16, (k) => [0.3 * way * k, 0, heading]), inputs: range(15, () => [2, 0]) };
    const plan = await planOnce(options, { state: [0, 0, heading], reference, obstacles: [post(3 * way, 0.1 * way)] });
    costs.push(plan.cost);
  }
  assertClose(t, costs[1] / costs[0], 1, 1e-4);
});

t.test('a model that is undefined at the measured state is bad input, and elsewhere shortens the step', async (t) => {
  const faults = {
    NaN: () => [NaN, 0, 0],
    'throws "too fast"': () => {
      throw new Error('too fast');
    },
  };
  const request = cruise('unicycle', vehicle('unicycle'));
  const limited = await planOnce(vehicle('unicycle', { inputLimits: { max: [1.5, null] } }), request);
  for (const [found, fault] of Object.entries(faults)) {
    const dynamics = (state, input) => (state[0] < -5 || input[0] > 1.5 ? fault() : unicycleRates(state, input));
    await withPlanner(inFormulas({ dynamics }), (planner) => {
      t.throws(() => planner.plan({ ...request, state: [-6, 0, 0] }), { field: 'request.state', found: RegExp(found) });
      const { status, inputs, cost } = planner.plan(request);
      t.ok(status === 'optimal' && inputs.every(([speed]) => speed <= 1.5));
      assertClose(t, cost / limited.cost, 1, 0.01);
    });
  }
});

t.test('a model that runs away fails and says so, and a wrong Jacobian is refused', async (t) => {
  const runaway = inFormulas({ dynamics: ['speed + x^3', '0', 'turn'] });
  const plan = await planOnce(runaway, { state: [3, 0, 0], reference: { goal: [0, 0] } });
  t.match(plan, { status: 'failed', diagnosis: { message: /runs away/ } });
  t.ok(plan.inputs.flat().every(Number.isFinite));
  const jacobian = (state, [speed, turn]) => unicycleJacobian(state, [-speed, turn]);
  await t.rejects(createPlanner(inFormulas({ dynamics: unicycleRates, jacobian })), {
    field: 'planner.system.jacobian().A[0][2]',
  });
});
