// Builds the solvers and the library. A solver that cannot be built is no error, since HiGHS stands in for it.
import { createRequire } from 'node:module';
import { run } from './run.js';
import { buildSolvers } from './wasm/build.js';

async function compileTypeScript(): Promise<void> {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { ok, output } = await run(process.execPath, [tsc, '-p', 'tsconfig.build.json']);
  process.stdout.write(output);
  if (!ok) process.exitCode = 1;
}

const [hasSolvers] = await Promise.all([buildSolvers(), compileTypeScript()]);
if (!hasSolvers) console.warn('Until then, planning falls back to HiGHS, which is much slower.');
