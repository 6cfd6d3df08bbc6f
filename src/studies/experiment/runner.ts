import type { Scenario } from '../../sim/scenario.js';
import { type Setup, readScenario } from '../../sim/setup.js';
import { flyToEnd } from '../../sim/simulate.js';
import { type Cell, type ExperimentDesign, layOut } from './design.js';
import type { RunRecord } from './shard.js';

/** Runs an experiment's jobs in any order. Each gets a new planner, so none depends on what ran before it. */
export function createRunner(design: ExperimentDesign): (job: number) => Promise<RunRecord> {
  const { cells } = layOut(design);
  const setups = new Map<Scenario, Setup>();

  return async (job) => {
    const { scenario, method, firstJob } = cells.find((cell) => job < cell.firstJob + cell.runs) as Cell;
    const setup = setups.get(scenario) ?? readScenario(scenario);
    setups.set(scenario, setup);
    const { outcome, planningTime } = await flyToEnd(setup, { method, seed: design.seed, run: job - firstJob });
    return { job, ...outcome, planningTime };
  };
}
