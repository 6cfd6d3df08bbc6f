import * as z from 'zod';
import { InputError, describe } from '../../input/errors.js';
import { checkCount, readEach } from '../../math/read.js';
import { SWEEP_PARAMETERS, type SweepParameter } from './result.js';
import { type Method, PAPER_METHODS } from '../../sim/result.js';
import { type Scenario, scenarioSchema } from '../../sim/scenario.js';

/** Keeps a shard's file under the limit on the size of files. */
export const MOST_RUNS = 300_000;

export const SWEPT_METHODS = ['baseline', 'l1'] as const;
export const SWEEP_FACTORS: Record<SweepParameter, readonly number[]> = {
  strength: [0, 0.5, 1, 1.5, 2, 3],
  radius: [0.1, 0.5, 1, 2],
};

/** Everything that decides an experiment's result. */
export interface ExperimentDesign {
  /** `paper` is passed on to the result. A scenario that is not `certifiable` gets no certified row. */
  scenarios: { scenario: Scenario; paper: boolean; certifiable: boolean }[];
  seed: number;
  /** Per row of the paper's table. */
  runs: number;
  /** Per row of `certified` and `blind`. */
  extraRuns: number;
  /** Per point of a sweep. */
  sweepRuns: number;
}

const count = z.int().min(0).max(MOST_RUNS);

export const designSchema = z.strictObject({
  scenarios: z.array(z.strictObject({ scenario: scenarioSchema, paper: z.boolean(), certifiable: z.boolean() })).min(1),
  seed: z.int(),
  runs: count.min(1),
  extraRuns: count,
  sweepRuns: count,
}) satisfies z.ZodType<ExperimentDesign>;

/** The runs of one row. They are the experiment's jobs number `firstJob` to `firstJob + runs - 1`. */
export interface Cell {
  readonly scenario: Scenario;
  readonly method: Method;
  readonly sweep?: { parameter: SweepParameter; factor: number };
  readonly runs: number;
  readonly firstJob: number;
}

function scaled(scenario: Scenario, parameter: SweepParameter, factor: number): Scenario {
  const { uncertainty, planner } = scenario;
  if (parameter === 'strength') {
    return { ...scenario, uncertainty: { ...uncertainty, strength: factor * (uncertainty?.strength ?? 1) } };
  }
  const radius = readEach(planner.risk.radius, 'planner.risk.radius', planner.horizon).map((entry) => factor * entry);
  return { ...scenario, planner: { ...planner, risk: { ...planner.risk, radius } } };
}

function checkNames({ scenarios }: ExperimentDesign): void {
  const names = scenarios.map(({ scenario }) => scenario.name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated === undefined) return;
  throw new InputError('name', `${describe(repeated)} twice`, 'a name of its own for each scenario');
}

/** Lays the experiment out as rows and numbered jobs. A sweep's point at factor 1 reuses the first runs of the table. */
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

  for (const { scenario, certifiable } of design.scenarios) {
    const table = PAPER_METHODS.map((method) => add({ scenario, method, runs: design.runs }));
    if (certifiable) add({ scenario, method: 'certified', runs: design.extraRuns });
    add({ scenario, method: 'blind', runs: design.extraRuns });
    for (const parameter of design.sweepRuns > 0 ? SWEEP_PARAMETERS : []) {
      for (const factor of SWEEP_FACTORS[parameter]) {
        const point = { scenario: scaled(scenario, parameter, factor), sweep: { parameter, factor } };
        for (const method of SWEPT_METHODS) {
          const cell = { ...point, method, runs: design.sweepRuns };
          if (factor !== 1 || cell.runs > design.runs) add(cell);
          else cells.push({ ...cell, firstJob: table[PAPER_METHODS.indexOf(method)].firstJob });
        }
      }
    }
  }
  checkCount(jobs, MOST_RUNS, '--runs', 'runs in all');
  return { cells, jobs };
}
