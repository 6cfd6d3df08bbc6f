import Papa from 'papaparse';
import { InputError } from '../../input/errors.js';
import { BRACKETED, type Role, isUnit, readTitle } from './titles.js';

const LONGEST_LINE = 10_000;
const MOST_TITLE_LINES = 1_000;

/** A space stands for any run of spaces and tabs. The comma is last, since it may also be a decimal mark. */
const DELIMITERS = [';', '|', ' ', ','];
export const NUMBER = /^[+-]?(\d+([.,]\d+|\.)?|[.,]\d+)(e[+-]?\d+)?$/i;

export interface Line {
  number: number;
  text: string;
}

/** Where the rows of a file start, and what stands above them. */
export interface Table {
  delimiter: string;
  firstRow: { number: number; cells: string[] };
  /** `isRecognized` when it names some of the columns of a track. Any other may as well be a title. */
  header?: { number: number; cells: string[]; isRecognized: boolean };
}

/** The lines that hold anything, one at a time, so that a file of line ends costs no memory. */
export function* linesOf(text: string, name: string): Generator<Line> {
  const content = /[^\r\n]*/y;
  for (let number = 1, start = 0; start < text.length; number++) {
    content.lastIndex = start;
    content.test(text);
    const line = text.slice(start, content.lastIndex);
    if (line.length > LONGEST_LINE) {
      throw new InputError(`${name}, line ${number}`, `${line.length} characters`, `at most ${LONGEST_LINE}`);
    }
    if (/[^\s,;|"\p{Cc}]/u.test(line)) yield { number, text: line };
    start = content.lastIndex + (text.startsWith('\r\n', content.lastIndex) ? 2 : 1);
  }
}

/** A spreadsheet's #N/A or #DIV/0! starts a faulty row, and not a comment. */
export function isComment(text: string): boolean {
  return /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)/.test(text);
}

/** A line's cells, unquoted and trimmed, without the empty ones at its end. */
export function splitLine(text: string, delimiter: string): string[] {
  let cells: string[];
  if (delimiter === ' ') cells = text.match(/"[^"]*"|\S+/g) ?? [];
  else if (text.includes('"')) cells = Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data[0];
  else cells = text.split(delimiter);
  cells = cells.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .trim()
      .replaceAll('\u2212', '-'),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function countNumbers(cells: readonly string[]): number {
  return cells.filter((cell) => NUMBER.test(cell)).length;
}

/** The delimiter that makes the line a row of data, even a faulty one, and not a title. */
function rowDelimiter(text: string): string | undefined {
  const splits = DELIMITERS.map((delimiter) => {
    const cells = splitLine(text, delimiter);
    return { delimiter, numbers: countNumbers(cells), others: cells.filter(Boolean).length - countNumbers(cells) };
  });
  const [best] = splits
    .filter(({ numbers, others }) => numbers >= Math.max(2, others))
    .sort((a, b) => b.numbers - a.numbers);
  return best?.delimiter;
}

function splitHeader({ text }: Line, delimiter: string): string[] {
  return splitLine(text.replace(/^\s*(#|%|\/\/)+ */, '').replace(BRACKETED, '($1)'), delimiter);
}

function isComplete(roles: readonly Role[]): boolean {
  return (['id', 'x', 'y'] as const).every((role) => roles.includes(role));
}

/** A line is a header if it names at least two of the columns. */
function headerDelimiter(line: Line): string | undefined {
  return ['\t', ';', '|', ',', ' '].find((delimiter) => {
    const cells = splitHeader(line, delimiter);
    const roles = cells.flatMap((cell) => readTitle(cell).role ?? []);
    // A sentence can hold a name or two by chance.
    return (
      new Set(roles).size >= 2 &&
      (delimiter !== ' ' ||
        2 * roles.length >= cells.length ||
        (isComplete(roles) && !/\b(and|in|of|the|is|are)\b/i.test(line.text)))
    );
  });
}

/** A logger may give the units in a row of their own, under the titles. They join those titles that have none. */
function withUnits(titles: readonly string[], below: Line | undefined, delimiter: string): string[] {
  const units = (below ? splitHeader(below, delimiter) : []).map((cell) => cell.replace(BRACKETED, '$1').toLowerCase());
  // Spaces leave no trace of an empty cell.
  if (delimiter === ' ' && units.length !== titles.length) return [...titles];
  return titles.map((title, i) => (isUnit(units[i]) && !readTitle(title).unit ? `${title}(${units[i]})` : title));
}

/** Finds the first row of data, and the nearest header above it. */
export function readTable(text: string, name: string): Table {
  let known: { line: Line; delimiter: string; below?: Line } | undefined;
  let previous: Line | undefined;
  let skipped = 0;
  for (const line of linesOf(text, name)) {
    const fitsHeader = known && countNumbers(splitLine(line.text, known.delimiter)) >= 2;
    const delimiter = isComment(line.text) ? undefined : fitsHeader ? known?.delimiter : rowDelimiter(line.text);
    if (delimiter) {
      const above = known ?? (previous && { line: previous, delimiter });
      const header = above && {
        number: above.line.number,
        cells: withUnits(splitHeader(above.line, above.delimiter), known?.below, above.delimiter),
        isRecognized: above === known,
      };
      return { delimiter, firstRow: { number: line.number, cells: splitLine(line.text, delimiter) }, header };
    }
    const found = headerDelimiter(line);
    if (found) known = { line, delimiter: found };
    else if (known) known.below ??= line;
    previous = line;
    if (++skipped > MOST_TITLE_LINES) break;
  }
  throw new InputError(name, 'no rows of numbers', 'rows of frame, id, x and y');
}
