import { inflateSync } from 'node:zlib';
import { type DecodedPng, decode } from 'fast-png';
import { checkMapSize } from '../../geometry/map/read-cells.js';
import { InputError } from '../../input/errors.js';
import type { Image } from './image.js';

/** By the colour type of the header. */
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** Per pass of an interlaced image: the first column and row, and the steps between them. */
// prettier-ignore
const PASSES = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** The bytes that the header says the pixels unpack to. */
function announcedBytes(header: Buffer, path: string): number {
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth, colourType, , , isInterlaced] = header.subarray(8);
  checkMapSize(width, height, path, 'an image');
  if (isInterlaced && depth < 8) {
    throw new InputError(path, `an interlaced image of ${depth} bits`, 'one of 8 or 16 bits, or one not interlaced');
  }
  return (isInterlaced ? PASSES : [[0, 0, 1, 1]]).reduce((sum, [x, y, across, down]) => {
    const [columns, rows] = [Math.ceil((width - x) / across), Math.ceil((height - y) / down)];
    return columns > 0 ? sum + rows * (1 + Math.ceil((columns * CHANNELS[colourType] * depth) / 8)) : sum;
  }, 0);
}

/**
 * The file with only the chunks that make the picture, once its pixels are known to be as many as announced.
 * The decoder would fill a short image up with black, and unpack a long one without limit.
 */
function checkedCore(bytes: Buffer, path: string): Buffer {
  const chunks: Buffer[] = [];
  const typeOf = (chunk?: Buffer): string | undefined => chunk?.toString('latin1', 4, 8);
  for (let at = 8; typeOf(chunks.at(-1)) !== 'IEND';) {
    const end = at + 12 + (at + 4 <= bytes.length ? bytes.readUInt32BE(at) : 0);
    if (end > bytes.length) throw new InputError(path, 'an image that is cut off', 'a whole PNG file');
    if (/^(IHDR|PLTE|tRNS|IDAT|IEND)$/.test(bytes.toString('latin1', at + 4, at + 8)))
      chunks.push(bytes.subarray(at, end));
    at = end;
  }
  const contents = (type: string): Buffer =>
    Buffer.concat(chunks.filter((chunk) => typeOf(chunk) === type).map((chunk) => chunk.subarray(8, -4)));
  if (contents('IHDR').length !== 13) throw new Error('it has no proper header');
  const length = announcedBytes(contents('IHDR'), path);
  if (!(length > 0)) throw new Error('its header is not valid');
  if (inflateSync(contents('IDAT'), { maxOutputLength: length }).length < length) {
    throw new InputError(path, 'an image that is cut off', 'as many pixels as its header gives');
  }
  return Buffer.concat([bytes.subarray(0, 8), ...chunks]);
}

function imageOf({ width, height, data, depth, channels, palette, transparency }: DecodedPng, path: string): Image {
  const white = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const sample = (column: number, row: number, channel: number): number =>
    depth >= 8
      ? data[(row * width + column) * channels + channel]
      : (data[row * rowBytes + ((column * depth) >> 3)] >> (8 - depth - ((column * depth) & 7))) & white;
  if (palette && channels === 1) {
    const colour = (column: number, row: number): number[] => {
      const entry = palette[sample(column, row, 0)];
      if (!entry) throw new InputError(path, 'a pixel beyond the palette', 'a valid PNG file');
      return entry;
    };
    const shade = (column: number, row: number): number => {
      const entry = colour(column, row);
      return (entry[0] + entry[1] + entry[2]) / (3 * 255);
    };
    const opacity = (column: number, row: number): number => colour(column, row)[3] / 255;
    return { width, height, shade, opacity: palette[0].length > 3 ? opacity : undefined };
  }
  const colours = channels < 3 ? 1 : 3;
  const shade = (column: number, row: number): number => {
    let sum = 0;
    for (let channel = 0; channel < colours; channel++) sum += sample(column, row, channel);
    return sum / (colours * white);
  };
  const opacity = (column: number, row: number): number =>
    transparency
      ? Number(transparency.some((clear, channel) => clear !== sample(column, row, channel)))
      : sample(column, row, colours) / white;
  return { width, height, shade, opacity: transparency || channels > colours ? opacity : undefined };
}

export function decodePng(bytes: Buffer, path: string): Image {
  try {
    return imageOf(decode(checkedCore(bytes, path), { checkCrc: true }), path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(path, `a damaged image (${(error as Error).message})`, 'a valid PNG file');
  }
}
