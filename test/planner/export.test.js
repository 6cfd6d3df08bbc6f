import loadHighs from 'highs';
import t from 'tap';
import { circle, crossing, line, moving, pointMass, withPlanner } from '../support/planning.js';

const highs = await loadHighs();

function optimumOf(mps) {
  return highs.withModel({ format: 'mps', data: mps }, (model) => {
    model.run();
    return model.getObjectiveValue();
  });
}

async function checkExport(t, name, options, request) {
  const { plan, mps } = await withPlanner(options, (planner) => planner.exportMps(request));
  const optimum = optimumOf(mps);
  t.ok(plan.status === 'optimal' && Math.abs(optimum / plan.cost - 1) < 1e-3, `${name}: ${optimum}, ${plan.cost}`);
  return mps;
}

const SHORT = { horizon: 15, search: false };
const input = (stage) => ({ stage, input: [1, 0] });

t.test("the exported optimum is the plan's cost, with every kind of limit and cost", async (t) => {
  const { A, ...system } = pointMass().system;
  const unstable = A.with(2, [9, 0, 0, 0]).with(3, [0, 9, 0, 0]);
  const kinds = {
    plain: [],
    'order 2 and a fractional tail': [{ risk: { beta: 0.08, radius: 0.04, order: 2, samples: 30 } }],
    'norm limits': [{ inputLimits: { norm: 6 }, stateLimits: { speed: 3 } }],
    'a rate limit': [{ inputLimits: { rate: 30 } }, { previousInput: [0, 0] }],
    'the 1-norm': [{ cost: { Q: [3, 3, 1, 1], R: 0.1, norm: 1 } }],
    'a back-off and a robot radius': [{ backoff: { perStage: 0.01, stages: 5 }, robotRadius: 0.1 }],
    'an unstable plant': [{ system: { ...system, A: unstable }, inputLimits: { min: -80, max: 80 } }],
    "the user's rows and costs": [
      {},
      {
        rows: { terms: [input(1), input(2)], min: 1, max: 2 },
        costTerms: { terms: input(3), weight: 2, target: 1, slope: 0.5 },
      },
    ],
  };
  for (const [name, [changes, extras]] of Object.entries(kinds)) {
    const options = pointMass({ ...SHORT, ...changes });
    for (const seed of [1, 2]) {
      await checkExport(t, name, options, { ...crossing(options, seed, { count: 2, hasCorners: true }), ...extras });
    }
  }
});

t.test('samples that tie are all written, and without screening so is every stage', async (t) => {
  const options = pointMass({ ...SHORT, risk: { beta: 0.1, radius: 0.04, samples: 10 } });
  const obstacles = [moving(options, circle(0.5), [2.5, 0.1])];
  const request = { state: [0, 0, 3, 0], reference: line(options, [3, 0]), obstacles };
  const rowsOf = (mps, kind) => mps.match(new RegExp(`^ G +${kind}_`, 'gm')).length;
  const screened = await checkExport(t, 'screened', options, request);
  t.equal(rowsOf(screened, 'sample'), 10 * rowsOf(screened, 'risk'));
  t.ok(rowsOf(screened, 'risk') < options.horizon);
  const whole = await checkExport(t, 'whole', { ...options, screening: false }, request);
  t.equal(rowsOf(whole, 'risk'), options.horizon);
});
