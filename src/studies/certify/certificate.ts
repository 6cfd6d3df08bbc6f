import type { DesignDescription } from '../../model/design.js';
import { systemRadius } from '../../certificate/system/system-radius.js';
import { claimsOf } from '../../sim/claims.js';
import type { Claims } from '../../sim/result.js';
import { measureDistance } from './coupling.js';
import { Certifier } from '../../certificate/certifier.js';
import { samplingRadius } from '../../certificate/period-bound.js';
import { SAMPLING_DELTA } from '../../certificate/tuning.js';
import { type Setup, certifierOptions } from '../../sim/setup.js';

export const CERTIFICATE_VERSION = 1;

/** The bound can be exact, and then chance alone puts half of all estimates above it. This many errors are not chance. */
const STANDARD_ERRORS = 4;
const ROUNDING = 1e-9;
/** The bound is checked after one stage, and at a fifth of the horizon, at its end, and at five times its length. */
const HORIZON_SHARES = [0, 0.2, 1, 5];

/** Lengths are in the position's unit. */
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

export interface BoundCheck {
  method: 'l1' | 'baseline';
  time: number;
  /** rho_x. */
  bound: number;
  measured: number;
  standardError: number;
  holds: boolean;
}

/** For the first plan of a run. Later ones differ a little, with the robot's speed and L1's state. */
export interface Certificate extends Claims {
  version: typeof CERTIFICATE_VERSION;
  scenario: string;
  beta: number;
  delta: number;
  order: number;
  /** The random and the certain part of the motion between two plans. */
  motion: { wander: number; travel: number };
  stages: StageCertificate[];
  /** What the scenario's own radius promises. */
  tuned: Claims;
  validation?: BoundCheck[];
}

function designOf(
  { controller: { system, gain, samplePeriod, l1 } }: Setup,
  method: BoundCheck['method'],
): DesignDescription {
  return { system, gain, samplePeriod, l1: method === 'l1' ? l1 : undefined };
}

function radiiFromStart(setup: Setup, method: BoundCheck['method'], stages: number[]): number[] {
  const uncertainty = setup.uncertainty.bounds;
  const nominalSize = new Certifier(certifierOptions(setup)).nominalSize(setup.start);
  const times = stages.map((stage) => stage * setup.holds * setup.design.samplePeriod);
  return systemRadius({ ...designOf(setup, method), uncertainty, nominalSize, order: setup.planner.risk.order }, times);
}

export function certify(setup: Setup): Certificate {
  const { dt, risk } = setup.planner;
  const certifier = new Certifier({ ...certifierOptions(setup), mission: undefined });
  const { settings } = certifier.loop;
  const { radii: tuned, clearancePerRadius } = settings;
  const laws = setup.obstacles.map(() => ({ ...certifier.laws.bound, sampleCount: setup.samples }));
  const { radius, clearance, wander, travel } = certifier.radii(setup.start, laws);
  const stages = Array.from(tuned, (_, index) => index + 1);
  const system = radiiFromStart(setup, 'l1', stages);
  const withoutL1 = radiiFromStart(setup, 'baseline', stages);
  return {
    version: CERTIFICATE_VERSION,
    scenario: setup.scenario.name,
    ...claimsOf(setup, 'certified'),
    beta: risk.beta,
    delta: SAMPLING_DELTA,
    order: risk.order ?? 1,
    motion: { wander, travel },
    stages: stages.map((stage, index) => ({
      stage,
      time: stage * dt,
      systemRadius: system[index],
      systemRadiusWithoutL1: withoutL1[index],
      obstacleRadius: samplingRadius(settings, laws, stage, risk.order ?? 1),
      certifiedRadius: radius,
      certifiedClearance: clearance,
      tunedRadius: tuned[index],
      tunedClearance: tuned[index] * clearancePerRadius,
    })),
    tuned: claimsOf(setup, 'tuned'),
  };
}

/** Holds rho_x, with and without L1, against `runs` simulations under the worst uncertainty that we can construct. */
export function validate(setup: Setup, runs: number, seed: number): BoundCheck[] {
  const { dt, horizon, risk } = setup.planner;
  const { bounds } = setup.uncertainty;
  const nominalSize = new Certifier(certifierOptions(setup)).nominalSize(setup.start);
  const trial = { bounds, nominalSize, order: risk.order ?? 1, pairs: Math.ceil(runs / 2), seed };
  const stages = [...new Set(HORIZON_SHARES.map((share) => Math.max(1, Math.round(share * horizon))))];
  return (['baseline', 'l1'] as const).flatMap((method) =>
    radiiFromStart(setup, method, stages).map((bound, index) => {
      const steps = stages[index] * setup.holds;
      const { measured, standardError } = measureDistance({ ...trial, design: designOf(setup, method), steps });
      const holds = measured - STANDARD_ERRORS * standardError <= bound * (1 + ROUNDING);
      return { method, time: stages[index] * dt, bound, measured, standardError, holds };
    }),
  );
}
