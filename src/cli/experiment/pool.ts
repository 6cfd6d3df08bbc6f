import { Piscina } from 'piscina';
import type { ExperimentDesign } from '../../studies/experiment/design.js';
import type { RunRecord } from '../../studies/experiment/shard.js';

/** With a second job waiting at each worker, none idles while its last result travels. */
const JOBS_PER_WORKER = 2;

/** Runs the jobs on worker threads, and reports each as it ends. Returns early once `signal` is aborted. */
export async function runJobs(
  design: ExperimentDesign,
  jobs: readonly number[],
  { threads, signal }: { threads: number; signal: AbortSignal },
  onRecord: (record: RunRecord) => Promise<void>,
): Promise<void> {
  if (jobs.length === 0) return;
  const workers = Math.min(threads, jobs.length);
  const pool = new Piscina<number, RunRecord>({
    filename: new URL('./worker.js', import.meta.url).href,
    workerData: design,
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: JOBS_PER_WORKER,
  });
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < jobs.length && !signal.aborted) await onRecord(await pool.run(jobs[next++]));
  };
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  try {
    await Promise.race([Promise.all(Array.from({ length: JOBS_PER_WORKER * workers }, work)), aborted]);
  } finally {
    next = jobs.length;
    await pool.destroy();
  }
}
