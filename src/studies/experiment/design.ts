import * as z from 'zod';
import { InputError, describe } from '../../input/errors.js';
import { checkCount } from '../../math/read.js';
import { AUTHORITIES, type Authority, SWEEP_PARAMETERS, type SweepParameter } from './result.js';
import { METHODS, type Method, PAPER_METHODS, RIVALS } from '../../sim/result.js';
import { type Scenario, scenarioSchema } from '../../sim/scenario.js';
import { SWEEPS, withAuthority } from './variants.js';

/** Keeps a shard's file under the limit on the size of files. */
export const MOST_RUNS = 300_000;

/** The methods that L1 is compared with, where a scenario can fly them. */
export const CHALLENGERS = [...RIVALS, 'mean'] as const;
const FIRST_SWEEPS: readonly SweepParameter[] = ['strength', 'radius'];

/** Everything that decides an experiment's result. */
export interface ExperimentDesign {
  /** `paper` is passed on to the result. A scenario that is not `certifiable` gets no certified row. */
  scenarios: { scenario: Scenario; paper: boolean; certifiable: boolean; challengers?: Method[] }[];
  seed: number;
  /** Per row of the paper's table. */
  runs: number;
  /** Per row of `certified` and `blind`. */
  extraRuns: number;
  /** Per row of the comparison. */
  comparisonRuns?: number;
  /** Per point of a sweep. */
  sweepRuns: number;
  /** A shard of the first release has none, and means the two that there were. */
  sweeps?: SweepParameter[];
}

const count = z.int().min(0).max(MOST_RUNS);

export const designSchema = z.strictObject({
  scenarios: z
    .array(
      z.strictObject({
        scenario: scenarioSchema,
        paper: z.boolean(),
        certifiable: z.boolean(),
        challengers: z.array(z.enum(METHODS)).optional(),
      }),
    )
    .min(1),
  seed: z.int(),
  runs: count.min(1),
  extraRuns: count,
  comparisonRuns: count.optional(),
  sweepRuns: count,
  sweeps: z.array(z.enum(SWEEP_PARAMETERS)).optional(),
}) satisfies z.ZodType<ExperimentDesign>;

/** The runs of one row. They are the experiment's jobs number `firstJob` to `firstJob + runs - 1`. */
export interface Cell {
  readonly scenario: Scenario;
  readonly method: Method;
  readonly sweep?: { parameter: SweepParameter; factor: number };
  readonly authority?: Authority;
  readonly runs: number;
  readonly firstJob: number;
}

function checkNames({ scenarios }: ExperimentDesign): void {
  const names = scenarios.map(({ scenario }) => scenario.name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated === undefined) return;
  throw new InputError('name', `${describe(repeated)} twice`, 'a name of its own for each scenario');
}

/** Lays the experiment out as rows and numbered jobs. A row that the paper's table has already reuses its first runs. */
export function layOut(design: ExperimentDesign): { cells: Cell[]; jobs: number } {
  checkNames(design);
  const cells: Cell[] = [];
  let jobs = 0;
  const add = (cell: Omit<Cell, 'firstJob'>): Cell => {
    const placed = { ...cell, firstJob: jobs };
    if (cell.runs > 0) cells.push(placed);
    jobs += cell.runs;
    return placed;
  };

  for (const { scenario, certifiable, challengers } of design.scenarios) {
    const table = PAPER_METHODS.map((method) => add({ scenario, method, runs: design.runs }));
    if (certifiable) add({ scenario, method: 'certified', runs: design.extraRuns });
    add({ scenario, method: 'blind', runs: design.extraRuns });
    const flies = (method: Method): boolean =>
      table.some((row) => row.method === method) || !!challengers?.includes(method);
    const addOrReuse = (cell: Omit<Cell, 'firstJob'>): void => {
      const same = table.find(
        (row) => row.scenario === cell.scenario && row.method === cell.method && row.runs >= cell.runs,
      );
      if (same && cell.runs > 0) cells.push({ ...cell, firstJob: same.firstJob });
      else add(cell);
    };
    for (const parameter of design.sweeps ?? FIRST_SWEEPS) {
      const { factors, neutral, methods, vary } = SWEEPS[parameter];
      for (const factor of factors) {
        const point = {
          scenario: factor === neutral ? scenario : vary(scenario, factor),
          sweep: { parameter, factor },
        };
        for (const method of methods.filter(flies)) addOrReuse({ ...point, method, runs: design.sweepRuns });
      }
    }
    for (const authority of AUTHORITIES) {
      const varied = withAuthority(scenario, authority);
      const methods = [...PAPER_METHODS, ...(authority === 'own' ? CHALLENGERS : RIVALS)].filter(flies);
      for (const method of methods)
        if (varied) addOrReuse({ scenario: varied, authority, method, runs: design.comparisonRuns ?? 0 });
    }
  }
  checkCount(jobs, MOST_RUNS, '--runs', 'runs in all');
  return { cells, jobs };
}
