import { RandomStream } from '../../math/random.js';
import { isVerified } from '../../planner/request/plan.js';
import { createPlanner } from '../../planner/create.js';
import { clearanceThreshold } from '../../risk/threshold.js';
import { mean, median, wilsonInterval } from '../../math/statistics.js';
import { type Crossing, type Task, cross, robotOptions } from './crossing.js';
import { drawPrecedents, findPrecedents } from './prediction.js';
import { INSTANT, type Recording } from './recording.js';
import {
  type Contender,
  type CrossingTrace,
  REPLAY_VERSION,
  type RecordingSummary,
  type ReplayResult,
  type ReplayRow,
  type ReplaySettings,
} from './result.js';
import { createRouteDrawer } from './route.js';

/** A crossing without its trace, which would fill the memory. */
type Outcome = Omit<Crossing, 'steps'> & { steps: number; relaxedSteps: number };

export function contendersFor(radii: readonly number[]): Contender[] {
  const padded = radii.flatMap((radius): Contender[] => [
    { planner: 'mean', radius },
    { planner: 'robust', radius },
  ]);
  return [{ planner: 'blind', radius: 0 }, { planner: 'mean', radius: 0 }, ...padded];
}

/** Each task has a random stream of its own, so more crossings only add to the first ones. */
function drawTasks(scene: Recording, training: Recording, settings: ReplaySettings): Task[] {
  const { horizon, dt, seed, speed } = settings;
  // A sighting is older than the plan by up to one step of the scene's rows.
  const rowPeriod = median(
    scene.tracks.filter(({ times }) => times.length > 1).map(({ times }) => times[1] - times[0]),
  );
  const precedents = findPrecedents(training, horizon * dt + rowPeriod);
  const drawRoute = createRouteDrawer(scene, speed);
  return Array.from({ length: settings.crossings }, (_, crossing) => {
    const route = drawRoute(new RandomStream(seed, 'route', crossing));
    const [first, last] = [route.startTime - INSTANT, route.startTime + route.allowedTime + dt];
    return {
      route,
      tracks: scene.tracks.filter(({ times }) => times[0] <= last && times[times.length - 1] >= first),
      precedents: drawPrecedents(precedents, settings.samples, new RandomStream(seed, 'errors', crossing)),
      settings,
    };
  });
}

async function crossAll<Kept>(
  contender: Contender,
  tasks: readonly Task[],
  keep: (crossing: Crossing) => Kept,
): Promise<Kept[]> {
  const planner = await createPlanner(robotOptions(tasks[0].settings, contender.radius));
  try {
    return tasks.map((task) => keep(cross(planner, contender.planner, task)));
  } finally {
    planner.dispose();
  }
}

function thresholdOf({ radius }: Contender, { beta }: ReplaySettings): number {
  return clearanceThreshold(radius, beta, 1, 1);
}

function summarize(contender: Contender, outcomes: readonly Outcome[], settings: ReplaySettings): ReplayRow {
  const clearances = outcomes.map(({ clearance }) => clearance).filter(Number.isFinite);
  const collisions = clearances.filter((clearance) => clearance < 0).length;
  const { low, high } = wilsonInterval(collisions, outcomes.length);
  return {
    ...contender,
    threshold: thresholdOf(contender, settings),
    crossings: outcomes.length,
    collisions,
    unavoidable: outcomes.filter(({ unavoidable }) => unavoidable).length,
    collisionLow: low,
    collisionHigh: high,
    clearanceLeast: clearances.length > 0 ? Math.min(...clearances) : null,
    clearanceMedian: clearances.length > 0 ? median(clearances) : null,
    arrivals: outcomes.filter(({ arrived }) => arrived).length,
    travelTimeMean: mean(outcomes.map(({ travelTime }) => travelTime)),
    relaxedSteps: outcomes.reduce((sum, { relaxedSteps }) => sum + relaxedSteps, 0),
    steps: outcomes.reduce((sum, { steps }) => sum + steps, 0),
  };
}

async function trace(contender: Contender, task: Task, { frameRate }: Recording): Promise<CrossingTrace> {
  const [steps] = await crossAll(contender, [task], (crossing) => crossing.steps);
  const { start, goal, startTime } = task.route;
  const frame = Number((startTime * frameRate).toPrecision(15));
  return { ...contender, threshold: thresholdOf(contender, task.settings), start, goal, frame, steps };
}

function describeRecording({ name, tracks }: Recording): RecordingSummary {
  const walkers = new Set(tracks.map(({ id }) => id)).size;
  return { name, walkers, rows: tracks.reduce((sum, { times }) => sum + times.length, 0) };
}

/** Every planner makes the same crossings of `scene`. The samples are the prediction's errors on `training`. */
export async function runReplay(
  scene: Recording,
  training: Recording,
  settings: ReplaySettings,
  onCrossing?: () => void,
): Promise<ReplayResult> {
  const tasks = drawTasks(scene, training, settings);
  const rows: ReplayRow[] = [];
  let closest = 0;
  for (const contender of contendersFor(settings.radii)) {
    const outcomes = await crossAll(contender, tasks, ({ steps, ...rest }): Outcome => {
      onCrossing?.();
      const relaxed = steps.filter((step) => !isVerified(step));
      return { ...rest, steps: steps.length, relaxedSteps: relaxed.length };
    });
    const row = summarize(contender, outcomes, settings);
    rows.push(row);
    if (contender.planner === 'mean' && contender.radius === 0) {
      closest = outcomes.findIndex(({ clearance }) => clearance === (row.clearanceLeast ?? Infinity));
    }
  }
  const traces = [
    await trace({ planner: 'mean', radius: 0 }, tasks[closest], scene),
    await trace({ planner: 'robust', radius: settings.radii[settings.radii.length >> 1] }, tasks[closest], scene),
  ];
  return {
    version: REPLAY_VERSION,
    scene: describeRecording(scene),
    training: describeRecording(training),
    warnings: [...new Set([scene, training].flatMap(({ warnings }) => warnings ?? []))],
    settings,
    rows,
    traces,
  };
}
