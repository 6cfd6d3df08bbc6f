import type { CertifiedRadii } from '../../certificate/certifier.js';
import { certifiedOrder, relativeSpread, samplingRadius } from '../../certificate/period-bound.js';
import { describeMiss, likeliestMiss } from '../../certificate/tuned-risk.js';
import { SAMPLING_DELTA } from '../../certificate/tuning.js';
import { readSettings } from '../../planner/request/settings.js';
import { claimsOf } from '../../sim/claims.js';
import type { Claims } from '../../sim/result.js';
import type { Setup } from '../../sim/setup.js';
import { firstPlan, systemRadii, withMission } from './first-plan.js';
import type { MissionAttack } from './mission-attack.js';
import type { MissionCertificate } from './mission.js';
import type { BoundCheck } from './validation.js';

const CERTIFICATE_VERSION = 1;

/** Lengths are in the position's unit, and distances between laws of the planner's own order. */
export interface StageCertificate {
  stage: number;
  time: number;
  /** rho_x. */
  systemRadius: number;
  systemRadiusWithoutL1: number;
  /** rho_z. */
  obstacleRadius: number;
  /** rho_y, and the clearance tau that it demands. */
  certifiedRadius: number;
  certifiedClearance: number;
  tunedRadius: number;
  tunedClearance: number;
}

/** For the first plan of a run. Later ones differ a little, with the robot's speed and L1's state. */
export interface Certificate extends Claims {
  version: typeof CERTIFICATE_VERSION;
  scenario: string;
  beta: number;
  delta: number;
  order: number;
  /** What the certified radius is made of, at the order that it uses. */
  period: CertifiedRadii & { order: number };
  /** The random and the certain part of the motion between two plans. */
  motion: { wander: number; travel: number };
  stages: StageCertificate[];
  /** What the scenario's own radius promises. */
  tuned: Claims;
  warnings: string[];
  mission?: MissionCertificate;
  validation?: BoundCheck[];
  attack?: MissionAttack;
}

export function certify(setup: Setup): Certificate {
  const { dt, horizon, risk } = setup.planner;
  const { beta, order = 1 } = risk;
  const { certifier, laws, radii } = firstPlan(setup);
  const { settings } = certifier.loop;
  const numbers = Array.from({ length: horizon }, (_, index) => index + 1);
  const [withL1, withoutL1] = (['l1', 'baseline'] as const).map((law) => systemRadii(certifier, setup, law, numbers));
  const stages = numbers.map((stage, index) => ({
    stage,
    time: stage * dt,
    systemRadius: withL1[index],
    systemRadiusWithoutL1: withoutL1[index],
    obstacleRadius: samplingRadius(settings, laws, stage, order),
    certifiedRadius: radii.radius,
    certifiedClearance: radii.clearance,
    tunedRadius: settings.radii[index],
    tunedClearance: settings.radii[index] * settings.clearancePerRadius,
  }));

  // The tuned planner predicts the robot's noise as the scenario's options say, and not under the controller's gain.
  const tuned = readSettings(setup.planner);
  const miss = likeliestMiss(
    setup.obstacles.flatMap((law, index) =>
      stages.map(({ stage, tunedClearance: clearance }) => {
        const [place, spread] = [`obstacles[${index}] at stage ${stage}`, relativeSpread(tuned, [law], stage)];
        return { place, beta, exponent: 2 * order, samples: setup.samples, spread, clearance };
      }),
    ),
  );
  return {
    version: CERTIFICATE_VERSION,
    scenario: setup.scenario.name,
    ...claimsOf(withMission(setup), 'certified'),
    beta,
    delta: SAMPLING_DELTA,
    order,
    period: { order: certifiedOrder(settings), ...radii },
    motion: { wander: radii.wander, travel: radii.travel },
    stages,
    tuned: claimsOf(setup, 'tuned'),
    warnings: miss ? [describeMiss(miss)] : [],
  };
}
