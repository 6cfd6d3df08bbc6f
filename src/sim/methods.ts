// What each method's pilot is.
import type { Breach } from '../certificate/claims.js';
import { asList } from '../input/fields.js';
import { LocalPilot } from '../pilot/create.js';
import type { PilotOptions } from '../pilot/options.js';
import type { Circumstances } from '../pilot/pilot.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Method, usesL1 } from './result.js';
import { ExtendedObserver, IntegralAction, highGain } from './rivals.js';
import { type Setup, certifierOptions } from './setup.js';

const isUnmatched = ({ scenario: { uncertainty } }: Setup): boolean =>
  asList(uncertainty?.disturbance).length > 0 || uncertainty?.parameters !== undefined;

/** What the scenario has that no certificate covers. */
export function uncoveredBy(setup: Setup): Breach[] {
  const { scenario, hardware } = setup;
  const has: Partial<Record<Breach, unknown>> = {
    held: scenario.controller.tracking === 'hold',
    delay: scenario.delay || scenario.controller.delay,
    lag: hardware.lag.some(Boolean),
    measurementNoise: hardware.noise.some(Boolean),
    unmatched: isUnmatched(setup),
    disturbance: scenario.controller.disturbanceBandwidth,
    footprint: setup.footprint,
    map: scenario.map ?? scenario.lidar,
  };
  return (Object.keys(has) as Breach[]).filter((breach) => has[breach]);
}

function controllerOf(setup: Setup, method: Method): PilotOptions['controller'] {
  const { samplePeriod, l1, gain, inputLimits, tracking, disturbanceBandwidth } = setup.scenario.controller;
  const plain = { samplePeriod, gain: setup.system.isLinear ? setup.design.gain : gain, inputLimits, tracking };
  if (method === 'high-gain') return { ...plain, gain: highGain(setup.design, l1.bandwidth) };
  if (!usesL1(method)) return plain;
  // An error that enters with the inputs is left to L1 alone, as in the paper.
  return { ...plain, l1, disturbanceBandwidth: disturbanceBandwidth ?? (isUnmatched(setup) ? undefined : 0) };
}

function compensatorOf({ scenario, planner }: Setup, method: Method): Circumstances['compensator'] {
  const { bandwidth } = scenario.controller.l1;
  if (method === 'integral') return (law) => new IntegralAction(law, bandwidth, planner.dt);
  return method === 'observer' ? (law) => new ExtendedObserver(law, bandwidth) : undefined;
}

export function pilotFor(setup: Setup, method: Method, planner: PlannerOptions): Promise<LocalPilot> {
  const { scenario } = setup;
  const { uncertainty, mission } = method === 'certified' ? certifierOptions(setup) : ({} as Partial<PilotOptions>);
  const delay = scenario.controller.delay ?? scenario.delay;
  return LocalPilot.create(
    { planner, controller: controllerOf(setup, method), delay, uncertainty, mission },
    { compensator: compensatorOf(setup, method), breaches: uncoveredBy(setup) },
  );
}
