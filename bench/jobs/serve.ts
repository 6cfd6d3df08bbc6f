export type Jobs = Record<string, (...args: never[]) => Promise<unknown>>;

export type Reply = { result: unknown } | { error: string };

/** Does the one job that the parent process sends, and ends. */
export function serve(jobs: Jobs): void {
  process.once('message', async ({ name, args }: { name: string; args: never[] }) => {
    const reply: Reply = await jobs[name](...args).then(
      (result) => ({ result }),
      (error: Error) => ({ error: process.env.DRP_DEBUG ? String(error.stack) : error.message }),
    );
    process.send?.(reply, () => process.disconnect());
  });
}
