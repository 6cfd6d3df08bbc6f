import type { Point } from '../figures.js';

export type Attributes = Record<string, string | number>;

export function svgElement(document: Document, tag: string, attributes: Attributes, ...children: Node[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** Browsers drop a path whose coordinates are vast, as those of a diverged run are. */
const FARTHEST_PIXEL = 1e6;

export function pixel(value: number): number {
  return Math.round(10 * Math.max(-FARTHEST_PIXEL, Math.min(FARTHEST_PIXEL, value))) / 10;
}

/** Path data for a line through points that are in pixels. */
export function polyline(points: readonly Point[]): string {
  const pairs = points.map(([x, y]) => `${pixel(x)},${pixel(y)}`);
  return pairs.length === 0 ? '' : `M${pairs.filter((pair, i) => pair !== pairs[i - 1]).join(' ')}`;
}

/** An estimate on the wide side, since Node has no fonts to measure. */
export function textWidth(text: string, fontSize: number): number {
  return [...text].reduce((sum, letter) => sum + (letter > '\u2e7f' ? 1 : 0.54) * fontSize, 0);
}

/** The text cut to `width` pixels, and without the characters that XML forbids. */
export function fitText(text: string, fontSize: number, width: number): string {
  const letters = [...text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')];
  const full = textWidth(text, fontSize);
  if (full <= width) return letters.join('');
  return `${letters.slice(0, Math.max(0, Math.floor((letters.length * width) / full) - 1)).join('')}…`;
}
