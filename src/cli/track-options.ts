import type { Command } from 'commander';
import { examplePath } from '../io/examples.js';
import { type ReadRecording, readTracks } from '../io/tracks.js';
import { DEFAULT_FPS, type TrackOptions } from '../io/tracks/layout.js';
import { numberBetween } from './options.js';
import { printNote } from './output.js';

/** With a prefix such as `train`, there are also `trainFps`, `trainColumns` and `trainScale`. */
export type TrackFlags = Pick<TrackOptions, 'fps' | 'columns' | 'scale'>;

const COLUMNS = 'where frame, id, x and y stand: 1,2,3,5; or time_ms=1,x=east,y=north; or eth; or mot';

/** Adds the flags that say how to read tracks. With a prefix, they are for the file of that option alone. */
export function addTrackOptions(command: Command, prefix?: string): Command {
  const flag = (name: string): string => (prefix ? `--${prefix}-${name}` : `--${name}`);
  const help = (name: string, text: string): string => (prefix ? `--${name} for the file of --${prefix} alone` : text);
  const [fps, scale] = [`frame numbers per second (default: ${DEFAULT_FPS})`, 'metres per unit of x and y'];
  return command
    .option(`${flag('fps')} <rate>`, help('fps', fps), numberBetween(1e-3, 1e9))
    .option(`${flag('columns')} <list>`, help('columns', COLUMNS))
    .option(`${flag('scale')} <metres>`, help('scale', scale), numberBetween(1e-9, 1e9));
}

/** Reads a file or a built-in recording, and prints its warnings. */
export function openTracks(nameOrPath: string, flags: TrackFlags, prefix?: string): ReadRecording {
  const own = (name: string): unknown => (prefix ? (flags as Record<string, unknown>)[prefix + name] : undefined);
  const recording = readTracks(examplePath(nameOrPath, ['tracks']), {
    fps: (own('Fps') as number | undefined) ?? flags.fps,
    columns: (own('Columns') as string | undefined) ?? flags.columns,
    scale: (own('Scale') as number | undefined) ?? flags.scale,
    prefix: prefix && `${prefix}-`,
  });
  recording.warnings.forEach((warning) => printNote(warning));
  return recording;
}
