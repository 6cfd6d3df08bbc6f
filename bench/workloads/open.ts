import type { PlannerOptions } from '../../src/planner/request/options.js';
import { type BuiltInSource, BuiltInWorkload } from './built-in.js';
import { type FileSource, fileWorkload } from './file.js';
import type { Workload } from './workload.js';

export type Source = BuiltInSource | FileSource;

export async function openWorkload(source: Source, options: Partial<PlannerOptions>): Promise<Workload> {
  return 'family' in source ? new BuiltInWorkload(source, options) : fileWorkload(source, options);
}
