import Papa from 'papaparse';
import { InputError, describe } from '../input/errors.js';

const LONGEST_LINE = 10_000;
const MOST_TITLE_LINES = 1_000;

/** A space stands for any run of spaces and tabs. The comma is last, since it may also be a decimal mark. */
const DELIMITERS = [';', '|', ' ', ','];
export const NUMBER = /^[+-]?(\d+([.,]\d+|\.)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** What a header may call the four columns, without case, spaces or punctuation. */
const COLUMNS: [name: string, pattern: RegExp][] = [
  ['frame', /^(frames?(id|no|nr|number|index)?|t|time|timestamp|seconds)$/],
  ['id', /^(id|(person|ped|pedestrian|walker|track|agent|object)(id)?)$/],
  ['x', /^((pos|position)?x|xpos|xposition)$/],
  ['y', /^((pos|position)?y|ypos|yposition)$/],
];
const UNIT = / ?[([]([^()[\]]{1,20})[)\]]/g;
const OUR_UNITS = /^(m|met(re|er)s?|s|sec|seconds|-)$/i;

export interface Line {
  number: number;
  text: string;
}

/** How the rows of a track file are laid out. */
export interface Layout {
  delimiter: string;
  /** Where frame, id, x and y stand. */
  columns: number[];
  /** The most cells that a row may have. */
  width: number;
  /** The header calls the first of those a time, so it holds seconds. */
  isTimed: boolean;
  firstRow: number;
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

interface Header {
  line: Line;
  delimiter: string;
  cells: string[];
  /** For each of frame, id, x and y, the cells that name it. */
  matches: number[][];
}

function titleOf(cell: string): string {
  return cell
    .replace(UNIT, '')
    .replace(/[^\p{L}\d]/gu, '')
    .toLowerCase();
}

/** A line is a header if it names at least two of the columns. */
function asHeader(line: Line): Header | undefined {
  const text = line.text.replace(/^\s*(#|%|\/\/)+ */, '').replace(UNIT, '($1)');
  const headers = ['\t', ';', '|', ',', ' '].map((delimiter) => {
    const cells = splitLine(text, delimiter);
    const titles = cells.map(titleOf);
    const matches = COLUMNS.map(([, pattern]) => titles.flatMap((title, i) => (pattern.test(title) ? [i] : [])));
    return { line, delimiter, cells, matches };
  });
  return headers.find(({ delimiter, cells, matches }) => {
    const named = matches.filter((found) => found.length > 0).length;
    // A sentence can hold a name or two by chance.
    return named >= 2 && (delimiter !== ' ' || 2 * named >= cells.length);
  });
}

function layoutOf({ line, delimiter, cells, matches }: Header, name: string): Layout {
  const place = `${name}, line ${line.number}`;
  // Given both a frame and a time, take the time: it needs no frame rate to be right.
  const times = matches[0].filter((i) => !titleOf(cells[i]).startsWith('frame'));
  const columns = (times.length > 0 ? matches.with(0, times) : matches).map((found, i) => {
    if (found.length === 1) return found[0];
    const count = found.length === 0 ? 'no column' : `${found.length} columns`;
    throw new InputError(place, `a header with ${count} for ${COLUMNS[i][0]}`, 'one each of frame, id, x and y');
  });
  for (const cell of columns.map((column) => cells[column])) {
    const isForeign = [...cell.matchAll(UNIT)].some(([, unit]) => !OUR_UNITS.test(unit));
    if (isForeign) throw new InputError(place, `the column ${describe(cell)}`, 'metres and seconds');
  }
  return { delimiter, columns, width: cells.length, isTimed: times.length > 0, firstRow: line.number + 1 };
}

/** Finds the first row of data, and the nearest header above it. */
export function readLayout(text: string, name: string): Layout {
  let header: Header | undefined;
  let skipped = 0;
  for (const line of linesOf(text, name)) {
    const isData = !isComment(line.text);
    if (isData && header && countNumbers(splitLine(line.text, header.delimiter)) >= 2) return layoutOf(header, name);
    const delimiter = isData ? rowDelimiter(line.text) : undefined;
    if (delimiter && header) return { ...layoutOf(header, name), delimiter };
    if (delimiter) return { delimiter, columns: [0, 1, 2, 3], width: 4, isTimed: false, firstRow: line.number };
    header = asHeader(line) ?? header;
    if (++skipped > MOST_TITLE_LINES) break;
  }
  throw new InputError(name, 'no rows of numbers', 'rows of frame, id, x and y');
}
