import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extract } from 'tar';
import { compile } from './compile.js';
import { fetchSource } from './download.js';
import { BuildError, OUTPUT, type Recipe, fingerprint, readRecipes } from './recipe.js';

const outputPath = ({ name }: Recipe, ending: string): string => join(OUTPUT, `${name}.${ending}`);

function isUpToDate(recipe: Recipe): boolean {
  const isComplete = ['wasm', 'js', 'LICENSE.txt', 'stamp'].every((ending) => existsSync(outputPath(recipe, ending)));
  return isComplete && readFileSync(outputPath(recipe, 'stamp'), 'utf8') === fingerprint(recipe);
}

/** The library imports the module as text, which every bundler and runtime can load with no set-up. */
function embed(recipe: Recipe, module: Buffer): void {
  writeFileSync(outputPath(recipe, 'js'), `export default '${module.toString('base64')}';\n`);
}

async function build(recipe: Recipe, scratch: string): Promise<void> {
  const started = performance.now();
  await extract({ file: await fetchSource(recipe, scratch), cwd: scratch, strip: 1 });
  const module = await compile(recipe, scratch);
  const licences = Object.entries(recipe.licences).map(
    ([part, path]) => `===== ${part} =====\n\n${readFileSync(join(scratch, path), 'utf8')}`,
  );
  writeFileSync(outputPath(recipe, 'LICENSE.txt'), licences.join('\n'));
  writeFileSync(outputPath(recipe, 'wasm'), module);
  embed(recipe, module);
  writeFileSync(outputPath(recipe, 'stamp'), fingerprint(recipe));
  const seconds = (performance.now() - started) / 1000;
  console.error(`${recipe.title}: built in ${seconds.toFixed(0)} s, ${(module.length / 1000).toFixed(0)} kB`);
}

async function buildIfStale(recipe: Recipe): Promise<boolean> {
  if (isUpToDate(recipe)) {
    console.error(`${recipe.title}: up to date`);
    return true;
  }
  // A stale module may not fit the code that calls it. An empty one tells the library that there is none.
  for (const ending of ['stamp', 'wasm']) rmSync(outputPath(recipe, ending), { force: true });
  embed(recipe, Buffer.alloc(0));
  const scratch = mkdtempSync(join(tmpdir(), `drp-${recipe.name}-`));
  try {
    await build(recipe, scratch);
    return true;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    console.error(`${recipe.title} was not built: ${error.message}.`);
    return false;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Builds the modules that are missing or stale, side by side. True if all of them are then there. */
export async function buildSolvers(): Promise<boolean> {
  mkdirSync(OUTPUT, { recursive: true });
  return (await Promise.all(readRecipes().map(buildIfStale))).every(Boolean);
}
