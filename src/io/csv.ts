import Papa from 'papaparse';

export type Cell = string | number | boolean | null | undefined;

/** What a spreadsheet takes as the start of a formula, also after white space. */
const FORMULA = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])/;

/**
 * CSV with the first row's keys as its header. Text that a spreadsheet would run gets a leading apostrophe, and a
 * number that is not finite becomes an empty cell.
 */
export function formatCsv(rows: readonly Readonly<Record<string, Cell>>[]): string {
  const fields = Object.keys(rows[0] ?? {});
  const finite = (cell: Cell): Cell => (typeof cell === 'number' && !Number.isFinite(cell) ? null : cell);
  const data = rows.map((row) => fields.map((field) => finite(row[field])));
  // Some locales split at semicolons and tabs, which would start a new cell inside unquoted text.
  const quotes = (cell: Cell): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return `${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, quotes, newline: '\n' })}\n`;
}
