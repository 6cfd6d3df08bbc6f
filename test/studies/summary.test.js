import t from 'tap';
import { layOut } from '../../dist/studies/experiment/design.js';
import { joinShards } from '../../dist/studies/experiment/shard.js';
import { summarize, tellingRuns } from '../../dist/studies/experiment/summary.js';
import { comparisonTotals } from '../../dist/studies/experiment/totals.js';
import { readScenario } from '../../dist/sim/setup.js';
import { wilsonInterval } from '../../dist/math/statistics.js';
import { crossing } from '../support/scenario.js';

const design = { scenarios: [{ scenario: crossing(), paper: false }], seed: 1, runs: 4, extraRuns: 0, sweepRuns: 0 };
const SUCCESS = {
  failed: false,
  clearance: 1,
  collisions: 0,
  relaxedSteps: 0,
  diverged: false,
  steps: 20,
  saturatedSteps: 0,
  excessSteps: 0,
};

const records = [
  ...[1, 2, 3, 2].map((cost) => ({ cost })),
  { cost: 4 },
  { cost: 20, failed: true, relaxedSteps: 2 },
  { cost: 48, failed: true, relaxedSteps: 3, collisions: 2, clearance: -0.5, saturatedSteps: 7 },
  { cost: 8 },
  ...[1, 1, 1, 1].map((cost) => ({ cost, failed: true, diverged: true })),
].map((run, job) => ({ job, ...SUCCESS, planningTime: { median: job, mean: job, worst: 2 * job }, ...run }));

t.test("Wilson's interval ends where the score test rejects at 5%", async (t) => {
  for (const [hits, trials] of [
    [0, 100],
    [24, 100],
    [3, 3],
    [1, 7],
  ]) {
    const { low, high } = wilsonInterval(hits, trials);
    t.ok(low <= hits / trials && hits / trials <= high && low < high);
    for (const end of [low, high].filter((end) => end > 0 && end < 1)) {
      t.ok(Math.abs(Math.abs(hits / trials - end) / Math.sqrt((end * (1 - end)) / trials) - 1.96) < 1e-4);
    }
  }
});

t.test('a row keeps the causes of failure apart, and the cost of successes apart from that of all runs', async (t) => {
  const { rows, timings } = summarize(design, records);
  t.hasStrict(rows[1], { method: 'baseline', runs: 4, failures: 2, collided: 1, infeasible: 2, diverged: 0 });
  t.hasStrict(rows[1], { costMean: 6, costStd: Math.sqrt(8), costRatio: 3, allCostMean: 20 });
  t.hasStrict(rows[1], { clearance: -0.5, relaxedSteps: 5, steps: 80, saturated: 1 });
  t.hasStrict(rows[2], { failures: 4, diverged: 4, costMean: null, costStd: null, costRatio: null, allCostMean: 1 });
  t.hasStrict(timings[1], { method: 'baseline', median: 5.5, mean: 5.5, worst: 14 });
  t.same(tellingRuns(design, records), [2]);
});

t.test("a sweep scales the scenario's own value, and repeats no run of the table", async (t) => {
  const scenario = crossing({ uncertainty: { strength: 2 } });
  const { cells, jobs } = layOut({ ...design, scenarios: [{ scenario }], sweepRuns: 1 });
  const point = (parameter, factor) =>
    cells.find(({ sweep }) => sweep?.parameter === parameter && sweep.factor === factor);
  t.equal(point('strength', 3).scenario.uncertainty.strength, 6);
  t.equal(point('radius', 0.5).scenario.planner.risk.radius[9], 0.01);
  t.hasStrict(point('radius', 1), { method: 'baseline', firstJob: 4, runs: 1 });
  t.equal(jobs, 12 + cells.filter(({ sweep }) => sweep && sweep.factor !== 1).length);
});

t.test(
  'the comparison gives planner and actuators equal limits, and sets each row against its own nominal',
  async (t) => {
    const scenario = crossing({
      planner: { inputLimits: { norm: 2, rate: 9 } },
      controller: { inputLimits: { max: 5 } },
    });
    const compared = { ...design, scenarios: [{ scenario, challengers: ['observer'] }], runs: 1, comparisonRuns: 1 };
    const { cells, jobs } = layOut(compared);
    const limits = (authority) => {
      const setup = readScenario(cells.find((cell) => cell.authority === authority).scenario);
      return JSON.parse(JSON.stringify([setup.planner.inputLimits, setup.controller.inputLimits]));
    };
    t.same(limits('tight'), [{ norm: 2, rate: 9 }, { norm: 2 }]);
    t.same(limits('wide'), [{ max: 5, rate: 9 }, { max: 5 }]);
    t.equal(jobs, 3 + 1 + 4 + 4, "the scenario's own rows reuse those of the table");

    const all = Array.from({ length: jobs }, (_, job) => ({ ...records[0], job, cost: job + 1, inputRms: 2 * job }));
    const rows = comparisonTotals(summarize(compared, all)).filter(({ method }) => method === 'observer');
    t.hasStrict(rows, [
      { authority: 'own', allCostRatio: 4 / 1, inputRms: 6 },
      { authority: 'tight', allCostRatio: 8 / 5, inputRms: 14 },
      { authority: 'wide', allCostRatio: 12 / 9, inputRms: 22 },
    ]);
  },
);

t.test('only the shards of one whole experiment are joined', async (t) => {
  const file = (index, change) => ({
    name: `part${index}`,
    shard: {
      version: 1,
      release: '1',
      index,
      count: 3,
      design,
      records: records.filter(({ job }) => job % 3 === index - 1),
      ...change,
    },
  });
  t.strictSame(joinShards([file(3), file(1), file(2)]), records);

  const withThird = (change) => () => joinShards([file(1), file(2), file(3, change)]);
  const scenarios = [{ scenario: crossing({ duration: 2 }), paper: false }];
  t.throws(() => joinShards([file(1), file(3)]), /shards: found 2 missing/);
  t.throws(() => joinShards([file(1), file(2), file(3), file(2)]), /found shard 2\/3, repeated/);
  t.throws(withThird({ design: { ...design, seed: 2 } }), /part3: design\.seed: found a different experiment/);
  t.throws(withThird({ design: { ...design, scenarios } }), /design\.scenarios\[0\]\.scenario\.duration/);
  t.throws(withThird({ release: '2' }), /part3: release/);
  t.throws(withThird({ count: 4 }), /part3: count/);
  t.throws(withThird({ records: [records[2]] }), /part3: found 3 runs missing/);
  t.throws(withThird({ records: [records[2], records[2]] }), /part3: records: found job 2/);
});
