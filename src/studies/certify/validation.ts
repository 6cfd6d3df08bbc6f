import type { Setup } from '../../sim/setup.js';
import { measureDistance } from './coupling.js';
import { type Tracking, errorDesign, firstPlan, systemRadii } from './first-plan.js';
import { ATTACKED, type MissionAttack, attackMission } from './mission-attack.js';

/** The bound can be exact, and then chance alone puts half of all estimates above it. This many errors are not chance. */
const STANDARD_ERRORS = 4;
const ROUNDING = 1e-9;
/** The bound is checked after one stage, and at a fifth of the horizon, at its end, and at five times its length. */
const HORIZON_SHARES = [0, 0.2, 1, 5];
const TRACKINGS = ['baseline', 'l1'] as const;

export interface BoundCheck {
  method: Tracking;
  time: number;
  /** rho_x. */
  bound: number;
  measured: number;
  standardError: number;
  holds: boolean;
}

interface Trials {
  runs: number;
  seed: number;
}

function checkedStages({ planner: { horizon } }: Setup): number[] {
  return [...new Set(HORIZON_SHARES.map((share) => Math.max(1, Math.round(share * horizon))))];
}

/** How many runs `validateRadius` reports. */
export function validationRuns(setup: Setup, runs: number): number {
  return TRACKINGS.length * checkedStages(setup).length * 2 * Math.ceil(runs / 2);
}

/** Holds rho_x, with and without L1, against simulations under the worst uncertainty that we can construct. */
export function validateRadius(setup: Setup, { runs, seed }: Trials, onRun?: () => void): BoundCheck[] {
  const { dt, risk } = setup.planner;
  const { certifier } = firstPlan(setup);
  const { bounds, holds: stepsPerStage } = certifier.loop;
  const nominalSize = certifier.nominalSize(setup.start);
  const trial = { bounds, nominalSize, order: risk.order ?? 1, pairs: Math.ceil(runs / 2), seed };
  const stages = checkedStages(setup);
  return TRACKINGS.flatMap((method) =>
    systemRadii(certifier, setup, method, stages).map((bound, index) => {
      const [design, steps] = [errorDesign(certifier, setup, method), stages[index] * stepsPerStage];
      const { measured, standardError } = measureDistance({ ...trial, design, steps }, onRun);
      const holds = measured - STANDARD_ERRORS * standardError <= bound * (1 + ROUNDING);
      return { method, time: stages[index] * dt, bound, measured, standardError, holds };
    }),
  );
}

/** The same for the distances of a short mission. */
export function validateMission(setup: Setup, trials: Trials, onRun?: () => void): MissionAttack {
  const { certifier, laws } = firstPlan(setup, { duration: ATTACKED.plans * setup.planner.dt, risk: ATTACKED.risk });
  return attackMission({ certifier, design: errorDesign(certifier, setup, 'l1'), obstacles: laws, ...trials }, onRun);
}
