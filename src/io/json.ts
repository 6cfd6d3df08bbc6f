import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { InputError, describe } from '../input/errors.js';
import { fitInHeap } from './json/heap.js';
import { JsonScan } from './json/scan.js';
import { checkDecoded, decodeUtf8, readText } from './text.js';

const EXPECTED: Record<string, string> = {
  InvalidSymbol: 'a number, "text in double quotes", true, false, null, a list or an object',
  InvalidNumberFormat: 'a number',
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: 'a value',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a closing }',
  CloseBracketExpected: 'a closing ]',
  EndOfFileExpected: 'the end of the file',
  UnexpectedEndOfString: 'a closing quote on the same line',
  UnexpectedEndOfNumber: 'a digit after the point or the exponent',
  InvalidUnicode: 'four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'a backslash to be doubled',
  InvalidCharacter: 'no tab or other control character in text',
};

/** `JSON.parse` gives no line, and for some faults no position. A slower parser, loaded only now, finds them. */
function throwFirstSyntaxError(text: string, name: string): void {
  const { visit, printParseErrorCode } = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  visit(text, {
    onError(code, offset, length, line, column) {
      const found = length === 0 ? 'the end of the file' : describe(text.slice(offset, offset + length));
      const place = `${name}, line ${line + 1}, column ${column + 1}`;
      throw new InputError(place, found, EXPECTED[printParseErrorCode(code)] ?? 'JSON');
    },
  });
}

/** Parses JSON with comments, trailing commas and Python's `Infinity`. `name` stands for the text in messages. */
export function parseJson(text: string, name: string): unknown {
  return parseJsonBytes(Buffer.from(text), name);
}

/** The same from UTF-8, which it overwrites. */
export function parseJsonBytes(bytes: Buffer, name: string): unknown {
  const scan = new JsonScan(bytes, name);
  scan.run();
  const restore = fitInHeap(bytes, scan, name);
  const strict = decodeUtf8(bytes);
  checkDecoded(strict, () => `${name}, line ${scan.line(bytes.indexOf('\ufffd'))}`);
  try {
    return restore(JSON.parse(strict));
  } catch (error) {
    if (strict.trim() === '') throw new InputError(name, 'an empty file', 'JSON');
    throwFirstSyntaxError(strict, name);
    throw new InputError(name, `a syntax error (${(error as Error).message})`, 'JSON');
  }
}

export function readJson(path: string): unknown {
  return parseJson(readText(path), path);
}
