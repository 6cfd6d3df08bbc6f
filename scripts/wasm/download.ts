// Gets a solver's source archive, and runs nothing that is in it.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../run.js';
import { fetchListed, withoutLogin } from './listing.js';
import { readPipSettings } from './pip-settings.js';
import { BuildError, OUTPUT, type Recipe, sha256 } from './recipe.js';

const DOWNLOADS = join(OUTPUT, 'downloads');
const PYTHONS = ['python3', 'python', 'py'];

/** `pip download` would unpack the archive and run its build backend, so pip is stopped when it first opens it. */
const PIP_UNTIL_DOWNLOADED = `
import os, runpy, shutil, tarfile
def keep(name, *args, **options):
    shutil.copy(name, "downloaded")
    os._exit(0)
tarfile.open = keep
runpy.run_module("pip", run_name="__main__")
`;

/** pip knows its default index, and logins that are kept in a keyring. */
async function fetchWithPip({ name, version }: Recipe, scratch: string): Promise<Buffer> {
  const pip = ['download', '--no-deps', '--no-binary', name, '--retries', '2', `${name}==${version}`];
  const env = { ...process.env, PIP_REQUIRE_VIRTUALENV: 'false', PIP_REQUIRE_HASHES: 'false', TMPDIR: scratch };
  for (const python of PYTHONS) {
    if (!(await run(python, ['-m', 'pip', '--version'])).ok) continue;
    const { ok, output } = await run(python, ['-c', PIP_UNTIL_DOWNLOADED, ...pip], scratch, env);
    if (!ok) throw new Error(output.trim().split('\n').at(-1));
    return readFileSync(join(scratch, 'downloaded'));
  }
  throw new Error('not installed');
}

/** The path of the archive, which is downloaded unless a copy with the pinned checksum is at hand. */
export async function fetchSource(recipe: Recipe, scratch: string): Promise<string> {
  const file = `${recipe.name}-${recipe.version}.tar.gz`;
  const archive = join(DOWNLOADS, file);
  if (existsSync(archive) && sha256(readFileSync(archive)) === recipe.sha256) return archive;

  const settings = readPipSettings();
  const sources = new Map<string, () => Promise<Buffer>>();
  for (const listing of settings.listings(recipe.name)) {
    sources.set(withoutLogin(listing), () => fetchListed(listing, file, settings));
  }
  sources.set('pip', () => fetchWithPip(recipe, scratch));

  const failures: string[] = [];
  for (const [source, fetch] of sources) {
    try {
      const bytes = await fetch();
      if (sha256(bytes) !== recipe.sha256) throw new Error('not the pinned SHA-256');
      mkdirSync(DOWNLOADS, { recursive: true });
      writeFileSync(archive, bytes);
      return archive;
    } catch (error) {
      const { message, cause } = error as Error;
      failures.push(`${source}: ${cause instanceof Error ? cause.message : message}`);
    }
  }
  throw new BuildError(
    `${file} could not be fetched (${failures.join('; ')}), so set PIP_INDEX_URL to a Python package index, ` +
      'or put that file in wasm/build/downloads, and run "npm run build"',
  );
}
