import { fileURLToPath } from 'node:url';
import type * as Library from '../src/index.js';

/** Found through the package's own name, so that it also holds for bundled code. */
const ROOT = new URL('./', import.meta.resolve('drp-l1ac/package.json'));

export function inRoot(path: string): string {
  return fileURLToPath(new URL(path, ROOT));
}

/** A module of the built package. Its type comes from the source, so that type checking needs no build. */
export function loadBuilt<Module>(path: string): Promise<Module> {
  return import(new URL(`dist/${path}`, ROOT).href) as Promise<Module>;
}

export function loadLibrary(): Promise<typeof Library> {
  return loadBuilt('index.js');
}
