import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { isolate } from '../src/cli/bench/isolate.js';
import type * as Jobs from './jobs/index.js';
import { inRoot } from './product.js';

const BUNDLE = inRoot('out/bench/jobs.js');
let isBundled = false;

/** Bundled, the jobs run on plain Node.js, with no TypeScript loader between them and the package. */
export function jobsModule(): string {
  const entryPoints = [inRoot('bench/jobs/index.ts')];
  if (!isBundled)
    buildSync({ entryPoints, outfile: BUNDLE, bundle: true, packages: 'external', format: 'esm', platform: 'node' });
  isBundled = true;
  return pathToFileURL(BUNDLE).href;
}

/** Runs one of the jobs in a new process. */
export function isolated<Name extends keyof typeof Jobs>(
  name: Name,
  args: Parameters<(typeof Jobs)[Name]>,
): Promise<Awaited<ReturnType<(typeof Jobs)[Name]>>> {
  return isolate({ module: jobsModule(), name, args });
}
