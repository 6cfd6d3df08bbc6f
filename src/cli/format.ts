import type { Claims } from '../sim/result.js';

/** A number to `digits` decimals, or a dash where there is none. */
export function formatNumber(value: number | null | undefined, digits: number): string {
  return typeof value === 'number' && Number.isFinite(value) ? value.toFixed(digits) : '-';
}

/** About four significant digits, for a quantity whose size depends on the scenario's units. */
export function formatFigure(value: number | null): string {
  if (!value) return formatNumber(value, 0);
  const digits = 3 - Math.floor(Math.log10(Math.abs(value)));
  return digits > 7 || digits < -4 ? value.toExponential(2) : formatNumber(value, Math.max(digits, 0));
}

export function formatList(heading: string, entries: readonly string[]): string {
  return [heading, ...entries.map((entry) => `- ${entry}`)].join('\n');
}

export function formatClaims({ guarantee, assumptions }: Claims): string {
  return formatList(`${guarantee} Assumptions:`, assumptions);
}
