import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { SingleBar } from 'cli-progress';
import { forgetInput } from '../../io/inputs.js';
import { SIGNALS } from '../../io/write.js';
import { type Shard, pendingJobs } from '../../studies/experiment/shard.js';
import { printNote } from '../output.js';
import { runJobs } from './pool.js';
import { readShard, writeShard } from './shard-file.js';

/** The most work that a killed process loses. */
const SAVE_EVERY_MS = 2000;
/** A large file is saved less often, so that saving takes at most one part in this many of the time. */
const WORK_PER_SAVE = 50;

/** Beside the result, and named after all that decides the runs, so that only the same experiment resumes from it. */
export function progressPath(resultPath: string, { release, index, count, design }: Shard): string {
  const hash = createHash('sha256').update(JSON.stringify([release, index, count, design]));
  return join(dirname(resultPath), `${hash.digest('hex').slice(0, 12)}.progress`);
}

function periodicSaver(path: string, shard: Shard): () => Promise<void> {
  let due = 0;
  return async () => {
    const started = performance.now();
    if (started < due) return;
    await writeShard(path, shard);
    due = performance.now() + Math.max(SAVE_EVERY_MS, WORK_PER_SAVE * (performance.now() - started));
  };
}

/**
 * Does the shard's runs, but for those that the file at `path` already holds, and keeps that file up to date.
 * False when a signal stopped it; the exit code is then set.
 */
export async function completeShard(shard: Shard, path: string, threads: number): Promise<boolean> {
  if (existsSync(path)) shard.records = readShard(path).records;
  forgetInput(path);
  const { records } = shard;
  const jobs = pendingJobs(shard, path);
  const total = records.length + jobs.length;

  const stop = new AbortController();
  const interrupt = (signal: (typeof SIGNALS)[number]): void => {
    process.exitCode = 128 + constants.signals[signal];
    stop.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  if (records.length > 0) printNote(`Resuming after ${records.length} of ${total} runs.`);
  const format = '{bar} {value}/{total} runs, {eta_formatted} left';
  const bar = new SingleBar({ format, etaBuffer: 500, clearOnComplete: true, linewrap: true });
  bar.start(total, records.length);
  const saveIfDue = periodicSaver(path, shard);
  // Chained, so that an older save never lands on a newer one.
  let saving = Promise.resolve();
  try {
    await runJobs(shard.design, jobs, { threads, signal: stop.signal }, (record) => {
      records.push(record);
      bar.increment();
      return (saving = saving.then(saveIfDue));
    });
  } finally {
    bar.stop();
    // Also after an error or the last run: whatever goes wrong next must not cost the runs.
    await saving;
    if (records.length > 0) await writeShard(path, shard);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  if (stop.signal.aborted) printNote(`Stopped after ${records.length} of ${total} runs. The same command resumes.`);
  return !stop.signal.aborted;
}
