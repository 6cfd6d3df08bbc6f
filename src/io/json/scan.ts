import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';

const JSON_LIMITS = { lists: 8_000_000, objects: 1_000_000, entries: LIMITS.sampleCoordinates } as const;
const MOST_KEYS = 1_000;
const LONGEST_KEY = 10_000;
/** Bytes. Past this, a native search finds a string's end sooner. */
const LONG_STRING = 100;
const LONGEST_LIST = 1_000_000;

/** The most bytes of heap that each part takes once parsed and checked. A number is boxed unless its list has only numbers. */
const WEIGHTS = { list: 48, object: 112, key: 112, text: 32, character: 2, number: 8, boxed: 24 } as const;
/** The keys that hold K x N x d numbers, which the library also takes as an `ndarray`. */
const BLOCK_KEYS = ['samples', 'errors'];

const [QUOTE, BACKSLASH, SLASH, STAR, COMMA, SPACE, NEWLINE, RETURN, LIST, LIST_END, OBJECT, OBJECT_END, I, N, L, U] =
  Buffer.from('"\\/*, \n\r[]{}INlu');

/** An open list counts its entries, and an open object remembers its keys. */
interface Level {
  at: number | string;
  keys?: Set<string>;
  isMixed?: boolean;
  start: number;
  weightBefore: number;
}

/** The list under one of the `BLOCK_KEYS`, with the positions of its brackets. */
export interface Block {
  path: (number | string)[];
  start: number;
  end: number;
  weight: number;
}

/**
 * One pass over JSON before any of it is built. It refuses what `JSON.parse` would swallow (a repeated key) or choke on
 * (endless nesting), and overwrites the tolerated forms with strict JSON of the same length, so that positions hold.
 * Syntax errors are left to the parser.
 */
export class JsonScan {
  /** Bytes of heap. An empty list takes twenty times its text, so the size of a file is no cap on memory by itself. */
  weight = 0;
  readonly blocks: Block[] = [];
  private readonly levels: Level[] = [];
  private readonly counts = { lists: 0, objects: 0, entries: 0 };

  constructor(
    private readonly bytes: Buffer,
    private readonly name: string,
  ) {}

