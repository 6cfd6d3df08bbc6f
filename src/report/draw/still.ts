import type { StillFigure } from '../figures.js';
import { barsSheet } from './bars.js';
import { chartsSheet } from './charts.js';
import { pathsSheet } from './paths.js';
import type { Sheet } from './sheet.js';

export function stillSheet(document: Document, figure: StillFigure): Sheet {
  if (figure.kind === 'paths') return pathsSheet(document, figure);
  return figure.kind === 'bars' ? barsSheet(document, figure) : chartsSheet(document, figure);
}
