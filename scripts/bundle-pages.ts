import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { ROOT } from './run.js';

export const MODULE_OPTIONS: BuildOptions = {
  format: 'esm',
  // Each backend becomes a file of its own, which is loaded when it is chosen.
  splitting: true,
  // The glue of HiGHS and SCS asks for these only when it runs in Node.
  external: ['node:*', 'module', 'fs', 'path', 'url', 'crypto'],
};

/** The licences of the packages that these inputs belong to, as a comment. */
function licenceComment(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file ? readFileSync(join(ROOT, folder, file), 'utf8').trim() : license}`;
  });
  return notices.length === 0 ? '' : `/*! Includes:\n\n${notices.join('\n\n').replaceAll('*/', '* /')}\n*/\n`;
}

export async function bundle(outdir: string, options: BuildOptions): Promise<void> {
  const shared = { absWorkingDir: ROOT, outdir, bundle: true, minify: true, target: 'es2023' };
  const { outputFiles, metafile } = await build({ ...shared, ...options, write: false, metafile: true });
  const inputsOf = new Map(Object.entries(metafile.outputs).map(([path, { inputs }]) => [join(ROOT, path), inputs]));
  rmSync(join(ROOT, outdir), { recursive: true, force: true });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text + licenceComment(Object.keys(inputsOf.get(path) ?? {})));
  }
}

/** Bundles the code that runs in the reports and in the playground, so that neither needs a bundler once installed. */
export async function bundlePages(): Promise<void> {
  await bundle('dist/report/bundle', { entryPoints: ['src/report/browser/page.ts', 'src/report/browser/page.css'] });
  await bundle('dist/playground/bundle', {
    entryPoints: ['index.html', 'page.css', 'page.ts', 'worker.ts'].map((name) => `src/playground/browser/${name}`),
    loader: { '.html': 'copy' },
    ...MODULE_OPTIONS,
  });
}
