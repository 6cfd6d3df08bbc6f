import { posix } from 'node:path';
import type { Plugin } from 'rolldown';

/** Marks a path from the top of dist/, until it is known which chunk holds the code. */
const TOP = '@dist@/';
const MARKED = /@dist@\/([^'"`$]*)/g;
/** The start of an import whose path is put together at run time. */
const COMPUTED_IMPORT = /import\(`(\.[^`$]*)/g;

/** Code that finds files by its own address finds the same files from whichever chunk it is moved to. */
export function keepAddresses(nameOf: (file: string) => string | undefined): Plugin {
  return {
    name: 'keep-addresses',
    transform(code, file) {
      const name = nameOf(file);
      if (name === undefined) return undefined;
      // Without String(), a user's bundler would take the address for an asset to copy.
      return code
        .replaceAll('import.meta.url', `new URL('${TOP}${name}.js', String(import.meta.url)).href`)
        .replace(COMPUTED_IMPORT, (_, path) => `import(\`${TOP}${posix.join(posix.dirname(name), path)}`);
    },
    renderChunk(code, { fileName }) {
      const top = posix.relative(posix.dirname(fileName), '.') || '.';
      return code.replace(MARKED, `${top}/$1`);
    },
  };
}
