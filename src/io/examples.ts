import { readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../input/errors.js';

const FOLDER = fileURLToPath(new URL('../../examples/', import.meta.url));
const EXTENSIONS = { problems: '.json', scenarios: '.json', tracks: '.csv' } as const;

export type ExampleKind = keyof typeof EXTENSIONS;

export function exampleNames(kind: ExampleKind): string[] {
  const files = readdirSync(join(FOLDER, kind)).map((file) => parse(file));
  return files.flatMap(({ name, ext }) => (ext === EXTENSIONS[kind] ? [name] : [])).sort();
}

/**
 * The file of an example that comes with the package, or the path itself. A user's file of the same name comes before
 * any example but a scenario, where it takes `./circle`.
 */
export function examplePath(nameOrPath: string, kinds: readonly ExampleKind[]): string {
  if (nameOrPath === '-' || /[./\\]/.test(nameOrPath)) return nameOrPath;
  const kind = kinds.find((each) => exampleNames(each).includes(nameOrPath));
  const isFile = statSync(nameOrPath, { throwIfNoEntry: false })?.isDirectory() === false;
  if (isFile && kind !== 'scenarios') return nameOrPath;
  if (kind) return join(FOLDER, kind, nameOrPath + EXTENSIONS[kind]);
  const expected = `a file, or one of ${kinds.flatMap(exampleNames).join(', ')}`;
  throw new InputError(nameOrPath || '""', 'no such file or built-in example', expected);
}
