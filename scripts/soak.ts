// Plans random problems or flies random closed loops, and has each plan judged by a check that shares no code with it.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, Option } from 'commander';
import { encodingOption, wholeNumber } from '../src/cli/options.js';
import type * as Library from '../src/index.js';
import { fly } from './soak/fly.js';
import { type Outcome, type Step, judge } from './soak/judge.js';
import { plannerOptions, randomLoop } from './soak/loop.js';
import { randomProblem } from './soak/problem.js';

/** The slower backends get fewer of the problems. */
const ROTA: readonly Library.Backend[] = ['osqp', 'scs', 'highs', ...new Array<'daqp'>(197).fill('daqp')];
const PROGRESS_EVERY = 5_000;

const flags = new Command('npm run soak --')
  .option('--loops', 'fly closed loops, in place of single steps')
  .option('--first <seed>', 'the first seed', wholeNumber(0, 1e9), 0)
  .option('--count <seeds>', 'how many (default: 100000 problems or 10000 loops)', wholeNumber(1, 1e9))
  .addOption(new Option('--backend <name>', 'only this one').choices([...new Set(ROTA)]))
  .addOption(encodingOption())
  .option('--only <traits...>', 'only the loops with all of these, such as wall, late or mass')
  .option('--list <status>', 'name the seeds that have a plan of this status')
  .option('--replay <seed>', 'print one case and each of its steps', wholeNumber(0, 1e9))
  .option('--dump <file>', 'with --replay: save the last request, which is the one at fault, as a problem file')
  .option('--step <index>', 'with --loops --replay: stop at this step', wholeNumber(0, 1e3))
  .option('--library <file>', 'the build to judge', 'dist/index.js')
  .parse()
  .opts<{
    loops?: true;
    first: number;
    count?: number;
    backend?: Library.Backend;
    encoding?: Library.Encoding;
    only?: string[];
    list?: string;
    replay?: number;
    dump?: string;
    step?: number;
    library: string;
  }>();

const library = (await import(pathToFileURL(resolve(flags.library)).href)) as typeof Library;
const isReplay = flags.replay !== undefined;
const tally: Record<string, Record<string, number>> = {};
const endings: Record<string, number> = {};
const faults: Record<string, number[]> = {};

const short = (vector: number[]): string => vector.map((entry) => entry.toFixed(3)).join(' ');

function printStep(step: number, { request, plan, avoidable }: Step): void {
  const { status, inputs, margins, diagnosis, stats } = plan;
  const least = margins.map((row) => Math.min(...row));
  const fields = [
    `x ${short(request.state)}`,
    `u ${short(inputs[0])}`,
    `margins ${short(least)}`,
    `${stats.solves} solves`,
  ];
  if (avoidable) fields.push(`braking avoids [${avoidable.join()}]`);
  console.log(`${step} ${status}: ${fields.join(' | ')}`, diagnosis?.message ?? '');
}

/** A new planner has no last plan, so the file gives that as its guess. */
function dump(path: string, planner: object, steps: Step[]): void {
  const last = steps.at(-2)?.plan.inputs;
  const request = { ...steps[steps.length - 1].request, guess: last && [...last.slice(1), last.at(-1)] };
  writeFileSync(resolve(process.env.INIT_CWD ?? '.', path), JSON.stringify({ version: 1, planner, request }));
}

async function withPlanner(options: object, use: (planner: Library.Planner) => Outcome): Promise<Outcome> {
  let planner: Library.Planner | undefined;
  try {
    return use((planner = await library.createPlanner(options as Library.PlannerOptions)));
  } catch (error) {
    if (isReplay) console.log(error);
    return { steps: [], fault: { kind: 'threw', detail: String(error) } };
  } finally {
    planner?.dispose();
  }
}

async function soak(seed: number): Promise<void> {
  const backend = flags.backend ?? ROTA[seed % ROTA.length];
  const item = flags.loops ? randomLoop(seed, backend) : randomProblem(seed, backend);
  const traits = 'traits' in item ? item.traits : [];
  if (flags.encoding) item.options.encoding = flags.encoding;
  const options = 'traits' in item ? plannerOptions(item) : item.options;
  if (flags.only?.some((trait) => !traits.includes(trait))) return;
  if (isReplay) console.log(JSON.stringify({ ...item, options, vehicle: undefined }));
  if ('steps' in item && flags.step !== undefined) item.steps = flags.step + 1;
  const { steps, fault, ending } = await withPlanner(options, (planner) =>
    'traits' in item ? fly(item, planner, library) : judge(item, planner),
  );
  if (isReplay) steps.forEach((step, index) => printStep(index, step));
  if (isReplay && flags.dump && steps.length > 0) dump(flags.dump, options, steps);
  const row = (tally[backend] ??= {
    cases: 0,
    optimal: 0,
    feasible: 0,
    relaxed: 0,
    failed: 0,
    'slowest (ms)': 0,
    'at seed': 0,
  });
  row.cases++;
  for (const { status, stats, diagnosis } of steps.map(({ plan }) => plan)) {
    row[status]++;
    if (stats.time.total > row['slowest (ms)'])
      [row['slowest (ms)'], row['at seed']] = [Math.ceil(stats.time.total), seed];
    if (status === flags.list) console.log(`seed ${seed}: ${diagnosis?.message ?? status}`);
  }
  if (ending) endings[ending] = (endings[ending] ?? 0) + 1;
  if (!fault) return;
  (faults[fault.kind] ??= []).push(seed);
  console.log(`FAULT at seed ${seed} (${[backend, ...traits].join(', ')}): ${fault.kind}; ${fault.detail}`);
}

const count = isReplay ? 1 : (flags.count ?? (flags.loops ? 10_000 : 100_000));
for (let done = 1; done <= count; done++) {
  await soak((flags.replay ?? flags.first) + done - 1);
  if (done % PROGRESS_EVERY === 0) console.log(`${done} seeds, ${Object.values(faults).flat().length} faults`);
}
console.table(tally);
if (flags.loops) console.log('Loops with no fault:', endings);
for (const [kind, seeds] of Object.entries(faults))
  console.log(`${seeds.length} x ${kind}: ${seeds.slice(0, 20).join(' ')}`);
const total = Object.values(faults).flat().length;
console.log(`${total} faults, in ${Math.round(process.cpuUsage().user / 1e6)} s of CPU time`);
process.exitCode = total > 0 ? 1 : 0;
