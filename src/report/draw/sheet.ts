import { COLORS } from '../palette.js';
import { FONT_SIZE, type LegendEntry, drawLegend } from './legend.js';
import { type Attributes, fitText, svgElement } from './svg.js';

const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const PADDING = 8;
const GAP = 14;
const LINE_HEIGHT = 18;

/** Room round a plot's frame for its ticks and labels, in pixels. */
export const MARGINS = { marginTop: 8, marginRight: 12, marginBottom: 40, marginLeft: 50 };

export const AXIS = { labelAnchor: 'center', labelArrow: 'none', tickSize: 4, grid: true } as const;

export interface Panel {
  title: string;
  note?: string;
  draw(width: number): Element;
}

export interface Sheet {
  title?: string;
  panels: Panel[];
  /** Panels stand side by side, up to this many, while each can be `leastPanelWidth` wide. */
  mostColumns: number;
  leastPanelWidth: number;
  legend: LegendEntry[];
}

/** A count that leaves no ragged last row, where there is one. */
function columnCount({ panels, mostColumns, leastPanelWidth }: Sheet, width: number): number {
  const most = Math.max(1, Math.min(mostColumns, panels.length, Math.floor(width / leastPanelWidth)));
  return panels.length === 4 && most === 3 ? 2 : most;
}

/** Plot's own `svg` element carries a style sheet that slide programs ignore, so its contents move to a group. */
function unwrap(document: Document, plot: Element, left: number, top: number): SVGElement {
  const contents = [...plot.children].filter(({ tagName }) => tagName.toLowerCase() !== 'style');
  return svgElement(document, 'g', { transform: `translate(${left},${top})`, 'text-anchor': 'middle' }, ...contents);
}

/** Panels in a grid above their legend, as one SVG that needs nothing from a page. */
export function drawSheet(document: Document, sheet: Sheet, width: number): SVGElement {
  const parts: SVGElement[] = [];
  const write = (text: string, x: number, y: number, room: number, size: number, style: Attributes): void => {
    const content = document.createTextNode(fitText(text, size, room));
    parts.push(svgElement(document, 'text', { x, y: y + size, 'font-size': size, ...style }, content));
  };
  const inner = width - 2 * PADDING;
  let top = PADDING;
  if (sheet.title) {
    write(sheet.title, PADDING, top, inner, 16, { 'font-weight': 600 });
    top += LINE_HEIGHT + GAP;
  }
  const columns = columnCount(sheet, inner);
  const panelWidth = Math.floor((inner - GAP * (columns - 1)) / columns);
  for (let first = 0; first < sheet.panels.length; first += columns) {
    const row = sheet.panels.slice(first, first + columns);
    const headHeight = LINE_HEIGHT * (Number(row.some(({ title }) => title)) + Number(row.some(({ note }) => note)));
    const heights = row.map(({ title, note, draw }, column) => {
      const left = PADDING + column * (panelWidth + GAP);
      const [x, room] = [left + MARGINS.marginLeft, panelWidth - MARGINS.marginLeft];
      if (title) write(title, x, top, room, 13, { 'font-weight': 600 });
      if (note) write(note, x, top + LINE_HEIGHT, room, FONT_SIZE, { fill: COLORS.muted });
      const plot = draw(panelWidth);
      parts.push(unwrap(document, plot, left, top + headHeight));
      return Number(plot.getAttribute('height'));
    });
    top += headHeight + Math.max(...heights) + GAP;
  }
  const indent = width > 500 ? MARGINS.marginLeft : 0;
  const legend = drawLegend(document, sheet.legend, inner - indent);
  legend.element.setAttribute('transform', `translate(${PADDING + indent},${top - GAP / 2})`);
  const height = Math.ceil(top + legend.height);
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const text = { 'font-family': FONT, 'font-size': 11, fill: COLORS.ink, color: COLORS.ink };
  const background = svgElement(document, 'rect', { width, height, fill: COLORS.paper });
  return svgElement(document, 'svg', { ...size, ...text }, background, ...parts, legend.element);
}
