import * as Plot from '@observablehq/plot';
import type { Interval, View } from '../figures.js';
import { COLORS } from '../palette.js';
import { Pen } from './pen.js';
import { AXIS, MARGINS } from './sheet.js';
import { svgElement } from './svg.js';
import { leftMargin, tickFormat, tickSpacing } from './ticks.js';

const LEAST_HEIGHT = 110;
const MOST_HEIGHT = 400;
export const STRIP_RATIO = 3;

/** A view as long as a road's, which needs a sheet's whole width. */
export function isStrip({ x, y }: View): boolean {
  return x[1] - x[0] > STRIP_RATIO * (y[1] - y[0]);
}

function widen([low, high]: Interval, span: number): Interval {
  return [(low + high - span) / 2, (low + high + span) / 2];
}

/** A view with axes of equal scale, which holds at least the view's ranges. `paint` draws inside its frame. */
export function drawPlane(document: Document, view: View, width: number, paint: (pen: Pen) => Node[]): Element {
  const [xSpan, ySpan] = [view.x[1] - view.x[0], view.y[1] - view.y[0]];
  // The range that is shown may be taller than the view's, with longer ticks.
  const marginLeft = Math.max(leftMargin(view.y), leftMargin(widen(view.y, Math.max(ySpan, xSpan / 2))));
  const frameWidth = width - marginLeft - MARGINS.marginRight;
  const tallest = Math.min(MOST_HEIGHT, 1.2 * frameWidth);
  const frameHeight = Math.round(Math.max(LEAST_HEIGHT, Math.min(tallest, (frameWidth * ySpan) / xSpan)));
  const scale = Math.min(frameWidth / xSpan, frameHeight / ySpan);
  const [x, y] = [widen(view.x, frameWidth / scale), widen(view.y, frameHeight / scale)];
  const pen = new Pen(document, { ...view, x, y }, scale);
  // A nested svg element cuts off what leaves the frame.
  const frame = { x: marginLeft, y: MARGINS.marginTop, width: frameWidth, height: frameHeight };
  return Plot.plot({
    document,
    ...MARGINS,
    marginLeft,
    width,
    height: frameHeight + MARGINS.marginTop + MARGINS.marginBottom,
    x: { ...AXIS, domain: x, label: view.labels[0], tickFormat, tickSpacing: tickSpacing(x, width) },
    y: view.labels[1]
      ? { ...AXIS, domain: y, label: view.labels[1], tickFormat, tickSpacing: Math.min(50, frameHeight / 3.5) }
      : { axis: null },
    marks: [() => svgElement(document, 'svg', frame, ...paint(pen)), Plot.frame({ stroke: COLORS.rule })],
  });
}
