import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from '../run.js';

/** The licences of the packages that these files belong to. */
export function licencesOf(files: readonly string[]): string {
  const packageOf = (file: string): string[] =>
    /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/'))?.slice(0, 1) ?? [];
  const notices = [...new Set(files.flatMap(packageOf))].sort().map((path) => {
    const folder = resolve(ROOT, path);
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : license}`;
  });
  return notices.join('\n\n');
}