  run(): void {
    const { bytes } = this;
    let previous = 0;
    let commaAfterValue = -1;
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i];
      if (byte <= SPACE) continue;
      if (byte === SLASH && (bytes[i + 1] === SLASH || bytes[i + 1] === STAR)) {
        i = this.blankComment(i);
        continue;
      }
      if (byte === COMMA) {
        commaAfterValue = previous === COMMA || previous === LIST || previous === OBJECT ? -1 : i;
        this.nextEntry();
      } else if (byte === LIST || byte === OBJECT) {
        this.open(byte, i);
      } else if (byte === LIST_END || byte === OBJECT_END) {
        if (previous === COMMA && commaAfterValue >= 0) bytes[commaAfterValue] = SPACE;
        this.close(i);
      } else if (byte === QUOTE) {
        const end = this.endOfString(i);
        if (previous === COMMA || previous === OBJECT) this.noteKey(i, end);
        this.addBoxed(WEIGHTS.text + WEIGHTS.character * (end - i));
        i = end;
      } else if (byte === I && this.hasWord('Infinity', i) && !/[\d.]/.test(String.fromCharCode(previous))) {
        i += bytes.write('1e999   ', i) - 1;
      } else if (byte === N && this.hasWord('NaN', i)) {
        throw new InputError(this.field(), 'NaN', 'a number');
      } else if (byte === L || byte === U) {
        // Each of true, false and null has one of these letters.
        this.addBoxed(0);
      }
      previous = byte;
    }
  }

  private hasWord(word: string, start: number): boolean {
    return this.bytes.toString('latin1', start, start + word.length) === word;
  }

  private count(what: keyof typeof JSON_LIMITS): void {
    if (++this.counts[what] <= JSON_LIMITS[what]) return;
    throw new InputError(this.name, `more than ${JSON_LIMITS[what]} ${what}`, 'at most that many in one file');
  }

  private open(bracket: number, start: number): void {
    if (this.levels.length === LIMITS.nesting) {
      throw new InputError(this.place(start), 'deeper nesting', `at most ${LIMITS.nesting} levels of nesting`);
    }
    this.count(bracket === LIST ? 'lists' : 'objects');
    const weightBefore = this.weight;
    this.addBoxed(bracket === LIST ? WEIGHTS.list : WEIGHTS.object);
    this.levels.push(
      bracket === LIST ? { at: 0, start, weightBefore } : { at: '', keys: new Set(), start, weightBefore },
    );
  }

  private close(end: number): void {
    const { levels } = this;
    const level = levels.pop();
    if (typeof level?.at !== 'number') return;
    this.weight += (level.at + 1) * (level.isMixed ? WEIGHTS.boxed : WEIGHTS.number);
    const key = levels.at(-1)?.at;
    if (typeof key !== 'string' || !BLOCK_KEYS.includes(key) || this.blocks.length === LIMITS.obstacles) return;
    const weight = this.weight - level.weightBefore;
    this.blocks.push({ path: levels.map(({ at }) => at), start: level.start, end, weight });
  }

  private addBoxed(weight: number): void {
    this.weight += weight;
    const level = this.levels.at(-1);
    if (level) level.isMixed = true;
  }

  private nextEntry(): void {
    this.count('entries');
    const level = this.levels.at(-1);
    if (typeof level?.at !== 'number' || ++level.at < LONGEST_LIST) return;
    throw new InputError(this.place(level.start), `more than ${LONGEST_LIST} entries`, 'at most that many in one list');
  }

  private endOfString(start: number): number {
    const { bytes } = this;
    let i = start + 1;
    for (let mayLeap = true; i < bytes.length && bytes[i] !== QUOTE && bytes[i] !== NEWLINE;) {
      i += bytes[i] === BACKSLASH ? 2 : 1;
      if (!mayLeap || i - start < LONG_STRING) continue;
      mayLeap = false;
      const rest = bytes.subarray(i, bytes.indexOf(QUOTE, i));
      if (!rest.includes(BACKSLASH) && !rest.includes(NEWLINE)) i += rest.length;
    }
    return i;
  }

  private noteKey(start: number, end: number): void {
    const level = this.levels.at(-1);
    if (typeof level?.at === 'string') this.weight += WEIGHTS.key;
    if (!level?.keys) return;
    if (end - start > LONGEST_KEY) {
      throw new InputError(this.place(start), `a key of more than ${LONGEST_KEY} bytes`, 'a shorter one');
    }
    if (level.keys.size === MOST_KEYS) {
      throw new InputError(this.place(start), `more than ${MOST_KEYS} keys`, 'at most that many in one object');
    }
    try {
      level.at = JSON.parse(this.bytes.toString('utf8', start, end + 1)) as string;
    } catch {
      // Past a broken string, quotes pair up wrongly: stop here, and let the parser name the fault.
      level.keys = undefined;
      return;
    }
    if (level.keys.has(level.at)) {
      throw new InputError(this.field(), `this key a second time, on line ${this.line(start)}`, 'each key once');
    }
    level.keys.add(level.at);
  }

  /** Returns the comment's last position. */
  private blankComment(start: number): number {
    const { bytes } = this;
    let end = start;
    if (bytes[start + 1] === STAR) {
      end = bytes.indexOf('*/', start + 2) + 2;
      if (end < start + 4) throw new InputError(this.place(start), 'a comment that never ends', '*/');
    } else {
      while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
    }
    for (let i = start; i < end; i++) if (bytes[i] !== NEWLINE && bytes[i] !== RETURN) bytes[i] = SPACE;
    return end - 1;
  }

  private field(): string {
    const steps = this.levels.map(({ at }) => (typeof at === 'number' ? `[${at}]` : `.${at.slice(0, 60)}`));
    return `${this.name}: ${steps.join('').replace(/^\./, '') || 'the top level'}`;
  }

  line(offset: number): number {
    let line = 1;
    for (let i = 0; i < offset; i++) if (this.bytes[i] === NEWLINE) line++;
    return line;
  }

  private place(offset: number): string {
    return `${this.name}, line ${this.line(offset)}, column ${offset - this.bytes.lastIndexOf(NEWLINE, offset)}`;
  }
}
