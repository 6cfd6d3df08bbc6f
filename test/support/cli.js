import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import processOnSpawn from 'process-on-spawn';

// tap puts its loaders and signal handlers into every child process, which slows them and changes how they end.
processOnSpawn.removeAllListeners();

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Without the test runner's loaders. */
export const USER_ENV = { ...process.env, NODE_OPTIONS: '' };

/** Runs Node as a user would. `options` are those of `spawnSync`. */
export function node(args, options = {}) {
  const env = { ...USER_ENV, ...options.env };
  return spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity, ...options, env });
}

/** Runs the command, and returns its `status`, `stdout` and `stderr`. */
export function drp(args, options) {
  return node([MAIN, ...args], options);
}

/** A folder outside the project that holds `files`, and is removed when the test ends. */
export function scratch(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'drp-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
