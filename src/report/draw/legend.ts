import { type Attributes, fitText, svgElement, textWidth } from './svg.js';

export const FONT_SIZE = 12;
const ROW_HEIGHT = 20;
const SWATCH_WIDTH = 28;
const GAP = 16;

export const CROSS = 'm-5,-5l10,10m0,-10l-10,10';
export const DIAMOND = 'm0,-5l5,5l-5,5l-5,-5z';

const SWATCHES = {
  line: 'M0,0h22',
  area: 'M4,-6h14v12h-14z',
  disc: 'M5,0a6,6 0 0 0 12,0a6,6 0 0 0 -12,0',
  dot: 'M8,0a3,3 0 0 0 6,0a3,3 0 0 0 -6,0',
  dots: 'M2,0h0m6,0h0m6,0h0m6,0h0',
  cross: `M11,0${CROSS}`,
  diamond: `M11,0${DIAMOND}`,
};

export interface LegendEntry {
  label: string;
  swatch: keyof typeof SWATCHES;
  style: Attributes;
}

/** The entries in as many rows as the width needs, each label once. */
export function drawLegend(
  document: Document,
  entries: readonly LegendEntry[],
  width: number,
): { element: SVGElement; height: number } {
  const element = svgElement(document, 'g', { 'aria-label': 'legend', 'font-size': FONT_SIZE });
  let left = 0;
  let rows = Math.min(entries.length, 1);
  for (const { label, swatch, style } of new Map(entries.map((entry) => [entry.label, entry])).values()) {
    const text = fitText(label, FONT_SIZE, width - SWATCH_WIDTH);
    const entryWidth = SWATCH_WIDTH + textWidth(text, FONT_SIZE);
    if (left > 0 && left + entryWidth > width) [left, rows] = [0, rows + 1];
    element.append(
      svgElement(
        document,
        'g',
        { transform: `translate(${Math.round(left)},${(rows - 0.5) * ROW_HEIGHT})` },
        svgElement(document, 'path', { d: SWATCHES[swatch], fill: 'none', 'stroke-linecap': 'round', ...style }),
        svgElement(document, 'text', { x: SWATCH_WIDTH, y: 4 }, document.createTextNode(text)),
      ),
    );
    left += entryWidth + GAP;
  }
  return { element, height: rows * ROW_HEIGHT };
}
