// Imports nothing until a job runs, so that a cold start finds no part of the package loaded.
import type { PlannerOptions } from '../../planner/request/options.js';
import type { ColdStart, Measurement } from '../../studies/bench/result.js';
import type { Effort } from '../../studies/bench/tuning.js';
import type { Workload, WorkloadModule } from '../../studies/bench/workload.js';

/** A workload as another process can open it: the URL of a `WorkloadModule`, and what to give that. */
export interface Subject {
  module: string;
  source: unknown;
}

async function open({ module, source }: Subject, options: Partial<PlannerOptions>): Promise<Workload> {
  return ((await import(module)) as WorkloadModule).openWorkload(source, options);
}

export async function measure(
  subject: Subject,
  options: Partial<PlannerOptions>,
  effort: Effort,
): Promise<Measurement> {
  const { measureWorkload } = await import('./measure.js');
  return measureWorkload(await open(subject, options), effort);
}

export async function coldStart(subject: Subject, options: Partial<PlannerOptions>): Promise<ColdStart> {
  const started = performance.now();
  await import('../../index.js');
  const load = performance.now() - started;
  const workload = await open(subject, options);
  const opened = performance.now();
  const episode = await workload.start(1);
  return { load, create: performance.now() - opened, firstPlan: episode.step().milliseconds };
}
