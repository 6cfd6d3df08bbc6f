import { findBlockers } from './blockers.js';
import { diagnose } from './diagnosis.js';
import { Grade } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Plan, PlanStatus } from '../request/plan.js';
import { boundEntries } from '../problem/rollout.js';

type Verified = Pick<
  PlanningProblem,
  'layout' | 'scene' | 'rollout' | 'objective' | 'limits' | 'clearances' | 'feasibility' | 'budget'
>;

/** What a path's status is if it turns out safe, and if it does not. */
export type Claim = readonly [safe: PlanStatus, unsafe: 'relaxed' | 'failed'];

function breaksInputLimits({ limits }: Verified, path: Path): boolean {
  const { all } = limits;
  for (let i = 0; i < all.length; i++) if (!all[i].label.isSoft && !(all[i].excess(path) <= 0)) return true;
  return false;
}

/**
 * Makes a plan of a path whose states were rolled out from its inputs. Only the true constraints, evaluated here on
 * every obstacle, stage, interval and limit, decide whether it is called safe.
 */
export function verify(problem: Verified, path: Path, claim: Claim, solverReport: () => string): Plan {
  const { layout, clearances, feasibility, budget, scene } = problem;
  const { horizon } = layout;
  if (breaksInputLimits(problem, path)) problem.rollout.run(path, true);
  let isSafe = boundEntries(path);
  clearances.follow(path);
  const margins: number[][] = [];
  for (let obstacle = 0; obstacle < scene.clouds.length; obstacle++) {
    const { thresholds } = scene.clouds[obstacle];
    const row: number[] = [];
    for (let stage = 1; stage <= horizon; stage++) {
      const margin = clearances.exact(obstacle, stage) - thresholds[stage];
      if (!(margin >= 0)) isSafe = false;
      row.push(margin);
    }
    margins.push(row);
  }
  feasibility.check(path, undefined);
  const status = isSafe && feasibility.grade <= Grade.shortOfBackoff ? claim[0] : claim[1];
  const plan: Plan = {
    status,
    inputs: layout.extract(path, layout.input(0), horizon, layout.inputCount),
    states: layout.extract(path, layout.state(0), horizon + 1, layout.stateCount),
    cost: problem.objective.cost(path),
    margins,
    blockedBy: findBlockers(problem, path, margins),
    stats: budget.stats,
  };
  if (status === 'relaxed' || status === 'failed') {
    plan.diagnosis = diagnose(problem, plan, path, status === 'failed', solverReport());
  }
  budget.endPhase('verify');
  return plan;
}
