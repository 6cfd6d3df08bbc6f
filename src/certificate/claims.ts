// What a certificate says, in words.
import type { CertifiedLoop, Mission } from './options.js';
import { SAMPLING_DELTA } from './tuning.js';

export const VERIFIED = 'The plan is optimal or feasible. A relaxed or failed plan promises nothing.';
export const NO_PROMISE = 'Nothing is guaranteed.';

/** What voids a certificate: an assumption that was broken, or something that the bounds do not cover. */
export const BREACHES = {
  unverified: 'A plan was relaxed or failed.',
  saturation: 'An actuator saturated.',
  pastBounds: "The model's error was past its stated bounds.",
  strayed: 'The robot was further from its last plan than the bounds on the model allow.',
  jumped: 'An obstacle was further from its last prediction than its law allows.',
  late: 'A plan was not flown from the moment of its state, or the next one did not come on time.',
  delay: 'The input is delayed, which the certificate does not cover.',
  lag: 'The actuator lags, which the certificate does not cover.',
  measurementNoise: 'The state is measured with noise, which the certificate does not cover.',
  unmatched: "Some of the model's error does not enter with the inputs, which the certificate does not cover.",
  held: 'The tracked state is held between plans, so the robot does not move as the planner predicts.',
  remembered: 'An obstacle was remembered and not seen, so its stated law may not hold.',
  disturbance: 'The plan allows for a disturbance, which the certificate does not cover.',
  footprint: 'The robot has a footprint, whose turning the certificate does not cover.',
  map: 'The request has a map, which the certificate does not cover.',
  unstatedLaw: 'An obstacle came as samples, and uncertainty.obstacles does not state their law.',
  pastLaw: "An obstacle's samples spread or move more than uncertainty.obstacles allows.",
  expired: "The mission's duration has passed.",
} as const;
export type Breach = keyof typeof BREACHES;

export interface CertifiedClaims {
  guarantee: string;
  assumptions: string[];
}

export function percent(probability: number): string {
  return `${Number((100 * probability).toPrecision(6))}%`;
}

function describeBound(size: number, growth: number): string {
  const [fixed, rate] = [size, growth].map((value) => Number(value.toPrecision(4)));
  return growth > 0 ? `${fixed} + ${rate} times the state's size` : String(fixed);
}

function periodGuarantee({ settings, inputSize }: CertifiedLoop): string {
  const when =
    inputSize < Infinity
      ? 'at any moment before the next plan'
      : 'at the next planning instant (without limits on the inputs, not in between)';
  return (
    `The radius is certified. After each plan, the probability of touching a given obstacle ${when} is at most ` +
    `${percent(settings.measure.beta)}, or the obstacle's own beta. That holds for ${percent(1 - SAMPLING_DELTA)} or ` +
    'more of the draws of its samples. The risks of several obstacles and of successive plans add up.'
  );
}

function missionGuarantee({ duration, risk }: Mission): string {
  return (
    `The mission is certified. The probability of touching any obstacle at any moment of its ${duration} s, while ` +
    `the assumptions still hold, is at most ${percent(risk)}. The probability that one of them fails comes on top.`
  );
}

export function claimsOf(loop: CertifiedLoop, mission?: Mission): CertifiedClaims {
  const { drift, driftGrowth, diffusion, diffusionGrowth } = loop.bounds;
  return {
    guarantee: mission ? missionGuarantee(mission) : periodGuarantee(loop),
    assumptions: [
      mission ? 'Every plan is optimal or feasible.' : VERIFIED,
      `The model's error enters through the inputs, with a drift of at most ${describeBound(drift, driftGrowth)} ` +
        `and a diffusion of at most ${describeBound(diffusion, diffusionGrowth)}.`,
      'No actuator saturates, and the state is measured exactly and at once.',
      ...(loop.design.system.angles.length > 0 ? ['No angle strays by half a turn between two plans.'] : []),
      'Every obstacle is in the request. It moves by its stated Gaussian law, whatever the robot does, straight and ' +
        'without turning between two plans. Its samples are independent draws of that law.',
    ],
  };
}
