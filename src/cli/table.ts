const GAP = '  ';

/** Aligned columns under a rule. The first `textColumns` are set left, and the rest, which hold numbers, right. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  textColumns: number = 1,
): string {
  const body = rows.map((row) => row.map((cell) => String(cell).replaceAll('\n', ' ')));
  const widths = header.map((title, i) => body.reduce((width, row) => Math.max(width, row[i].length), title.length));
  const align = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  const rule = widths.map((width) => '-'.repeat(width));
  return [header, rule, ...body].map((row) => row.map(align).join(GAP).trimEnd()).join('\n');
}
