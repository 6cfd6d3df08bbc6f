import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { SIGNALS } from '../../io/write.js';

export interface Job {
  /** The URL of a module, and the function that it exports. */
  module: string;
  name: string;
  args: unknown[];
}

export type Reply = { result: unknown } | { error: string };

/** The URL of a module of the built package, also when this file runs from its source. */
export function builtModule(path: string): string {
  return new URL(`../../../dist/${path}`, import.meta.url).href;
}

/** Node's own flags go on to a job, but not the loader that runs this file from its source. */
const NODE_FLAGS = ['--expose-gc', ...(import.meta.url.endsWith('.js') ? process.execArgv : [])];

/** Runs a job in a new process, so that what the JIT compiler learns from one measurement cannot slow the next. */
export function isolate<Result>(job: Job, mostSeconds?: number): Promise<Result> {
  const child = fork(fileURLToPath(builtModule('cli/bench/worker.js')), {
    execArgv: NODE_FLAGS,
    serialization: 'advanced',
    // What a solver logs must stay out of the result.
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  return new Promise((resolve, reject) => {
    let reply: Reply = { error: 'its process ended without a result' };
    const giveUp = (): void => {
      reply = { error: `no result within ${mostSeconds} s` };
      child.kill('SIGKILL');
    };
    const timer = mostSeconds === undefined ? undefined : setTimeout(giveUp, 1000 * mostSeconds);
    // A job that is deep in a solver would not notice that this process has gone.
    const onSignal = (signal: NodeJS.Signals): void => {
      child.kill('SIGKILL');
      process.kill(process.pid, signal);
    };
    for (const signal of SIGNALS) process.once(signal, onSignal);
    child.on('message', (message: Reply) => (reply = message));
    child.on('error', reject);
    child.on('close', () => {
      clearTimeout(timer);
      for (const signal of SIGNALS) process.off(signal, onSignal);
      if ('error' in reply) reject(new Error(reply.error));
      else resolve(reply.result as Result);
    });
    child.send(job);
  });
}
