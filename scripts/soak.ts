// Plans random problems, degenerate ones included, and has each plan judged by a check that shares no code with it.
import { parseArgs } from 'node:util';
import { type Backend, createPlanner } from '../src/index.js';
import { judge } from './soak/judge.js';
import { randomProblem } from './soak/problem.js';

/** The slower backends get fewer of the problems. */
const ROTA: readonly Backend[] = ['osqp', 'scs', 'highs', ...new Array<Backend>(197).fill('daqp')];
const PROGRESS_EVERY = 5_000;

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '100000' },
    first: { type: 'string', default: '0' },
    backend: { type: 'string' },
    list: { type: 'string' },
  },
});
const tally: Record<string, Record<string, number>> = {};
let faults = 0;

async function soak(seed: number): Promise<string | undefined> {
  const backend = (values.backend as Backend | undefined) ?? ROTA[seed % ROTA.length];
  const problem = randomProblem(seed, backend);
  const planner = await createPlanner(problem.options);
  try {
    const { plans, fault } = judge(problem, planner);
    const row = (tally[backend] ??= { problems: 0, optimal: 0, feasible: 0, relaxed: 0, failed: 0, 'slowest (ms)': 0 });
    row.problems++;
    for (const { status, stats, diagnosis } of plans) {
      row[status]++;
      row['slowest (ms)'] = Math.max(row['slowest (ms)'], Math.round(stats.time.total));
      if (status === values.list) console.log(`seed ${seed}: ${diagnosis?.message ?? status}`);
    }
    return fault;
  } finally {
    planner.dispose();
  }
}

for (let done = 1, seed = Number(values.first); done <= Number(values.count); done++, seed++) {
  const fault = await soak(seed).catch((error: unknown) => `threw ${String(error)}`);
  if (fault) {
    faults++;
    console.log(`FAULT at seed ${seed}: ${fault}`);
  }
  if (done % PROGRESS_EVERY === 0) console.log(`${done} problems, ${faults} faults`);
}
console.table(tally);
console.log(`${faults} faults`);
process.exitCode = faults > 0 ? 1 : 0;
