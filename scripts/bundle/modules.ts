// Writes a module in dist/ for each one in src/. Node takes far longer to load hundreds of files than one, so all that
// a first plan needs goes into one chunk, which those modules re-export. Packages that are not among the dependencies
// are bundled too: only a small part of each is used.
import { readdirSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, relative, sep } from 'node:path';
import { build } from 'rolldown';
import { ROOT, isDependency } from '../run.js';
import { keepAddresses } from './addresses.js';
import { licencesOf } from './licences.js';

const SOURCE = join(ROOT, 'src');
/** These make the chunk, with all that they import. */
const CORE = ['index.ts', 'solvers/index.ts', 'solvers/daqp/daqp.ts'].map((path) => join(SOURCE, path));

const nameOf = (file: string): string => relative(SOURCE, file).replaceAll(sep, '/').replace(/\.ts$/, '');

function listModules(): string[] {
  return readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts') && !path.split(sep).includes('browser'))
    .map((path) => join(SOURCE, path));
}

export async function bundleModules(): Promise<void> {
  const { output } = await build({
    cwd: ROOT,
    input: Object.fromEntries(listModules().map((file) => [nameOf(file), file])),
    // linkedom does without canvas if it is not installed.
    external: (name) => isBuiltin(name) || isDependency(name) || name.startsWith('#') || name === 'canvas',
    platform: 'neutral',
    resolve: {
      mainFields: ['module', 'main'],
      // Its exports lead to CommonJS, from which nothing can be left out.
      alias: { 'ml-matrix': join(ROOT, 'node_modules/ml-matrix/src/index.js') },
    },
    preserveEntrySignatures: 'strict',
    plugins: [keepAddresses((file) => (file.startsWith(SOURCE) ? nameOf(file) : undefined))],
    output: {
      dir: 'dist',
      chunkFileNames: 'chunks/[name].js',
      comments: { legal: false, jsdoc: false },
      minifyInternalExports: false,
      codeSplitting: { groups: [{ name: 'core', test: (file) => CORE.includes(file) }] },
    },
  });
  const files = output.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []));
  writeFileSync(join(ROOT, 'dist/LICENSES.txt'), `${licencesOf(files)}\n`);
}
