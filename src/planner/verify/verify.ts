import { diagnose } from './diagnosis.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Plan, PlanStatus } from '../request/plan.js';
import { admitInputs } from '../problem/rollout.js';

type Verified = Pick<
  PlanningProblem,
  'layout' | 'scene' | 'prediction' | 'objective' | 'limits' | 'clearances' | 'feasibility' | 'budget'
>;

/** Past this, squares overflow, and no distance can be believed. */
const LARGEST_ENTRY = 1e100;

/** What a path's status is if it turns out safe, and if it does not. */
export type Claim = readonly [safe: PlanStatus, unsafe: PlanStatus];

function breaksInputLimits({ limits }: Verified, path: Path): boolean {
  const { all } = limits;
  for (let i = 0; i < all.length; i++) if (!all[i].label.isSoft && !(all[i].excess(path) <= 0)) return true;
  return false;
}

/** Cuts off the states of a plant that has run away. False if there were any. */
function boundEntries(path: Path): boolean {
  let isBounded = true;
  for (let i = 0; i < path.length; i++) {
    if (Math.abs(path[i]) <= LARGEST_ENTRY) continue;
    path[i] = path[i] < 0 ? -LARGEST_ENTRY : LARGEST_ENTRY;
    isBounded = false;
  }
  return isBounded;
}

/**
 * Makes a plan of a path whose states were rolled out from its inputs. Only the true constraints, evaluated here on
 * every obstacle, stage and limit, decide whether it is called safe.
 */
export function verify(problem: Verified, path: Path, claim: Claim, solverReport: () => string): Plan {
  const { layout, clearances, feasibility, budget } = problem;
  const { horizon } = layout;
  if (breaksInputLimits(problem, path)) admitInputs(problem, path, claim[1] !== 'failed');
  let isSafe = boundEntries(path);
  feasibility.checkLimits(path);
  if (feasibility.brokenLimits.length > 0) isSafe = false;
  clearances.follow(path);
  const margins: number[][] = [];
  for (let obstacle = 0; obstacle < problem.scene.clouds.length; obstacle++) {
    const row: number[] = [];
    for (let stage = 1; stage <= horizon; stage++) {
      const margin = clearances.exact(obstacle, stage) - clearances.thresholds[stage];
      if (!(margin >= 0)) isSafe = false;
      row.push(margin);
    }
    margins.push(row);
  }
  const plan: Plan = {
    status: isSafe ? claim[0] : claim[1],
    inputs: layout.extract(path, layout.input(0), horizon, layout.inputCount),
    states: layout.extract(path, layout.state(0), horizon + 1, layout.stateCount),
    cost: problem.objective.cost(path),
    margins,
    stats: budget.stats,
  };
  if (!isSafe || plan.status === 'failed')
    plan.diagnosis = diagnose(plan, feasibility.brokenLimits, path, solverReport());
  budget.endPhase('verify');
  return plan;
}
