import { join } from 'node:path';
import { Option } from 'commander';

const EXTENSION = /\.(json|csv|html|svg)$/i;

export function outOption(): Option {
  return new Option('--out <path>', 'a folder for the files, or the path of one: the others go beside it').default(
    'out',
  );
}

/** A scenario's name comes from a file, and must not lead out of the folder. */
function fileName(name: string): string {
  return (name.match(/[\p{L}\p{N}_]+/gu) ?? ['scenario']).join('-').slice(0, 50);
}

/** The path that each of a command's files adds its extension to. `name` serves when `out` is a folder. */
export function outStem(out: string, name: string): string {
  return EXTENSION.test(out) ? out.replace(EXTENSION, '') : join(out, fileName(name));
}
