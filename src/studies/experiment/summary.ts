import { EXPERIMENT_VERSION, type ExperimentResult, type ExperimentRow } from './result.js';
import { type Method, PAPER_METHODS, type PlanningTime, radiusKind } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario.js';
import { claimsFor } from '../../sim/simulate.js';
import { largest, mean, median, standardDeviation, sum, wilsonInterval } from '../../math/statistics.js';
import { type Cell, type ExperimentDesign, layOut } from './design.js';
import type { RunRecord } from './shard.js';

function successfulCosts(runs: readonly RunRecord[]): number[] {
  return runs.filter((run) => !run.failed).map((run) => run.cost);
}

function rowOf({ scenario, method }: Cell, runs: readonly RunRecord[], nominal: readonly RunRecord[]): ExperimentRow {
  const count = (holds: (run: RunRecord) => boolean): number => runs.filter(holds).length;
  const failures = count((run) => run.failed);
  const { low, high } = wilsonInterval(failures, runs.length);
  const costs = successfulCosts(runs);
  // A row of few runs is set against the nominal runs that had the same draws.
  const nominalCost = mean(successfulCosts(nominal.slice(0, runs.length)));
  const costMean = costs.length > 0 ? mean(costs) : null;
  const allCosts = runs.map((run) => run.cost);
  const allNominalCost = mean(nominal.slice(0, runs.length).map((run) => run.cost));
  const inputs = runs.flatMap((run) => run.inputRms ?? []);
  const clearance = runs.reduce((least, run) => Math.min(least, run.clearance ?? Infinity), Infinity);
  return {
    scenario: scenario.name,
    method,
    radius: radiusKind(method),
    runs: runs.length,
    failures,
    collided: count((run) => run.collisions > 0),
    infeasible: count((run) => run.relaxedSteps > 0),
    diverged: count((run) => run.diverged),
    failureLow: low,
    failureHigh: high,
    costMean,
    costStd: costs.length > 1 ? standardDeviation(costs) : null,
    costRatio: costMean !== null && nominalCost > 0 ? costMean / nominalCost : null,
    allCostMean: mean(allCosts),
    allCostStd: runs.length > 1 ? standardDeviation(allCosts) : null,
    allCostRatio: allNominalCost > 0 ? mean(allCosts) / allNominalCost : null,
    inputRms: inputs.length > 0 ? mean(inputs) : null,
    clearance: clearance < Infinity ? clearance : null,
    relaxedSteps: sum(runs.map((run) => run.relaxedSteps)),
    steps: sum(runs.map((run) => run.steps)),
    saturated: count((run) => run.saturatedSteps > 0),
    exceeded: count((run) => run.excessSteps > 0),
    stranded: count((run) => run.arrived === false),
  };
}

function timingOf(runs: readonly RunRecord[]): PlanningTime {
  return {
    median: median(runs.map((run) => run.planningTime.median)),
    mean: sum(runs.map((run) => run.planningTime.mean * run.steps)) / sum(runs.map((run) => run.steps)),
    worst: largest(runs.map((run) => run.planningTime.worst)),
  };
}

function runsOf({ firstJob, runs }: Cell, records: readonly RunRecord[]): RunRecord[] {
  return records.slice(firstJob, firstJob + runs);
}

/** `records` has every job in order, so the sums do not depend on where or when the runs were made. */
export function summarize(design: ExperimentDesign, records: readonly RunRecord[]): ExperimentResult {
  const { cells } = layOut(design);
  const methodsOf = (scenario: Scenario): Method[] =>
    cells.filter((cell) => cell.scenario === scenario).map(({ method }) => method);
  const result: ExperimentResult = {
    version: EXPERIMENT_VERSION,
    seed: design.seed,
    scenarios: design.scenarios.map(({ scenario, paper }) => ({
      name: scenario.name,
      paper,
      claims: claimsFor(scenario, methodsOf(scenario)),
    })),
    rows: [],
    extraRows: [],
    comparisons: [],
    sweeps: [],
    timings: [],
  };
  let nominal: RunRecord[] = [];
  for (const cell of cells) {
    const { method, sweep, authority } = cell;
    const runs = runsOf(cell, records);
    // A scenario's cells, and those of each authority, begin with the nominal one.
    if (method === 'nominal') nominal = runs;
    const row = rowOf(cell, runs, nominal);
    if (sweep) result.sweeps.push({ ...sweep, ...row });
    if (authority) result.comparisons.push({ authority, ...row });
    if (sweep ?? authority) continue;
    ((PAPER_METHODS as readonly Method[]).includes(method) ? result.rows : result.extraRows).push(row);
    result.timings.push({ scenario: row.scenario, method, ...timingOf(runs) });
  }
  return result;
}

/** For each scenario, the run that is worth showing: the baseline's first collision, or else its first failure. */
export function tellingRuns(design: ExperimentDesign, records: readonly RunRecord[]): number[] {
  const baselines = layOut(design).cells.filter(
    ({ method, sweep, authority }) => method === 'baseline' && !sweep && !authority,
  );
  return baselines.map((cell) => {
    const runs = runsOf(cell, records);
    const { job } = runs.find((run) => run.collisions > 0) ?? runs.find((run) => run.failed) ?? runs[0];
    return job - cell.firstJob;
  });
}
