import { fork } from 'node:child_process';
import { buildSync } from 'esbuild';
import type { JOBS as COLD_JOBS } from './jobs/cold-worker.js';
import type { Reply } from './jobs/serve.js';
import type { JOBS as WARM_JOBS } from './jobs/worker.js';
import { inRoot } from './product.js';

type Jobs = typeof WARM_JOBS & typeof COLD_JOBS;

const FOLDER = inRoot('out/bench/workers');
let isBundled = false;

/** Bundled, the workers run on plain Node.js, with no TypeScript loader between them and the package. */
function workerFor(name: keyof Jobs): string {
  const entryPoints = ['worker', 'cold-worker'].map((entry) => inRoot(`bench/jobs/${entry}.ts`));
  if (!isBundled)
    buildSync({ entryPoints, outdir: FOLDER, bundle: true, packages: 'external', format: 'esm', platform: 'node' });
  isBundled = true;
  return `${FOLDER}/${name === 'coldStart' ? 'cold-worker' : 'worker'}.js`;
}

/** Runs a job in a new process, so that what the JIT compiler learns from one measurement cannot slow the next. */
export function isolated<Name extends keyof Jobs>(
  name: Name,
  args: Parameters<Jobs[Name]>,
  mostSeconds?: number,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const child = fork(workerFor(name), { execArgv: ['--expose-gc'], serialization: 'advanced' });
  return new Promise((resolve, reject) => {
    let reply: Reply = { error: `the process that ran ${name} ended without a result` };
    const giveUp = (): void => {
      reply = { error: `no result within ${mostSeconds} s` };
      child.kill();
    };
    const timer = mostSeconds === undefined ? undefined : setTimeout(giveUp, 1000 * mostSeconds);
    child.on('message', (message: Reply) => (reply = message));
    child.on('error', reject);
    child.on('close', () => {
      clearTimeout(timer);
      if ('error' in reply) reject(new Error(reply.error));
      else resolve(reply.result as Awaited<ReturnType<Jobs[Name]>>);
    });
    child.send({ name, args });
  });
}
