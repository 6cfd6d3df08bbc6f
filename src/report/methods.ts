import type { Method } from '../sim/result.js';
import type { Styled } from './figures.js';
import { type Html, html } from './html.js';
import { COLORS } from './palette.js';
import { keyed } from './table.js';

export const METHOD_STYLES: Record<Method, Styled> = {
  nominal: { label: 'Nominal', color: COLORS.green, dashed: true },
  baseline: { label: 'Baseline, no L1', color: COLORS.vermilion },
  l1: { label: 'With L1', color: COLORS.blue },
  certified: { label: 'L1, certified', color: COLORS.purple },
  blind: { label: 'Blind', color: COLORS.muted },
  mean: { label: 'L1, means only', color: COLORS.ink },
  integral: { label: 'Integral action', color: COLORS.orange },
  'high-gain': { label: 'High gain', color: COLORS.purple },
  observer: { label: 'Disturbance observer', color: COLORS.sky },
};

const MEANINGS: Record<Method, string> = {
  nominal: 'The system is exactly what the planner believes it to be.',
  baseline: 'The system has a drift and a noise that the planner does not know. Only the baseline law meets them.',
  l1: 'The system has a drift and a noise that the planner does not know. L1 estimates the drift and cancels it.',
  certified: 'With L1, and with radii that come from the certificates.',
  blind: 'The nominal system, with a planner that is shown no obstacles: it tells whether they are in the way.',
  mean: "With L1, and a planner that is shown only each obstacle's mean: it tells whether the samples matter.",
  integral: "In L1's place, an integral of the tracking error, at L1's bandwidth.",
  'high-gain': "In L1's place, a gain that is as fast as L1's bandwidth.",
  observer: "In L1's place, an extended state observer with the lag of L1's filter.",
};

export function methodGlossary(methods: readonly Method[]): Html {
  const entries = [...new Set(methods)].map(
    (method) =>
      html`<dt>${keyed(METHOD_STYLES[method])}</dt>
        <dd>${MEANINGS[method]}</dd>`,
  );
  return html`<dl class="glossary">${entries}</dl>`;
}
