import { drawSheet } from '../draw/sheet.js';
import { stillSheet } from '../draw/still.js';
import type { Figure } from '../figures.js';
import { create, find } from './dom.js';
import { fitTable } from './tables.js';
import { Playback } from './playback.js';

function saveSvg(drawing: Element, name: string): void {
  const text = new XMLSerializer().serializeToString(find(drawing, 'svg'));
  const href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
  create('a', { href, download: `${name.toLowerCase().replace(/\W+/g, '-')}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function painter(figure: Figure, drawing: HTMLElement): (width: number) => void {
  if (figure.kind !== 'playback') {
    const sheet = stillSheet(document, figure);
    return (width) => drawing.replaceChildren(drawSheet(document, sheet, width));
  }
  const playback = new Playback(figure, drawing);
  return (width) => playback.resize(width);
}

/** Draws the figure once it has a width, and again when that changes. */
function mount(element: HTMLElement): void {
  const drawing = find(element, '.drawing');
  const paint = painter(JSON.parse(find(element, 'script').textContent) as Figure, drawing);
  let painted = 0;
  // A drawing changes its own height, which an observer may not do while it is being told of a change.
  const repaint = (): void => {
    const width = drawing.clientWidth;
    if (width === 0 || width === painted) return;
    painted = width;
    paint(width);
  };
  new ResizeObserver(() => requestAnimationFrame(repaint)).observe(drawing);
  if (element.closest('details')?.open !== false) repaint();
  find(element, '.save').addEventListener('click', () => saveSvg(drawing, element.ariaLabel ?? 'figure'));
}

document.querySelectorAll('figure').forEach(mount);
document.querySelectorAll<HTMLElement>('.scroller').forEach(fitTable);
