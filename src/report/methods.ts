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
};

const MEANINGS: Record<Method, string> = {
  nominal: 'The system is exactly what the planner believes it to be.',
  baseline: 'The system has a drift and a noise that the planner does not know. Only the baseline law meets them.',
  l1: 'The system has a drift and a noise that the planner does not know. L1 estimates the drift and cancels it.',
  certified: 'With L1, and with radii that come from the certificates.',
  blind: 'The nominal system, with a planner that is shown no obstacles: it tells whether they are in the way.',
};

export function methodGlossary(methods: readonly Method[]): Html {
  const entries = [...new Set(methods)].map(
    (method) =>
      html`<dt>${keyed(METHOD_STYLES[method])}</dt>
        <dd>${MEANINGS[method]}</dd>`,
  );
  return html`<dl class="glossary">${entries}</dl>`;
}
