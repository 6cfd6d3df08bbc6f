import { type CertifiedRadii, Certifier } from '../../certificate/certifier.js';
import type { ObstacleLaw } from '../../certificate/obstacle/laws.js';
import type { Mission } from '../../certificate/options.js';
import { systemRadius } from '../../certificate/system/system-radius.js';
import type { DesignDescription } from '../../model/design.js';
import { type Setup, certifierOptions } from '../../sim/setup.js';

export type Tracking = 'l1' | 'baseline';

export interface FirstPlan {
  certifier: Certifier;
  /** As the certifier takes them: each at the widest that any obstacle has. */
  laws: ObstacleLaw[];
  radii: CertifiedRadii;
}

/** Without a mission, each plan is certified on its own. */
export function withMission(setup: Setup, mission?: Mission): Setup {
  return { ...setup, scenario: { ...setup.scenario, mission } };
}

/** What the certified method gives the first plan of a run. */
export function firstPlan(setup: Setup, mission?: Mission): FirstPlan {
  const certifier = new Certifier(certifierOptions(withMission(setup, mission)));
  const laws = setup.obstacles.map(() => ({ ...certifier.laws.bound, sampleCount: setup.samples }));
  return { certifier, laws, radii: certifier.radii(setup.start, laws) };
}

/** The loop that the deviation from a plan obeys. An offset moves robot and plan alike, so it has none. */
export function errorDesign(
  { loop: { design } }: Certifier,
  { scenario }: Setup,
  tracking: Tracking,
): DesignDescription {
  const { A, B, noise, position } = design.system;
  const l1 = tracking === 'l1' ? scenario.controller.l1 : undefined;
  return { system: { A, B, noise, position }, gain: design.gain, samplePeriod: design.samplePeriod, l1 };
}

/** rho_x at these stages, at the planner's own order. */
export function systemRadii(certifier: Certifier, setup: Setup, tracking: Tracking, stages: number[]): number[] {
  const { bounds, holds, design } = certifier.loop;
  const options = {
    uncertainty: bounds,
    nominalSize: certifier.nominalSize(setup.start),
    order: setup.planner.risk.order,
  };
  const times = stages.map((stage) => stage * holds * design.samplePeriod);
  return systemRadius({ ...errorDesign(certifier, setup, tracking), ...options }, times);
}
