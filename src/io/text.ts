import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { noteInput } from './inputs.js';
import { explainSystemError } from './system-error.js';

const CHUNK_BYTES = 64 * 1024;
const SNIFFED_BYTES = 4096;

/** The first bytes of files that people give in place of text. */
const SIGNATURES: [start: string, kind: string][] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet'],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet'],
  ['\x1f\x8b', 'a gzip archive'],
  ['MATLAB 5.0 MAT', 'a MAT-file'],
  ['MATLAB 7.3 MAT', 'a MAT-file'],
  ['\x93NUMPY', 'a NumPy array'],
  ['\xff\xfe\0\0', 'UTF-32'],
  ['\0\0\xfe\xff', 'UTF-32'],
];

function checkSize(bytes: number, path: string): void {
  const most = `${LIMITS.fileBytes / 2 ** 20} MiB`;
  if (bytes > LIMITS.fileBytes) throw new InputError(path, `more than ${most}`, `a file of at most ${most}`);
}

/** A pipe has no size to check beforehand, so it is counted as it comes. */
function readCapped(descriptor: number, path: string): Buffer {
  const { size } = fstatSync(descriptor);
  checkSize(size, path);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let total = 0;
  for (let count; (count = readSync(descriptor, chunk)) > 0;) {
    checkSize((total += count), path);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
  return Buffer.concat(chunks, total);
}

function encodingOf(bytes: Buffer): 'utf8' | 'utf16le' | 'utf16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  // Without a mark, UTF-16 shows by the zero half of each digit, bracket and space.
  const sniffed = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  sniffed.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) > sniffed.length / 8) return zeros[1] > zeros[0] ? 'utf16le' : 'utf16be';
  return 'utf8';
}

/** Refuses text from a legacy code page, since no guess at which one is safe. Comments and titles need no such check. */
export function checkDecoded(text: string, placeOf: (offset: number) => string): void {
  const offset = text.indexOf('\ufffd');
  if (offset < 0) return;
  throw new InputError(placeOf(offset), 'a character that is not UTF-8', 'a file saved as UTF-8 or UTF-16');
}

/** Node keeps a long string outside the heap when it is made from Latin-1 or UTF-16, but not from UTF-8. */
export function decodeUtf8(bytes: Buffer): string {
  return isAscii(bytes) ? bytes.toString('latin1') : Buffer.from(bytes.toString(), 'utf16le').toString('utf16le');
}

/** Text from UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(bytes: Buffer, name: string): string {
  const refuse = (found: string): InputError => new InputError(name, found, 'text in UTF-8 or UTF-16');
  const start = bytes.toString('latin1', 0, 16);
  const signature = SIGNATURES.find(([prefix]) => start.startsWith(prefix));
  if (signature) throw refuse(signature[1]);
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf8' && bytes.length % 2 === 1) throw refuse('binary data, or UTF-16 that is cut short');
  const ordered = encoding === 'utf16be' ? Buffer.from(bytes).swap16() : bytes;
  const text = encoding === 'utf8' ? decodeUtf8(bytes) : ordered.toString('utf16le');
  if (text.includes('\0')) throw refuse('binary data');
  return text.slice(/^\ufeff*/.exec(text)?.[0].length);
}

/** Reads a file, or standard input for `-`. From then on, `writeFiles` refuses to replace it. */
export function readBytes(path: string): Buffer {
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    noteInput(descriptor, path === '-' ? undefined : path);
    return readCapped(descriptor, path);
  } catch (error) {
    throw explainSystemError(error, path, 'a file that can be read');
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

export function readText(path: string): string {
  return decodeText(readBytes(path), path);
}
