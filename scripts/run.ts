import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. */
export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** True if what an import names is installed with the package. */
export function isDependency(specifier: string): boolean {
  const { dependencies } = createRequire(import.meta.url)('../package.json') as { dependencies: object };
  return Object.keys(dependencies).some((name) => `${specifier}/`.startsWith(`${name}/`));
}

export interface Exit {
  ok: boolean;
  /** Standard output and error together. */
  output: string;
}

/** Runs a program to its end. One that is not installed counts as one that failed. */
export function run(
  program: string,
  args: readonly string[],
  cwd: string = ROOT,
  env: NodeJS.ProcessEnv = process.env,
): Promise<Exit> {
  // Windows starts a batch file only through its command interpreter.
  const child = spawn(program, args, { cwd, env, shell: program.endsWith('.bat'), stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (output += String(chunk)));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ ok: false, output: error.message }));
    child.on('close', (code) => resolve({ ok: code === 0, output }));
  });
}

/** Runs another of these scripts in a process of its own. Our own flags are not passed on: `--eval` would recur. */
export function runScript(script: URL, args: readonly string[]): Promise<Exit> {
  return run(process.execPath, ['--import', 'tsx', fileURLToPath(script), ...args]);
}
