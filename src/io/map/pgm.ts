import { checkMapSize } from '../../geometry/map/read-cells.js';
import { InputError, describe } from '../../input/errors.js';
import type { Image } from './image.js';

const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);
const HASH = 35;
const ZERO = 48;

/** The whole numbers of a Netpbm file, between which there may be comments. */
class Numbers {
  at = 2;

  constructor(
    private readonly bytes: Buffer,
    private readonly path: string,
  ) {}

  next(what: string, least: number, most: number): number {
    const { bytes, path } = this;
    for (; isSpace(bytes[this.at]) || bytes[this.at] === HASH; this.at++) this.skipComment();
    const first = this.at;
    let value = 0;
    while (bytes[this.at] >= ZERO && bytes[this.at] < ZERO + 10) value = 10 * value + bytes[this.at++] - ZERO;
    if (first >= bytes.length) throw new InputError(path, 'an image that is cut off', what);
    if (this.at > first && value >= least && value <= most) return value;
    const found = describe(bytes.toString('latin1', first, first + 20).split(/\s/)[0]);
    throw new InputError(path, found, `${what}, from ${least} to ${most}`);
  }

  /** Goes to the end of the line if a comment starts here. */
  skipComment(): void {
    const { bytes } = this;
    if (bytes[this.at] !== HASH) return;
    while (this.at < bytes.length && bytes[this.at] !== 10 && bytes[this.at] !== 13) this.at++;
  }
}

export const isPgm = (bytes: Buffer): boolean => /^P[25][\s#]/.test(bytes.toString('latin1', 0, 3));

/** Reads a grey Netpbm image, binary or plain, of 8 or 16 bits. */
export function decodePgm(bytes: Buffer, path: string): Image {
  const numbers = new Numbers(bytes, path);
  const [width, height] = ['a width', 'a height'].map((what) => numbers.next(what, 1, Number.MAX_SAFE_INTEGER));
  checkMapSize(width, height, path, 'an image');
  const white = numbers.next('the value of white', 1, 65_535);
  numbers.skipComment();
  const isPlain = bytes[1] === ZERO + 2;
  const size = isPlain || white > 255 ? 2 : 1;
  const body = bytes.subarray(numbers.at + (isPlain ? 0 : 1));
  if (body.length < size * width * height) {
    throw new InputError(path, 'an image that is cut off', `all of its ${width} x ${height} pixels`);
  }
  let pixels: ArrayLike<number> = body;
  if (size === 2) {
    pixels = new Uint16Array(width * height).map((_, i) =>
      isPlain ? numbers.next('a pixel', 0, white) : body.readUInt16BE(2 * i),
    );
  }
  for (let i = 0; white !== 255 && i < width * height; i++) {
    if (pixels[i] > white) throw new InputError(path, String(pixels[i]), `a pixel, from 0 to ${white}`);
  }
  return { width, height, shade: (column, row) => pixels[row * width + column] / white };
}
