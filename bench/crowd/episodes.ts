import * as z from 'zod';
import { InputError } from '../../src/input/errors.js';
import { parse } from '../../src/input/schema.js';
import { readText } from '../../src/io/text.js';

/** Seconds between two frames, and between two plans. */
export const PERIOD = 0.25;

const point = z.tuple([z.number(), z.number()]);
const sighting = z.tuple([z.number(), z.number(), z.number(), z.number().nonnegative()]);
const episodeSchema = z.object({
  start: point,
  goal: point,
  dt: z.literal(PERIOD),
  frames: z.array(z.array(sighting)).min(2),
});

/** Where the robot starts and must go. A frame lists every walker as [id, x, y, radius], in metres. */
export type Episode = z.output<typeof episodeSchema>;
export type Frame = Episode['frames'][number];

/** One episode a line, as JSON. */
export function readEpisodes(path: string): Episode[] {
  const episodes = readText(path)
    .split('\n')
    .flatMap((line, index) => {
      if (line.trim() === '') return [];
      const field = `${path}, line ${index + 1}: episode`;
      let value: unknown;
      try {
        value = JSON.parse(line);
      } catch {
        throw new InputError(field, 'a line that is not JSON', 'one whole episode a line');
      }
      return [parse(episodeSchema, value, field)];
    });
  if (episodes.length === 0) throw new InputError(path, 'an empty file', 'one episode a line');
  return episodes;
}
