// The changes to a scenario that the experiment's sweeps and comparisons make.
import { readEach } from '../../math/read.js';
import { type Method, RIVALS } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario.js';
import type { Authority, SweepParameter } from './result.js';

export interface Sweep {
  /** For a heading: "Failures against ...". */
  readonly name: string;
  readonly unit: string;
  readonly factors: readonly number[];
  /** The factor at which the scenario is as it was, if there is one. */
  readonly neutral?: number;
  readonly methods: readonly Method[];
  vary(scenario: Scenario, factor: number): Scenario;
}

const DELAYS = [0.5, 1, 1.5, 2, 4];

function delayed(scenario: Scenario, periods: number, isKnown: boolean): Scenario {
  const delay = periods * scenario.planner.dt;
  return { ...scenario, delay, controller: { ...scenario.controller, delay: isKnown ? delay : 0 } };
}

export const SWEEPS: Record<SweepParameter, Sweep> = {
  strength: {
    name: 'the strength of the uncertainty',
    unit: "times the scenario's",
    factors: [0, 0.5, 1, 1.5, 2, 3],
    neutral: 1,
    methods: ['baseline', 'l1'],
    vary: ({ uncertainty, ...rest }, factor) => ({
      ...rest,
      uncertainty: { ...uncertainty, strength: factor * (uncertainty?.strength ?? 1) },
    }),
  },
  radius: {
    name: 'the radius',
    unit: "times the scenario's",
    factors: [0.1, 0.5, 1, 2],
    neutral: 1,
    methods: ['baseline', 'l1', 'mean'],
    vary: ({ planner, ...rest }, factor) => {
      const radius = readEach(planner.risk.radius, 'planner.risk.radius', planner.horizon).map(
        (entry) => factor * entry,
      );
      return { ...rest, planner: { ...planner, risk: { ...planner.risk, radius } } };
    },
  },
  delay: {
    name: 'a delay that the pilot does not know of',
    unit: 'planning periods',
    factors: DELAYS,
    methods: ['l1', ...RIVALS],
    vary: (scenario, periods) => delayed(scenario, periods, false),
  },
  knownDelay: {
    name: 'a delay that the pilot allows for',
    unit: 'planning periods',
    factors: DELAYS,
    methods: ['l1'],
    vary: (scenario, periods) => delayed(scenario, periods, true),
  },
  noise: {
    name: 'the measurement noise',
    unit: 'standard deviation on every state',
    factors: [0.003, 0.01, 0.03, 0.1],
    methods: ['l1', ...RIVALS],
    vary: (scenario, measurementNoise) => ({ ...scenario, measurementNoise }),
  },
};

/** Undefined where the planner and the actuators already share their limits. */
export function withAuthority(scenario: Scenario, authority: Authority): Scenario | undefined {
  const { planner, controller } = scenario;
  const { inputLimits: actuators, ...shared } = controller;
  if (authority === 'own') return scenario;
  if (!actuators) return undefined;
  if (authority === 'tight') return { ...scenario, controller: shared };
  const { min, max, norm } = actuators;
  return { ...scenario, planner: { ...planner, inputLimits: { ...planner.inputLimits, min, max, norm } } };
}
