// First plans of nonlinear models, with no guess, against the best of many starts of IPOPT.
import { join } from 'node:path';
import { Command } from 'commander';
import { figure, forTerminal } from '../src/cli/bench/format.js';
import { wholeNumber } from '../src/cli/options.js';
import { writeFiles } from '../src/io/write.js';
import { largest, median } from '../src/math/statistics.js';
import { type PlanStatus, isVerified } from '../src/planner/request/plan.js';
import { type Case, generatedCases, storedCases } from './nonlinear/cases.js';
import { safeCost } from './nonlinear/judge.js';
import { STARTS } from './nonlinear/problems.js';
import { VEHICLES } from './nonlinear/vehicles.js';
import { loadLibrary } from './product.js';
import { publishBlocks } from './report/publish.js';

interface Result extends Case {
  status: PlanStatus;
  /** Infinite if the independent check finds the plan unsafe. */
  cost: number;
  milliseconds: number;
}

const isNear = (cost: number, best: number): boolean => cost < Infinity && cost <= 1.01 * best;
const isSafe = (result: Result): boolean => isVerified(result) && result.cost < Infinity;
const isMiss = (result: Result): boolean =>
  isSafe(result) ? !isNear(result.cost, result.best) : result.best < Infinity || isVerified(result);

async function solve(entry: Case): Promise<Result> {
  const { problem } = entry;
  const planner = await (await loadLibrary()).createPlanner(problem.planner);
  const started = performance.now();
  const { status, inputs } = planner.plan(problem.request);
  const milliseconds = performance.now() - started;
  planner.dispose();
  return { ...entry, status, milliseconds, cost: safeCost(problem, inputs) };
}

function row(group: string, results: Result[]): string[] {
  const solvable = results.filter(({ best }) => best < Infinity);
  const counts = [
    solvable,
    solvable.filter(isSafe),
    solvable.filter((result) => isSafe(result) && isNear(result.cost, result.best)),
    solvable.filter(({ first, best }) => isNear(first, best)),
    results.filter((result) => isVerified(result) && result.cost === Infinity),
  ];
  return [group, ...counts.map(({ length }) => String(length))];
}

await new Command('nonlinear')
  .argument('[folder]', 'problem files, with their least costs in expected.json')
  .option('--seeds <count>', 'generated problems for each vehicle and start', wholeNumber(0, 1000), 5)
  .option('--first <seed>', 'the first seed', wholeNumber(0, 1e9), 1)
  .option('--misses <folder>', 'write the problems that were missed there')
  .option('--publish', 'write the table into the docs')
  .action(
    async (folder: string | undefined, flags: { seeds: number; first: number; misses?: string; publish?: boolean }) => {
      const cases = [
        ...(folder ? storedCases(folder) : []),
        ...(flags.seeds > 0 ? await generatedCases(flags.first, flags.seeds) : []),
      ];
      const results: Result[] = [];
      for (const entry of cases) results.push(await solve(entry));
      const rows = ['stored', ...Object.keys(VEHICLES), ...Object.keys(STARTS), 'all generated'].flatMap((group) => {
        const members = results.filter(({ groups }) => groups.includes(group));
        return members.length > 0 ? [row(group, members)] : [];
      });
      const header = ['Problems', 'IPOPT solves', 'Safe', 'Within 1%', 'One IPOPT start within 1%', 'Wrongly safe'];
      const table = { title: "First plans against IPOPT's best start", header, rows, textColumns: 1 };
      console.log(forTerminal(table));
      const times = results.map(({ milliseconds }) => milliseconds);
      console.log(
        `A first plan took ${figure(median(times))} ms in the median, and ${figure(largest(times))} ms at worst.`,
      );
      const byStart = { ...table, rows: rows.filter(([group]) => !(group in VEHICLES)) };
      if (flags.publish) await publishBlocks('docs/models.md', { nonlinear: byStart });
      for (const { name, problem, status, cost, best } of results.filter(isMiss)) {
        console.log(
          `${name}: ${status}, at a cost of ${figure(cost)} against ${figure(best)} (${figure(cost / best)} times)`,
        );
        if (flags.misses) await writeFiles({ [join(flags.misses, `${name}.json`)]: JSON.stringify(problem) });
      }
    },
  )
  .parseAsync();
