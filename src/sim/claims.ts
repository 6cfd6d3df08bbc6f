import { BREACHES, NO_PROMISE, VERIFIED, claimsOf as claimsOfLoop, percent } from '../certificate/claims.js';
import { readLoop } from '../certificate/options.js';
import { uncoveredBy } from './methods.js';
import type { Claims, Outcome } from './result.js';
import { type Setup, certifierOptions } from './setup.js';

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
  const { mission } = setup.scenario;
  const claims: Claims = { radius: 'certified', ...claimsOfLoop(readLoop(certifierOptions(setup)), mission) };
  const uncovered = uncoveredBy(setup).map((breach) => BREACHES[breach]);
  return uncovered.length > 0 ? { ...claims, guarantee: [NO_PROMISE, ...uncovered].join(' ') } : claims;
}

export function claimsOf(setup: Setup, radius: Claims['radius']): Claims {
  return radius === 'certified' ? certifiedClaims(setup) : tunedClaims(setup);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** One sentence for each assumption of the guarantee that a run broke. `certified` are those of its certificates. */
export function brokenAssumptions(
  { relaxedSteps, saturatedSteps, excessSteps }: Pick<Outcome, 'relaxedSteps' | 'saturatedSteps' | 'excessSteps'>,
  { scenario: { controller } }: Setup,
  certified: Iterable<string>,
): string[] {
  const counted: string[] = [BREACHES.unverified, BREACHES.saturation, BREACHES.held];
  return [
    relaxedSteps > 0 && `The planner returned ${count(relaxedSteps, 'relaxed or failed plan')}.`,
    saturatedSteps > 0 && `An actuator saturated at ${count(saturatedSteps, 'controller step')}.`,
    excessSteps > 0 && `The uncertainty was past its stated bounds at ${count(excessSteps, 'controller step')}.`,
    controller.tracking === 'hold' && BREACHES.held,
    ...[...certified].filter((sentence) => !counted.includes(sentence)),
  ].filter((sentence) => sentence !== false);
}
