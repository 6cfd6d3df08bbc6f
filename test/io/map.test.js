import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { encode } from 'fast-png';
import t from 'tap';
import { createMap } from '../../dist/geometry/map/map.js';
import { loadMapOptions } from '../../dist/io/map/read.js';
import { scratch } from '../support/cli.js';

const SHADES = [0, 205, 254, 255, 89, 90];
const CELLS = [
  [0, 1, -1],
  [1, -1, 0],
];
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const pgm = bytes('P5\n# CREATOR: a map saver\n3 2\n255\n', SHADES);
const png = (options) =>
  Buffer.from(encode({ width: 3, height: 2, channels: 1, data: Uint8Array.from(SHADES), ...options }));

function load(t, image, changes = {}, value = 'map.yaml') {
  const folder = scratch(t);
  const keys = {
    image: 'picture',
    resolution: 0.5,
    origin: '[1, 2, 0]',
    negate: 0,
    occupied_thresh: 0.65,
    free_thresh: 0.196,
    ...changes,
  };
  writeFileSync(
    join(folder, 'map.yaml'),
    Object.entries(keys)
      .map(([key, text]) => `${key}: ${text}\n`)
      .join(''),
  );
  if (image) writeFileSync(join(folder, 'picture'), image);
  return loadMapOptions(value, folder, 'map');
}
const cellsOf = (...args) => load(...args).cells.map((row) => [...row]);

t.test('every form of image gives the same cells, with its top row last', async (t) => {
  const data = (each) => Uint8Array.from(SHADES.flatMap(each));
  const images = [
    pgm,
    `P2 3 2 255\n${SHADES.join(' ')}`,
    bytes(
      'P5 3 2 65535\n',
      data((shade) => [shade, shade]),
    ),
    png(),
    png({ depth: 16, data: Uint16Array.from(SHADES, (shade) => 257 * shade) }),
    png({ channels: 3, data: data((shade) => (shade % 255 ? [shade - 1, shade, shade + 1] : [shade, shade, shade])) }),
    png({
      depth: 4,
      data: Uint8Array.of(0x01, 0x20, 0x34, 0x50),
      palette: SHADES.map((shade) => [shade, shade, shade]),
    }),
    Buffer.from(encode({ width: 3, height: 2, channels: 1, data: Uint8Array.from(SHADES) }, { interlace: 'Adam7' })),
  ];
  for (const image of images) t.same(cellsOf(t, image), CELLS);
  t.same(cellsOf(t, bytes('P5 2 1 255\n', [10, 32])), [[1, 1]], 'pixels that look like white space');
});

t.test('negate, the modes and transparency follow map_server', async (t) => {
  t.same(cellsOf(t, pgm, { negate: 'true' }), [
    [1, -1, -1],
    [0, 1, 1],
  ]);
  t.same(cellsOf(t, pgm, { mode: 'raw' }), [
    [-1, 1, 1],
    [0, -1, -1],
  ]);
  const clear = png({ width: 3, height: 1, channels: 2, data: Uint8Array.of(255, 0, 205, 255, 0, 255) });
  t.same(cellsOf(t, clear), [[-1, 0, 1]]);
  t.same(cellsOf(t, clear, { mode: 'scale' }), [[-1, -1, 1]]);
});

t.test('the origin is the lower left corner, about which the yaw turns the map', async (t) => {
  const map = createMap(load(t, pgm, { origin: `[1, 2, ${Math.PI / 2}]` }, { file: 'map.yaml', unknown: 'free' }));
  t.same(
    [
      [0.25, 2.25],
      [0.75, 2.25],
      [0.75, 3.25],
    ].map((point) => map.stateAt(point)),
    ['occupied', 'free', 'unknown'],
  );
  t.ok(map.distance([0.75, 3.25]) > 0);
});

t.test('a missing, cut-off, damaged or oversized image is refused, and so is a bad YAML file', async (t) => {
  const whole = png();
  const withSize = (width, height) => {
    const changed = Buffer.from(whole);
    changed.writeUInt32BE(width, 16);
    changed.writeUInt32BE(height, 20);
    return changed;
  };
  const packed = deflateSync(Buffer.alloc(1e6));
  const overlong = bytes(
    whole.subarray(0, 33),
    [0, 0, packed.length >> 8, packed.length & 255],
    'IDAT',
    packed,
    [0, 0, 0, 0],
    whole.subarray(-12),
  );
  t.throws(() => load(t), /picture: /);
  for (const image of [
    pgm.subarray(0, -1),
    'P5\n3',
    'P2 3 2 255 100 100 100 100',
    whole.subarray(0, -20),
    withSize(3, 9),
  ]) {
    t.throws(() => load(t, image), /picture: found an image that is cut off/);
  }
  for (const image of ['P5 100000 100000 255\n', withSize(20_000, 20_000)])
    t.throws(() => load(t, image), /an image of .* at most/);
  t.throws(() => load(t, overlong), /damaged/);
  t.throws(() => load(t, 'P5 3 x'), /found "x", expected a height/);
  t.throws(() => load(t, 'GIF89a'), /a PGM or PNG image/);
  t.throws(() => load(t, pgm, { resolution: -1 }), /map.yaml: resolution: found -1/);
  t.throws(() => load(t, pgm, { origin: '[1, 2' }), /map.yaml: found text that is not YAML .*line/);
  t.throws(() => load(t, pgm, {}, { file: 'map.yaml', unknwon: 'free' }), /map.unknwon/);
});
