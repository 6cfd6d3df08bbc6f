import type { StillFigure } from '../figures.js';
import { barsSheet } from './bars.js';
import { chartsSheet } from './charts.js';
import { pathsSheet } from './paths.js';
import { drawSheet } from './sheet.js';

export function drawStill(document: Document, figure: StillFigure, width: number): SVGElement {
  if (figure.kind === 'paths') return drawSheet(document, pathsSheet(document, figure), width);
  if (figure.kind === 'bars') return drawSheet(document, barsSheet(document, figure), width);
  return drawSheet(document, chartsSheet(document, figure), width);
}
