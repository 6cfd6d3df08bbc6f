// Builds the solvers, the library and the browser bundles. Progress goes to standard error, so that a command that
// builds first keeps its standard output to itself.
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundleLibrary, bundlePages } from './bundle/browser.js';
import { bundleModules } from './bundle/modules.js';
import { bundleTypes } from './bundle/types.js';
import { ROOT, run } from './run.js';
import { buildSolvers } from './wasm/build.js';

const isPacking = ['pack', 'publish'].includes(process.env.npm_command ?? '');
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const [hasSolvers, compiler] = await Promise.all([
  buildSolvers(),
  run(process.execPath, [tsc, '-p', 'tsconfig.build.json']),
]);
process.stderr.write(compiler.output);
if (!compiler.ok) process.exit(1);

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
await Promise.all([bundleModules(), bundlePages(), bundleLibrary(), bundleTypes()]);
chmodSync(join(ROOT, 'dist/cli/main.js'), 0o755);

// A checkout can do without the solvers for a while, but a tarball has no way to get them later.
if (!hasSolvers && isPacking) {
  console.error('No tarball is made without both solvers.');
  process.exitCode = 1;
} else if (!hasSolvers) {
  console.error('Until then, planning falls back to HiGHS, which is much slower.');
}
