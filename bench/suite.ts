import { builtModule } from '../src/cli/bench/isolate.js';
import type { Subject } from '../src/cli/bench/jobs.js';
import type { Suite } from '../src/cli/bench/suite.js';
import { printNote } from '../src/cli/output.js';
import type { PlannerOptions } from '../src/index.js';
import { CONFIGURATIONS, DEFAULT, cuts, screened } from '../src/studies/bench/configurations.js';
import { isolated, jobsModule } from './isolate.js';
import { ClosedLoop } from './loops/closed-loop.js';
import { Scene, type Sizes } from './loops/scene.js';
import type { BuiltInSource } from './loops/workload.js';
import { type Run, SWEPT } from './results.js';

const OTHER_LOOPS: Record<string, BuiltInSource> = {
  'ten circles': { family: 'circles', sizes: { obstacles: 10 } },
  polygons: { family: 'polygons' },
  space: { family: 'space' },
  unicycle: { family: 'unicycle' },
  corridor: { family: 'corridor' },
};

/** Each ends at ten times the size of the circles. */
const SWEEP_VALUES = { horizon: [25, 80, 250], samples: [40, 120, 400], obstacles: [5, 16, 50], states: [4, 12, 40] };
/** At every size a sweep meets this many obstacles, or those of one loop, so that the worst steps compare. */
const SWEEP_MEETINGS = 15;
const SWEEP_SECONDS = 30;
const EPISODES = 150;

const subject = (source: BuiltInSource): Subject => ({ module: jobsModule(), source });

/** Adds a row for the crowd to the run. `file` holds recorded episodes. */
export async function timeCrowd(
  run: Run,
  scale: number,
  options: Partial<PlannerOptions>,
  file?: string,
): Promise<void> {
  const configuration =
    Object.entries(options)
      .map(([name, value]) => `${name}: ${value}`)
      .join(', ') || DEFAULT.name;
  printNote(`Timing the crowd: ${configuration}`);
  const source = { file, first: 0, count: Math.ceil(EPISODES * scale) };
  run.crowds.push({ configuration, ...(await isolated('crossCrowds', [source, options])) });
}

async function sweep(run: Run, { effort, scale }: Suite): Promise<void> {
  const measure = (sizes: Partial<Sizes>): ReturnType<typeof isolated<'measureWithMemory'>> => {
    const loops = Math.ceil((scale * SWEEP_MEETINGS) / (sizes.obstacles ?? SWEEP_VALUES.obstacles[0]));
    const seconds = scale * SWEEP_SECONDS;
    return isolated('measureWithMemory', [sizes, { ...effort, loops, seconds, cutOff: seconds }]);
  };
  const base = await measure({});
  for (const parameter of SWEPT) {
    printNote(`Sweeping ${parameter}`);
    for (const [i, value] of SWEEP_VALUES[parameter].entries()) {
      run.sweeps.push({ parameter, value, ...(i === 0 ? base : await measure({ [parameter]: value })) });
    }
  }
}

/** The measurements of `npm run bench`. */
export async function measureAll(run: Run, suite: Suite, episodes?: string): Promise<void> {
  // First, so that a bad file of episodes is refused at once.
  for (const options of [{}, { timeLimitMs: 5 }]) await timeCrowd(run, suite.scale, options, episodes);
  const configurations = [DEFAULT, ...CONFIGURATIONS.filter(({ name }) => name !== cuts('daqp').name)];
  await suite.loops('circles', subject({ family: 'circles' }), configurations);
  for (const form of ['new', 'typed', 'forecast'] as const) {
    run.forms.push({ form, ...(await suite.measure(subject({ family: 'circles', form }), {})) });
  }
  for (const [name, source] of Object.entries(OTHER_LOOPS)) {
    await suite.loops(name, subject(source), source.family === 'circles' ? [DEFAULT, screened('osqp')] : [DEFAULT]);
  }
  const scene = new Scene('circles', 1);
  const firstStep = { planner: scene.robot, request: new ClosedLoop(scene).request() };
  await suite.coldStarts({ module: builtModule('studies/bench/problem.js'), source: firstStep }, configurations);
  await sweep(run, suite);
  run.controller = await isolated('controllerStep', []);
}
