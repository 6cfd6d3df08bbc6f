import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../run.js';
import { BuildError, OUTPUT, type Recipe, sha256 } from './recipe.js';

const DOWNLOADS = join(OUTPUT, 'downloads');
const PYTHONS = ['python3', 'python', 'py'];

async function findPython(): Promise<string> {
  for (const python of PYTHONS) {
    if ((await run(python, ['-m', 'pip', '--version'])).ok) return python;
  }
  throw new BuildError('its source comes through pip, so install Python 3 with pip and run "npm run build"');
}

/** The path of the solver's source archive, which is downloaded unless a copy with the pinned checksum is at hand. */
export async function fetchSource(recipe: Recipe, scratch: string): Promise<string> {
  const { name, title, version } = recipe;
  const file = `${name}-${version}.tar.gz`;
  const archive = join(DOWNLOADS, file);
  if (existsSync(archive) && sha256(readFileSync(archive)) === recipe.sha256) return archive;

  const python = await findPython();
  console.error(`${title}: downloading the source with pip`);
  // With the checksum in a requirements file, pip checks it before it runs any of the package's own code.
  writeFileSync(join(scratch, 'pinned.txt'), `${name}==${version} --hash=sha256:${recipe.sha256}\n`);
  const pip = ['-m', 'pip', 'download', '--no-deps', '--no-binary', name, '--retries', '2', '-r', 'pinned.txt'];
  // pip installs a release's build tools just to read its name. Not byte-compiling them saves much of the time.
  const { ok, output } = await run(python, pip, scratch, { ...process.env, PIP_COMPILE: 'false' });
  mkdirSync(DOWNLOADS, { recursive: true });
  if (!ok) {
    writeFileSync(join(DOWNLOADS, `${name}.log`), output);
    throw new BuildError(
      `pip could not download ${file} (see wasm/build/downloads/${name}.log), ` +
        'so check the network, or put that file beside the log, and run "npm run build"',
    );
  }
  copyFileSync(join(scratch, file), archive);
  return archive;
}
