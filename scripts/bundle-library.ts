import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { MODULE_OPTIONS, bundle } from './bundle-pages.js';
import { ROOT } from './run.js';

const FOLDER = 'dist/browser';

/** The library as ES modules with no imports from npm, for a page that has no bundler. */
export async function bundleLibrary(): Promise<void> {
  await bundle(FOLDER, {
    entryPoints: {
      'drp-l1ac': 'src/index.ts',
      solvers: 'src/solvers/index.ts',
      'planner-worker': 'src/pilot/worker/planner-worker.ts',
    },
    ...MODULE_OPTIONS,
  });
  // HiGHS and SCS look for their WebAssembly beside the file that holds their JavaScript.
  const { resolve } = createRequire(import.meta.url);
  copyFileSync(resolve('highs/runtime'), join(ROOT, FOLDER, 'highs.wasm'));
  copyFileSync(resolve('scs-solver/dist/scs.wasm'), join(ROOT, FOLDER, 'scs.wasm'));
}
