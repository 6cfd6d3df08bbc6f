import { largestInput } from '../certificate/period-motion.js';
import { SAMPLING_DELTA } from '../certificate/sampling-radii.js';
import { boundsOf } from '../certificate/certified-mode.js';
import type { Claims, Outcome } from './result.js';
import type { Scenario } from './scenario.js';
import type { Setup } from './setup.js';

const VERIFIED = 'The plan is optimal or feasible. A relaxed or failed plan promises nothing.';
const HELD = 'The tracked state is held between plans, so the robot does not move as the planner predicts.';

function percent(probability: number): string {
  return `${Number((100 * probability).toPrecision(6))}%`;
}

function describeBound(size: number, growth: number): string {
  const [fixed, rate] = [size, growth].map((value) => Number(value.toPrecision(4)));
  return growth > 0 ? `${fixed} + ${rate} times the state's size` : String(fixed);
}

function tunedClaims({ planner }: Setup): Claims {
  return {
    radius: 'tuned',
    guarantee:
      `The radius is tuned, not certified. Each plan keeps the probability of touching an obstacle at a planning ` +
      `instant to ${percent(planner.risk.beta)} for every law within that radius of the samples, but nothing shows ` +
      'that the true law is one of them.',
    assumptions: [VERIFIED],
  };
}

function certifiedClaims(setup: Setup): Claims {
  const { drift, driftGrowth, diffusion, diffusionGrowth } = boundsOf(setup);
  const when =
    largestInput(setup) < Infinity
      ? 'at any moment before the next plan'
      : 'at the next planning instant (without limits on the inputs, not in between)';
  const guarantee =
    `The radius is certified. After each plan, the probability of touching a given obstacle ${when} is at most ` +
    `${percent(setup.planner.risk.beta)}. That holds for ${percent(1 - SAMPLING_DELTA)} or more of the draws of its ` +
    'samples. The risks of several obstacles and of successive plans add up.';
  return {
    radius: 'certified',
    guarantee: setup.scenario.controller.tracking === 'hold' ? `Nothing is guaranteed. ${HELD}` : guarantee,
    assumptions: [
      VERIFIED,
      `The model's error enters through the inputs, with a drift of at most ${describeBound(drift, driftGrowth)} ` +
        `and a diffusion of at most ${describeBound(diffusion, diffusionGrowth)}.`,
      'No actuator saturates, and the state is measured exactly and at once.',
      'Obstacles move by their stated Gaussian law, whatever the robot does, and the samples are independent draws of it.',
    ],
  };
}

export function claimsOf(setup: Setup, radius: Claims['radius']): Claims {
  return radius === 'certified' ? certifiedClaims(setup) : tunedClaims(setup);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** One sentence for each assumption of the guarantee that a run broke. */
export function brokenAssumptions(
  { relaxedSteps, saturatedSteps, excessSteps }: Pick<Outcome, 'relaxedSteps' | 'saturatedSteps' | 'excessSteps'>,
  { controller }: Scenario,
): string[] {
  return [
    relaxedSteps > 0 && `The planner returned ${count(relaxedSteps, 'relaxed or failed plan')}.`,
    saturatedSteps > 0 && `An actuator saturated at ${count(saturatedSteps, 'controller step')}.`,
    excessSteps > 0 && `The uncertainty was past its stated bounds at ${count(excessSteps, 'controller step')}.`,
    controller.tracking === 'hold' && HELD,
  ].filter((sentence) => sentence !== false);
}
