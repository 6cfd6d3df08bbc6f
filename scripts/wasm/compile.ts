import { copyFileSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run, runScript } from '../run.js';
import { BINDINGS, BuildError, CLANG_FLAGS, EMCC_FLAGS, type Recipe, bindingFiles, commonFlags } from './recipe.js';

const EMCC = process.platform === 'win32' ? 'emcc.bat' : 'emcc';
const MODULE = 'module.wasm';

/** Compiles the unpacked source in `folder` with our binding: by Emscripten if it is installed, else by npm's Clang. */
export async function compile(recipe: Recipe, folder: string): Promise<Buffer> {
  for (const file of bindingFiles(recipe)) copyFileSync(join(BINDINGS, file), join(folder, file));
  const sources = ['.', ...recipe.folders].flatMap((parent) =>
    readdirSync(join(folder, parent))
      .filter((file) => file.endsWith('.c') && !recipe.skip.includes(file))
      .sort()
      .map((file) => `${parent}/${file}`),
  );
  const args = [...commonFlags(recipe), ...sources, '-o', MODULE];

  if ((await run(EMCC, ['--version'])).ok) {
    console.error(`${recipe.title}: compiling with emcc`);
    const { ok, output } = await run(EMCC, [...EMCC_FLAGS, ...args], folder);
    if (ok) return readFileSync(join(folder, MODULE));
    console.error(`${recipe.title}: emcc failed\n${output}`);
  }
  console.error(`${recipe.title}: compiling with @yowasp/clang`);
  const { ok, output } = await runScript(new URL('clang.ts', import.meta.url), [folder, ...CLANG_FLAGS, ...args]);
  if (ok) return readFileSync(join(folder, MODULE));
  console.error(output);
  throw new BuildError('the compiler failed with the message above, so install Emscripten and run "npm run build"');
}
