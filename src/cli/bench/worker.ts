// Does the one job that the parent process sends, and ends.
import type { Job, Reply } from './isolate.js';

async function perform({ module, name, args }: Job): Promise<Reply> {
  try {
    const exported = (await import(module)) as Record<string, (...args: unknown[]) => unknown>;
    return { result: await exported[name](...args) };
  } catch (error) {
    return { error: String((error as Error)[process.env.DRP_DEBUG ? 'stack' : 'message']) };
  }
}

process.once('message', async (job: Job) => process.send?.(await perform(job), () => process.exit()));
