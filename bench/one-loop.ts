// One family of loops on one configuration, in this process: the thing to put under a profiler.
import { Command, Option } from 'commander';
import type { PlannerOptions } from '../src/planner/request/options.js';
import type { Plan } from '../src/planner/request/plan.js';
import { mean } from '../src/math/statistics.js';
import { FAMILIES, type Family, type Sizes } from './loops/scene.js';
import { FORMS, type Form, openWorkload } from './loops/workload.js';
import { timingOf } from '../src/studies/bench/timing.js';

const flags = new Command('one-loop')
  .addOption(new Option('--family <name>').choices(FAMILIES).default('circles'))
  .addOption(new Option('--form <name>').choices(FORMS).default('refilled'))
  .option('--planner <json>', 'options, such as {"backend":"osqp"}', (text) => JSON.parse(text) as object, {})
  .option('--sizes <json>', 'any of horizon, samples, obstacles, states', (text) => JSON.parse(text) as object, {})
  .option('--seed <first>', 'the first seed', Number, 1)
  .option('--seeds <count>', 'loops in a pass', Number, 5)
  .option('--passes <count>', 'the first is checked, and the later half is timed', Number, 20)
  .option('--steps', 'print each step of the last pass')
  .parse()
  .opts<{
    family: Family;
    form: Form;
    planner: Partial<PlannerOptions>;
    sizes: Partial<Sizes>;
    seed: number;
    seeds: number;
    passes: number;
    steps?: true;
  }>();

const workload = openWorkload(flags, flags.planner);
const timed: Plan['stats'][] = [];

for (let pass = 1; pass <= flags.passes; pass++) {
  for (let seed = flags.seed; seed < flags.seed + flags.seeds; seed++) {
    const loop = await workload.start(seed);
    const plans: Plan[] = [];
    while (!loop.isOver) plans.push(loop.step().plan);
    if (pass > flags.passes / 2) timed.push(...plans.map(({ stats }) => stats));
    if (pass === 1) {
      const unsafe = loop.verdicts().flatMap((isSafe, step) => (isSafe ? [] : [`${step} ${plans[step].status}`]));
      console.log(`seed ${seed}: cost ${loop.cost()?.toFixed(2)}, unsafe steps: ${unsafe.join(', ') || 'none'}`);
    }
    if (flags.steps && pass === flags.passes) {
      console.table(
        plans.map(({ status, cost, stats: { time, ...counts } }) => ({
          status,
          cost: +cost.toFixed(3),
          ...counts,
          µs: Math.round(1000 * time.total),
        })),
      );
    }
  }
}

const phases = Object.keys(timed[0].time) as (keyof Plan['stats']['time'])[];
const summaries = phases.map((phase) => {
  const times = timed.map(({ time }) => 1000 * time[phase]);
  const { median, p99, worst } = timingOf(times);
  const figures = { mean: mean(times), median, p99, worst };
  return [
    `${phase} (µs)`,
    Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Math.round(value)])),
  ];
});
console.table(Object.fromEntries(summaries));
workload.dispose();
