import { dirname, isAbsolute, join } from 'node:path';
import { hasPngSignature } from 'fast-png';
import { parse as parseYaml } from 'yaml';
import * as z from 'zod';
import { type MapOptions, mapSchema } from '../../geometry/map/description.js';
import { InputError } from '../../input/errors.js';
import { bounded } from '../../input/fields.js';
import { parse } from '../../input/schema.js';
import { checkCount } from '../../math/read.js';
import { readBytes, readText } from '../text.js';
import type { Image } from './image.js';
import { decodePgm, isPgm } from './pgm.js';
import { decodePng } from './png.js';

const [FREE, OCCUPIED, UNKNOWN] = [0, 1, -1];
const LONGEST_YAML = 100_000;

const fileName = z.string().min(1).max(4096);
const namedSchema = mapSchema.pick({ unknown: true, outside: true }).extend({ file: fileName });

/** A map in a problem or scenario file: the path of a ROS map's YAML file, that with options, or the cells themselves. */
export const mapFileSchema = z.union([fileName, mapSchema, namedSchema]);

/** Like `map_server`, this lets other keys through. */
const rosSchema = z.object({
  image: fileName,
  resolution: mapSchema.shape.resolution,
  origin: z.array(bounded).length(3),
  negate: z.literal([0, 1, false, true]),
  occupied_thresh: z.number().min(0).max(1),
  free_thresh: z.number().min(0).max(1),
  mode: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['trinary', 'scale', 'raw']))
    .default('trinary'),
});
type RosMap = z.output<typeof rosSchema>;

/** The `./` keeps a file that is called `-` from meaning standard input. */
function beside(folder: string, name: string): string {
  const path = isAbsolute(name) ? name : join(folder, name);
  return path === '-' ? './-' : path;
}

function readYaml(path: string): RosMap {
  const text = readText(path);
  checkCount(text.length, LONGEST_YAML, path, 'characters');
  try {
    return parse(rosSchema, parseYaml(text, { logLevel: 'error' }), '');
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.field}`, error.found, error.expected);
    const [complaint] = (error as Error).message.split(/:?\n/);
    throw new InputError(path, `text that is not YAML (${complaint})`, 'the YAML file of a ROS map');
  }
}

function readImage(path: string): Image {
  const bytes = readBytes(path);
  if (isPgm(bytes)) return decodePgm(bytes, path);
  if (hasPngSignature(bytes)) return decodePng(bytes, path);
  throw new InputError(path, bytes.length === 0 ? 'an empty file' : 'another kind of file', 'a PGM or PNG image');
}

/** The rules of `map_server`. What it would grade between free and occupied is unknown here. */
function cellOf(ros: RosMap, shade: number, opacity: number | undefined): number {
  if (ros.mode === 'scale' && (opacity ?? 1) < 1) return UNKNOWN;
  const brightness = ros.mode === 'trinary' && opacity !== undefined ? (3 * shade + opacity) / 4 : shade;
  let occupancy = ros.negate ? brightness : 1 - brightness;
  if (ros.mode === 'raw') occupancy = Math.round(255 * shade) / 100;
  if (occupancy > ros.occupied_thresh) return occupancy > 1 ? UNKNOWN : OCCUPIED;
  return occupancy < ros.free_thresh ? FREE : UNKNOWN;
}

/** Reads a ROS map from its YAML file. */
export function readRosMap(path: string): { resolution: number; origin: number[]; cells: Int8Array[] } {
  const ros = readYaml(path);
  const image = readImage(beside(dirname(path), ros.image));
  const cells = Array.from({ length: image.height }, (_, fromBottom) => {
    const [row, entries] = [image.height - 1 - fromBottom, new Int8Array(image.width)];
    for (let i = 0; i < entries.length; i++) entries[i] = cellOf(ros, image.shade(i, row), image.opacity?.(i, row));
    return entries;
  });
  return { resolution: ros.resolution, origin: ros.origin, cells };
}

/** The options for `createMap` that a file's `map` stands for. A path in it starts from `folder`. */
export function loadMapOptions(value: unknown, folder: string, field: string): MapOptions {
  if (typeof value === 'string') return readRosMap(beside(folder, parse(fileName, value, field)));
  if (typeof value !== 'object' || value === null || !('file' in value)) return parse(mapSchema, value, field);
  const { file, ...treatment } = parse(namedSchema, value, field);
  return { ...readRosMap(beside(folder, file)), ...treatment };
}
