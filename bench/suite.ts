import { basename } from 'node:path';
import { printNote } from '../src/cli/output.js';
import { isRecord } from '../src/io/json/check.js';
import { readJson } from '../src/io/json.js';
import { PROBLEM_FORMAT } from '../src/io/problem.js';
import { SCENARIO_FORMAT, scenarioPath } from '../src/io/scenario.js';
import { checkStored, inFile } from '../src/io/stored.js';
import { isolated } from './isolate.js';
import type { Effort } from './jobs/measure.js';
import { FAMILIES, type Sizes } from './loops/scene.js';
import { ALTERNATIVES, DEFAULT, type Configuration, WHOLE, cuts } from './configurations.js';
import { type Measurement, type Memory, type Run, SWEPT } from './results.js';
import type { FileSource } from './workloads/file.js';
import { type Source, openWorkload } from './workloads/open.js';

const EFFORTS = {
  /** For the figures that targets rest on. */
  thorough: { warmUp: 2, loops: 20, seconds: 3, cutOff: 30 },
  wholeLoop: { warmUp: 0.4, loops: 5, seconds: 0.5, cutOff: 4 },
  moderate: { warmUp: 1.2, loops: 10, seconds: 0.6, cutOff: 10 },
  brief: { warmUp: 0.2, loops: 1, seconds: 0, cutOff: 0.5 },
  fewSteps: { warmUp: 0, loops: 1, seconds: 0, cutOff: 2 },
} satisfies Record<string, Effort>;

/** A shared machine runs at half speed for seconds at a time, which would pass for a difference between two rows. */
const TRIES = 4;

/** Wall-clock time after which a configuration other than the default is given up. */
const MOST_SECONDS = 60;

/** Each ends at ten times the size of the circles. */
const SWEEP_VALUES = { horizon: [25, 80, 250], samples: [40, 120, 400], obstacles: [5, 16, 50], states: [4, 12, 40] };

/** The measurements of `npm run bench`. Each method adds its part to the run. */
export class Suite {
  /** `scale` multiplies the time and the loops that each measurement gets. */
  constructor(
    private readonly run: Run,
    private readonly scale: number,
  ) {}

  async builtIn(): Promise<void> {
    for (const family of FAMILIES) {
      printNote(`Timing ${family}`);
      const isPaired = family === 'circles' || family === 'polygons';
      await this.loops(family, { family }, [DEFAULT], isPaired ? 'thorough' : 'moderate');
      await this.loops(family, { family }, ALTERNATIVES, family === 'circles' ? 'wholeLoop' : 'brief');
      if (family === 'circles') await this.loops(family, { family }, WHOLE, 'fewSteps');
    }
    await this.forms();
    await this.coldStarts({ family: 'circles' });
    await this.sweeps();
    this.run.controller = await isolated('controllerStep', []);
  }

  async file(nameOrPath: string): Promise<void> {
    const path = scenarioPath(nameOrPath);
    const value = readJson(path);
    const isProblem = isRecord(value) && !('duration' in value || 'controller' in value);
    const source: FileSource = inFile(path, () =>
      isProblem ? { problem: checkStored(value, PROBLEM_FORMAT) } : { scenario: checkStored(value, SCENARIO_FORMAT) },
    );
    const name = basename(path, '.json');
    printNote(`Timing ${name}`);
    await this.loops(name, source, [DEFAULT], 'thorough');
    await this.loops(name, source, [cuts('daqp'), ...ALTERNATIVES], 'wholeLoop');
    await this.loops(name, source, WHOLE, 'fewSteps');
    await this.coldStarts(source);
  }

  private scaled(effort: keyof typeof EFFORTS): Effort {
    const { warmUp, loops, seconds, cutOff } = EFFORTS[effort];
    const { scale } = this;
    return {
      warmUp: warmUp * scale,
      loops: Math.ceil(loops * scale),
      seconds: seconds * scale,
      cutOff: cutOff * scale,
    };
  }

  /** The try with the least median, whole: its slow steps and its garbage collection all count. */
  private async quietest<Result extends Measurement>(measure: () => Promise<Result>): Promise<Result> {
    let best = await measure();
    for (let tries = 1; tries < Math.min(TRIES, TRIES * this.scale); tries++) {
      const next = await measure();
      if (next.median < best.median) best = next;
    }
    return best;
  }

  /** A failure of the default ends the run, since it is the input's fault. Any other is listed. */
  private async loops(
    workload: string,
    source: Source,
    configurations: Configuration[],
    effort: keyof typeof EFFORTS,
  ): Promise<void> {
    for (const { name: configuration, options } of configurations) {
      const isDefault = configuration === DEFAULT.name;
      const mostSeconds = isDefault ? undefined : MOST_SECONDS * Math.max(1, this.scale);
      try {
        const measure = (): Promise<Measurement> =>
          isolated('measure', [source, options, this.scaled(effort)], mostSeconds);
        const result = await (isDefault ? this.quietest(measure) : measure());
        this.run.loops.push({ workload, configuration, ...result });
      } catch (error) {
        if (isDefault) throw error;
        this.run.skipped.push({ workload, configuration, reason: (error as Error).message });
      }
    }
  }

  private async forms(): Promise<void> {
    for (const form of ['new', 'typed'] as const) {
      const result = await this.quietest(() =>
        isolated('measure', [{ family: 'circles', form }, {}, this.scaled('thorough')]),
      );
      this.run.forms.push({ form, ...result });
    }
  }

  /** Once for each backend, on cuts, since the encoding adds nothing to load. */
  private async coldStarts(source: Source): Promise<void> {
    printNote('Timing cold starts');
    for (const { name, options } of [DEFAULT, ...ALTERNATIVES.filter(({ options }) => options.encoding === 'cuts')]) {
      if (this.run.skipped.some(({ configuration }) => configuration === name)) continue;
      const call = await (await openWorkload(source, options)).firstCall();
      this.run.coldStarts.push({ configuration: name, ...(await isolated('coldStart', [call.options, call.request])) });
    }
  }

  private async sweeps(): Promise<void> {
    const measure = (sizes: Partial<Sizes>): Promise<Measurement & { memory: Memory }> =>
      this.quietest(() => isolated('measureWithMemory', [sizes, this.scaled('moderate')]));
    const base = await measure({});
    for (const parameter of SWEPT) {
      printNote(`Sweeping ${parameter}`);
      for (const [i, value] of SWEEP_VALUES[parameter].entries()) {
        const result = i === 0 ? base : await measure({ [parameter]: value });
        this.run.sweeps.push({ parameter, value, ...result });
      }
    }
  }
}
