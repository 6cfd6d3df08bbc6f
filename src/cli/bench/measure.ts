import { sum } from '../../math/statistics.js';
import { isVerified } from '../../planner/request/plan.js';
import { type Measurement, PERCENTILES, PHASES, STATUSES } from '../../studies/bench/result.js';
import { quantiles, timingOf } from '../../studies/bench/timing.js';
import { type Effort, FEWEST_STEPS } from '../../studies/bench/tuning.js';
import type { Step, Workload } from '../../studies/bench/workload.js';

/** One loop as it was flown. */
interface Flight {
  steps: Step[];
  /** Of CPU time, without the check. */
  seconds: number;
  verdicts?: boolean[];
  /** Null when it was cut short. */
  cost: number | null;
}

const FIRST_WARM_UP_SEED = 1001;
const KEPT_PLAN_COSTS = 10;

/** Effort is counted in CPU time, so that a busy machine takes longer and still measures as much. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export async function warmUp(workload: Workload, seconds: number): Promise<void> {
  const end = cpuSeconds() + seconds;
  let seed = FIRST_WARM_UP_SEED;
  do {
    const episode = await workload.start(seed++);
    do episode.step();
    while (!episode.isOver && cpuSeconds() < end);
  } while (cpuSeconds() < end);
}

/** Plans are judged after their loop, so that the check's own garbage is not made between timed calls. */
async function fly(workload: Workload, seed: number, mostSeconds: number): Promise<Flight> {
  const episode = await workload.start(seed);
  const steps: Step[] = [];
  const started = cpuSeconds();
  while (!episode.isOver && (steps.length < FEWEST_STEPS || cpuSeconds() < started + mostSeconds)) {
    steps.push(episode.step());
  }
  return { steps, seconds: cpuSeconds() - started, verdicts: episode.verdicts?.(), cost: episode.cost() };
}

function byKey<Key extends string>(keys: readonly Key[], value: (key: Key) => number): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, value(key)])) as Record<Key, number>;
}

function summarize(flights: readonly Flight[]): Measurement {
  const plans = flights.flatMap(({ steps }) => steps.map(({ plan }) => plan));
  const verdicts = flights.flatMap((flight) => flight.verdicts ?? []);
  // Among a few steps, the one without a warm start would weigh far more than it does in a loop.
  const timed = flights.flatMap(({ steps, cost }) => (cost === null ? steps.slice(1) : steps));
  const times = timed.map(({ milliseconds }) => milliseconds);
  const timeIn = (phase: (typeof PHASES)[number] | 'total'): number =>
    sum(timed.map(({ plan }) => plan.stats.time[phase]));
  return {
    ...timingOf(times),
    percentiles: quantiles(
      times,
      PERCENTILES.map((percentile) => percentile / 100),
    ),
    plans: plans.length,
    statuses: byKey(STATUSES, (status) => plans.filter((plan) => plan.status === status).length),
    safe: verdicts.length === plans.length ? verdicts.filter(Boolean).length : null,
    falselySafe: verdicts.filter((isSafe, i) => !isSafe && isVerified(plans[i])).length,
    phases: byKey(PHASES, (phase) => timeIn(phase) / timeIn('total')),
    loopCosts: flights.flatMap(({ cost }) => cost ?? []),
    planCosts: plans.slice(0, KEPT_PLAN_COSTS).map(({ cost }) => cost),
  };
}

export async function measureWorkload(workload: Workload, effort: Effort): Promise<Measurement> {
  await warmUp(workload, effort.warmUp);
  const flights: Flight[] = [];
  let seconds = 0;
  do {
    const flight = await fly(workload, flights.length + 1, effort.cutOff - seconds);
    flights.push(flight);
    seconds += flight.seconds;
  } while (flights.length < effort.loops && seconds < effort.seconds);
  return summarize(flights);
}
