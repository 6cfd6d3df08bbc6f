import type { Interval } from '../figures.js';
import { MARGINS } from './sheet.js';

const DIGIT_WIDTH = 6.5;

export function tickFormat(value: number): string {
  const plain = Number(value.toPrecision(12));
  const isShort = plain === 0 || (Math.abs(plain) >= 1e-4 && Math.abs(plain) < 1e8);
  return (isShort ? String(plain) : plain.toExponential().replace('+', '')).replaceAll('-', '−');
}

/** About the width of the widest tick in the range, in pixels. */
function tickWidth([low, high]: Interval): number {
  const step = 10 ** Math.floor(Math.log10((high - low) / 4));
  const ticks = [low, low + step, high - step, high].map((value) => tickFormat(step * Math.round(value / step)));
  return DIGIT_WIDTH * Math.max(...ticks.map(({ length }) => length));
}

export function tickSpacing(range: Interval): number {
  return Math.max(60, 2 * tickWidth(range));
}

/** Long ticks, as of map coordinates, need more than the usual room beside the axis's label. */
export function leftMargin(range: Interval): number {
  return Math.max(MARGINS.marginLeft, Math.ceil(tickWidth(range)) + 26);
}
