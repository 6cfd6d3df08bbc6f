import type { Styled } from './figures.js';
import { formatNumber, formatPercent } from './format.js';
import { type Content, type Html, html } from './html.js';

export interface Column<Row> {
  title: Content;
  /** Neighbouring columns of one group share a heading. */
  group?: string;
  /** `text` is set left, and `paper` is shaded. */
  look?: 'text' | 'paper';
  cell(row: Row): Content;
}

export interface RowGroup<Row> {
  title?: Content;
  rows: readonly Row[];
}

function groupHeadings<Row>(columns: readonly Column<Row>[]): Content {
  if (columns.every(({ group }) => group === undefined)) return undefined;
  const starts = columns.flatMap(({ group }, i) => (i === 0 || group !== columns[i - 1].group ? [i] : []));
  const headings = starts.map((start, i) => {
    const { group, look } = columns[start];
    const span = (starts[i + 1] ?? columns.length) - start;
    if (group === undefined) return html`<td colspan="${span}"></td>`;
    return html`<th colspan="${span}" class="${look}" scope="colgroup"><span>${group}</span></th>`;
  });
  return html`<tr class="groups">
    ${headings}
  </tr>`;
}

/** A table. Where it would not fit, the page's script stacks each row's cells. */
export function table<Row>(name: string, columns: readonly Column<Row>[], groups: readonly RowGroup<Row>[]): Html {
  const line = (row: Row): Html =>
    html`<tr>
      ${columns.map(({ look, cell }) => html`<td class="${look}">${cell(row)}</td>`)}
    </tr>`;
  const heading = (title: Content): Html =>
    html`<tr>
      <th colspan="${columns.length}" scope="rowgroup"><span>${title}</span></th>
    </tr>`;
  return html`<div class="scroller" tabindex="0">
    <table aria-label="${name}">
      <thead>
        ${groupHeadings(columns)}
        <tr>
          ${columns.map(({ title, look }) => html`<th class="${look}" scope="col">${title}</th>`)}
        </tr>
      </thead>
      ${groups.map(
        ({ title, rows }) =>
          html`<tbody>
            ${title !== undefined && heading(title)}${rows.map(line)}
          </tbody>`,
      )}
    </table>
  </div>`;
}

export function keyed({ label, color }: Styled): Html {
  return html`<span class="key" style="background: ${color}"></span>${label}`;
}

export function flagged(content: Content, isBad: boolean): Content {
  return isBad ? html`<strong class="bad">${content}</strong>` : content;
}

/** A count of events that should not happen. */
export function faultCount(count: number): Content {
  return flagged(count.toLocaleString('en-US'), count > 0);
}

export function clearanceCell(clearance: number | null): Content {
  return flagged(formatNumber(clearance), clearance !== null && clearance < 0);
}

/** A share in percent, with its confidence interval. */
export function shareCell(share: number, low: number, high: number): Html {
  return html`${flagged(formatPercent(share), share > 0)}
    <small class="interval">(${formatPercent(low)}–${formatPercent(high)})</small>`;
}

export function spreadCell(mean: number | null, deviation: number | null): Html {
  return html`${formatNumber(mean)}${deviation !== null && html` <small>± ${formatNumber(deviation, 2)}</small>`}`;
}
