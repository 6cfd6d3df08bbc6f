import { find } from './dom.js';

/** Each column's heading, after its group's. */
function headingsOf({ rows }: HTMLTableSectionElement): string[] {
  const lines = Array.from(rows, ({ cells }) =>
    Array.from(cells).flatMap(({ colSpan, textContent }) => new Array<string>(colSpan).fill(textContent.trim())),
  );
  return lines[0].map((_, i) => lines.flatMap((line) => line[i] || []).join(': '));
}

/** Whenever a table is wider than its frame, each row becomes a block of cells under their own headings. */
export function fitTable(frame: HTMLElement): void {
  const headings = headingsOf(find<HTMLTableSectionElement>(frame, 'thead'));
  for (const cell of frame.querySelectorAll<HTMLTableCellElement>('tbody td'))
    cell.dataset.heading = headings[cell.cellIndex];
  let fitted = 0;
  const fit = (): void => {
    if (frame.clientWidth === fitted) return;
    fitted = frame.clientWidth;
    frame.classList.remove('stacked');
    frame.classList.toggle('stacked', frame.scrollWidth > fitted + 1);
  };
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(frame);
  fit();
}
