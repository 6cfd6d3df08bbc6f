import { upperBound } from '../../certificate/binomial.js';
import type { CertifiedRadii } from '../../certificate/certifier.js';
import { plansOf } from '../../certificate/mission-bound.js';
import type { Mission } from '../../certificate/options.js';
import { claimsOf } from '../../sim/claims.js';
import type { Claims } from '../../sim/result.js';
import type { Setup } from '../../sim/setup.js';
import { simulate } from '../../sim/simulate.js';
import { firstPlan, withMission } from './first-plan.js';

const CONFIDENCE = 0.95;

/** Whole missions under the scenario's own uncertainty. */
export interface MissionFlights {
  runs: number;
  /** Runs with a contact; with a plan that was relaxed or failed; and with that or any other broken assumption. */
  contacts: number;
  unsafe: number;
  voided: number;
  confidence: number;
  /** Bounds on the probabilities of the last two, each at that confidence. */
  unsafeBound: number;
  voidedBound: number;
  /** The mission's risk and `voidedBound` together: a bound on the probability of any contact. */
  totalRisk: number;
}

export interface MissionCertificate extends Mission, Claims {
  plans: number;
  /** Of the first plan. The clearance is from each obstacle's mean. */
  radii: CertifiedRadii;
  flights?: MissionFlights;
}

export function certifyMission(setup: Setup, mission: Mission): MissionCertificate {
  const { radii } = firstPlan(setup, mission);
  const plans = plansOf(mission, setup.planner.dt);
  return { ...mission, plans, radii, ...claimsOf(withMission(setup, mission), 'certified') };
}

/** Measures what the proof takes for granted: that every plan is safe. */
export async function flyMissions(
  { scenario }: Setup,
  { duration, risk, plans }: MissionCertificate,
  { runs, seed }: { runs: number; seed: number },
  onRun?: () => void,
): Promise<MissionFlights> {
  const flown = { ...scenario, duration: plans * scenario.planner.dt, mission: { duration, risk } };
  let [contacts, unsafe, voided] = [0, 0, 0];
  for (let run = 0; run < runs; run++) {
    const result = await simulate(flown, { method: 'certified', seed, run });
    if (result.collisions > 0) contacts++;
    if (result.relaxedSteps > 0) unsafe++;
    // A run that diverged was cut short, so it shows nothing of the rest.
    if (result.brokenAssumptions.length > 0 || result.diverged) voided++;
    onRun?.();
  }
  const [unsafeBound, voidedBound] = [unsafe, voided].map((count) => upperBound(count, runs, 1 - CONFIDENCE));
  const totalRisk = Math.min(1, risk + voidedBound);
  return { runs, contacts, unsafe, voided, confidence: CONFIDENCE, unsafeBound, voidedBound, totalRisk };
}
