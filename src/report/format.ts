import { rangeOf } from './range.js';

const MISSING = '–';

/** A number to about `digits` significant digits, with whole numbers kept whole. */
export function formatNumber(value: number | null | undefined, digits: number = 3): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return MISSING;
  const size = Math.abs(value);
  let text = value.toPrecision(digits);
  if (size === 0) text = '0';
  else if (size >= 1e7 || size < 1e-4) text = value.toExponential(digits - 1).replace('e+', 'e');
  else if (Number(text.replace('-', '')) >= 10 ** digits) text = Math.round(value).toLocaleString('en-US');
  return text.replaceAll('-', '−');
}

/** A setting as its author wrote it, without trailing zeros. */
export function formatSetting(value: number): string {
  return String(Number(value.toPrecision(4)));
}

/** The least to the greatest, or the one value. */
export function formatRange(values: Iterable<number>): string {
  return [...new Set(rangeOf(values))].map(formatSetting).join(' to ');
}

/** A share as a percentage, without the sign. A share that is neither none nor all never reads as 0 or 100. */
export function formatPercent(share: number): string {
  const rounded = Number((100 * share).toFixed(1));
  if (rounded === 0 && share > 0) return '<0.1';
  return rounded === 100 && share < 1 ? '>99.9' : String(rounded);
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatLength(value: number | undefined, unit: string): string {
  return value === undefined ? MISSING : `${formatNumber(value)} ${unit}`;
}
