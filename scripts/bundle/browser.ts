// The code that runs in a browser, bundled so that nothing needs a bundler once it is installed.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { ROOT } from '../run.js';
import { licencesOf } from './licences.js';

const MODULE_OPTIONS: BuildOptions = {
  format: 'esm',
  // Each backend becomes a file of its own, which is loaded when it is chosen.
  splitting: true,
  // The glue of HiGHS and SCS asks for these only when it runs in Node.
  external: ['node:*', 'module', 'fs', 'path', 'url', 'crypto'],
};

async function bundle(outdir: string, options: BuildOptions): Promise<void> {
  const shared = { absWorkingDir: ROOT, outdir, bundle: true, minify: true, target: 'es2023' };
  const { outputFiles, metafile } = await build({ ...shared, ...options, write: false, metafile: true });
  const inputsOf = new Map(Object.entries(metafile.outputs).map(([path, { inputs }]) => [join(ROOT, path), inputs]));
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    const licences = licencesOf(Object.keys(inputsOf.get(path) ?? {})).replaceAll('*/', '* /');
    writeFileSync(path, licences === '' ? text : `${text}/*! Includes:\n\n${licences}\n*/\n`);
  }
}

/** The scripts of the reports and of the playground. */
export async function bundlePages(): Promise<void> {
  await bundle('dist/report/bundle', { entryPoints: ['src/report/browser/page.ts', 'src/report/browser/page.css'] });
  await bundle('dist/playground/bundle', {
    entryPoints: ['index.html', 'page.css', 'page.ts', 'worker.ts'].map((name) => `src/playground/browser/${name}`),
    loader: { '.html': 'copy' },
    ...MODULE_OPTIONS,
  });
}

/** The library as ES modules with no imports from npm, for a page that has no bundler. */
export async function bundleLibrary(): Promise<void> {
  const folder = 'dist/browser';
  await bundle(folder, {
    entryPoints: {
      'drp-l1ac': 'src/index.ts',
      solvers: 'src/solvers/index.ts',
      'planner-worker': 'src/pilot/worker/planner-worker.ts',
    },
    ...MODULE_OPTIONS,
  });
  // HiGHS and SCS look for their WebAssembly beside the file that holds their JavaScript.
  const { resolve } = createRequire(import.meta.url);
  copyFileSync(resolve('highs/runtime'), join(ROOT, folder, 'highs.wasm'));
  copyFileSync(resolve('scs-solver/dist/scs.wasm'), join(ROOT, folder, 'scs.wasm'));
}
