import type { PlannerOptions } from '../../src/planner/request/options.js';
import { sum } from '../../src/math/statistics.js';
import { type Measurement, PHASES } from '../results.js';
import { timingOf } from '../../src/studies/bench/timing.js';
import { type Source, openWorkload } from '../workloads/open.js';
import type { Step, Workload } from '../workloads/workload.js';

/** Seconds are of CPU time, so that a busy machine takes longer and still measures as much. */
export interface Effort {
  /** Seconds of untimed plans, on other seeds, for the JIT compiler. */
  warmUp: number;
  /** The most loops. Their seeds count from 1. */
  loops: number;
  /** After this many seconds, no further loop starts. */
  seconds: number;
  /** After this many seconds, a loop is cut short, once it has made a few plans. */
  cutOff: number;
}

/** One loop as it was flown. */
interface Flight {
  steps: Step[];
  verdicts: boolean[] | null;
  /** Null when it was cut short. */
  cost: number | null;
}

const FIRST_WARM_UP_SEED = 1001;
const FEWEST_STEPS = 4;
const KEPT_PLAN_COSTS = 10;

function deadline(seconds: number): () => boolean {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return user + system >= 1e6 * seconds;
  };
}

export async function warmUp(workload: Workload, seconds: number): Promise<void> {
  const isDue = deadline(seconds);
  for (let seed = FIRST_WARM_UP_SEED; !isDue(); seed++) {
    const episode = await workload.start(seed);
    while (!episode.isOver && !isDue()) episode.step();
  }
}

/** Plans are judged after their loop, so that the check's own garbage is not collected inside a timed call. */
export async function fly(workload: Workload, seed: number, isDue: () => boolean = () => false): Promise<Flight> {
  const episode = await workload.start(seed);
  const steps: Step[] = [];
  while (!episode.isOver && (steps.length < FEWEST_STEPS || !isDue())) steps.push(episode.step());
  return { steps, verdicts: episode.verdicts(), cost: episode.cost() };
}

function summarize(flights: readonly Flight[]): Measurement {
  const plans = flights.flatMap(({ steps }) => steps.map(({ plan }) => plan));
  const verdicts = flights.flatMap((flight) => flight.verdicts ?? []);
  // Among a few steps, the one without a warm start would weigh far more than it does in a loop.
  const timed = flights.flatMap(({ steps, cost }) => (cost === null ? steps.slice(1) : steps));
  const timeIn = (phase: (typeof PHASES)[number] | 'total'): number =>
    sum(timed.map(({ plan }) => plan.stats.time[phase]));
  return {
    ...timingOf(timed.map(({ milliseconds }) => milliseconds)),
    plans: plans.length,
    safe: verdicts.length === plans.length ? verdicts.filter(Boolean).length : null,
    falselySafe: verdicts.filter((isSafe, i) => !isSafe && ['optimal', 'feasible'].includes(plans[i].status)).length,
    phases: Object.fromEntries(
      PHASES.map((phase) => [phase, timeIn(phase) / timeIn('total')]),
    ) as Measurement['phases'],
    loopCosts: flights.flatMap(({ cost }) => cost ?? []),
    planCosts: plans.slice(0, KEPT_PLAN_COSTS).map(({ cost }) => cost),
  };
}

export async function measureWorkload(workload: Workload, effort: Effort): Promise<Measurement> {
  await warmUp(workload, effort.warmUp);
  const [hasEnough, isDue] = [deadline(effort.seconds), deadline(effort.cutOff)];
  const flights: Flight[] = [];
  do flights.push(await fly(workload, flights.length + 1, isDue));
  while (flights.length < effort.loops && !hasEnough());
  return summarize(flights);
}

export async function measure(source: Source, options: Partial<PlannerOptions>, effort: Effort): Promise<Measurement> {
  return measureWorkload(await openWorkload(source, options), effort);
}
