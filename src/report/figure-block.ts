import type { Figure, Interval } from './figures.js';
import { type Content, Html, html } from './html.js';
import { rangeOf } from './range.js';

const DIGITS = 5;

function rangesOf(figure: Figure): Interval[] {
  if (figure.kind === 'bars') return [];
  if (figure.kind !== 'charts') return figure.views.flatMap(({ x, y }) => [x, y]);
  const ranges = figure.charts.map(({ series }) => rangeOf(series.flatMap(({ points }) => points.map(([, y]) => y))));
  return ranges.filter((range) => range !== undefined);
}

/** JSON with no more digits than the eye can use. A scene far from the origin needs more of them. */
function compactJson(figure: Figure): string {
  const offsets = rangesOf(figure).map(([low, high]) => (low < high ? Math.abs(low) / (high - low) : 0));
  const digits = Math.min(17, DIGITS + Math.round(Math.log10(Math.max(1, ...offsets))));
  const shorten = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(digits)) : value;
  // No text may close the script element that holds the data.
  return JSON.stringify(figure, shorten).replaceAll('<', '\\u003c');
}

/** The figure's data and caption. The page's script draws it. */
export function figureBlock(title: string, figure: Figure | undefined, caption: Content): Html | undefined {
  if (figure === undefined) return undefined;
  const data = new Html(`<script type="application/json">${compactJson(figure)}</script>`);
  return html`<figure aria-label="${title}">
    <div class="figure-head">
      <h3>${title}</h3>
      <button type="button" class="save">Save as SVG</button>
    </div>
    <div class="drawing" role="img" aria-label="${title}"></div>
    <figcaption>${caption}</figcaption>
    ${data}
  </figure>`;
}
