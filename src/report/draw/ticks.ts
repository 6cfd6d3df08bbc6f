import type { Interval } from '../figures.js';
import { MARGINS } from './sheet.js';

const DIGIT_WIDTH = 7;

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

/** Pixels between the ticks of a horizontal axis. */
export function tickSpacing(range: Interval, width: number): number {
  return Math.max(55, width / 12, 2 * tickWidth(range));
}

/** At 1, 2 and 5 times the powers of ten, or at some powers alone over a wide range. */
export function logTicks([low, high]: Interval): number[] {
  const first = Math.floor(Math.log10(low));
  const count = Math.ceil(Math.log10(high)) - first + 1;
  const powers = Array.from({ length: count }, (_, i) => first + i).filter((_, i) => i % Math.ceil(count / 7) === 0);
  const ticks = powers.flatMap((power) => (high / low > 300 ? [1] : [1, 2, 5]).map((lead) => lead * 10 ** power));
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** Zero, and on both sides of it as many round values as a square-root scale has room for. */
export function sqrtTicks([low, high]: Interval): number[] {
  const reach = (Math.sqrt(-low) + Math.sqrt(high)) ** 2;
  const sizes = logTicks([reach / 40, reach]);
  return [...sizes.map((size) => -size), 0, ...sizes].filter((tick) => tick >= low && tick <= high);
}

/** Long ticks, as of map coordinates, need more than the usual room beside the axis's label. */
export function leftMargin(range: Interval): number {
  return Math.max(MARGINS.marginLeft, Math.ceil(tickWidth(range)) + 30);
}
