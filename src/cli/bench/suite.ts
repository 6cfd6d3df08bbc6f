import { cpus } from 'node:os';
import { parse } from 'node:path';
import type { PlannerOptions } from '../../planner/request/options.js';
import { CONFIGURATIONS, type Configuration, DEFAULT } from '../../studies/bench/configurations.js';
import {
  BENCH_VERSION,
  type BenchResult,
  type ColdStart,
  type Measurement,
  benchSchema,
} from '../../studies/bench/result.js';
import { COLD_STARTS, EFFORT, type Effort, MOST_SECONDS } from '../../studies/bench/tuning.js';
import { printNote } from '../output.js';
import { openWorkload } from './file.js';
import { builtModule, isolate } from './isolate.js';
import type { Subject } from './jobs.js';

const JOBS = builtModule('cli/bench/jobs.js');

export function startResult(command: string): BenchResult {
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${cpus().length} cores, Node.js ${process.versions.node}`;
  return benchSchema.parse({ version: BENCH_VERSION, command, date: new Date().toISOString(), machine });
}

export const totalOf = ({ load, create, firstPlan }: ColdStart): number => load + create + firstPlan;

/** Adds measurements to a result. Every configuration gets one new process, and the same effort. */
export class Suite {
  readonly effort: Effort;

  /** `scale` multiplies the time and the loops that each measurement gets. */
  constructor(
    private readonly result: BenchResult,
    readonly scale: number,
  ) {
    const { warmUp, loops, seconds, cutOff } = EFFORT;
    this.effort = {
      warmUp: warmUp * scale,
      loops: Math.ceil(loops * scale),
      seconds: seconds * scale,
      cutOff: cutOff * scale,
    };
  }

  /** Opens the file now, so that a bad one is refused at once. The function that this returns measures it. */
  file(nameOrPath: string, { backend, encoding }: Partial<PlannerOptions> = {}): () => Promise<void> {
    openWorkload(nameOrPath, {});
    const subject = { module: builtModule('cli/bench/file.js'), source: nameOrPath };
    const chosen = CONFIGURATIONS.filter(
      ({ options }) =>
        options.backend === (backend ?? options.backend) && options.encoding === (encoding ?? options.encoding),
    );
    return async () => {
      await this.loops(parse(nameOrPath).name, subject, [DEFAULT, ...chosen]);
      await this.coldStarts(subject, [DEFAULT, ...chosen]);
    };
  }

  measure(subject: Subject, options: Partial<PlannerOptions>, mostSeconds?: number): Promise<Measurement> {
    return isolate({ module: JOBS, name: 'measure', args: [subject, options, this.effort] }, mostSeconds);
  }

  /** A failure of the default ends the run, since it is the input's fault. Any other is listed. */
  async loops(workload: string, subject: Subject, configurations: readonly Configuration[]): Promise<void> {
    for (const { name: configuration, options } of configurations) {
      printNote(`Timing ${workload}: ${configuration}`);
      const isDefault = configuration === DEFAULT.name;
      const mostSeconds = isDefault ? undefined : MOST_SECONDS * Math.max(1, this.scale);
      try {
        this.result.loops.push({ workload, configuration, ...(await this.measure(subject, options, mostSeconds)) });
      } catch (error) {
        if (isDefault) throw error;
        this.result.skipped.push({ workload, configuration, reason: (error as Error).message });
      }
    }
  }

  /** Not on the epigraph, since the encoding adds nothing to load. */
  async coldStarts(subject: Subject, configurations: readonly Configuration[]): Promise<void> {
    printNote('Timing cold starts');
    for (const { name: configuration, options } of configurations) {
      if (options.encoding === 'epigraph' || this.result.skipped.some((row) => row.configuration === configuration))
        continue;
      const tries: ColdStart[] = [];
      while (tries.length < COLD_STARTS * this.scale) {
        tries.push(await isolate({ module: JOBS, name: 'coldStart', args: [subject, options] }));
      }
      tries.sort((first, second) => totalOf(first) - totalOf(second));
      this.result.coldStarts.push({ configuration, ...tries[tries.length >> 1] });
    }
  }
}
