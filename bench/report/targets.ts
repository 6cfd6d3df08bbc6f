import { sum } from '../../src/math/statistics.js';
import { DEFAULT, whole } from '../configurations.js';
import { CVXPY_OSQP, OUR_OSQP, PEERS } from '../peers/entrants.js';
import type { Measurement, Memory, Run } from '../results.js';
import { type Table, change, count, duration, figure, kibibytes, times } from './format.js';
import { standing } from './standings.js';

export interface Target {
  name: string;
  goal: string;
  measured: string;
  isMet: boolean;
}

/** Plans whose costs are this close count as equally accurate. */
const EQUAL_COST = 0.01;
/** The heap after a collection varies by this much from run to run. A leak of one number a plan would be 8 MB. */
const HEAP_NOISE = 2 ** 19;
/** What reading the heap's size itself allocates, spread over the steps, stays below this. An object takes 16. */
const NO_BYTES = 0.1;

const atMost = (name: string, ratio: number, most: number): Target => ({
  name,
  goal: `at most ${times(most)}`,
  measured: times(ratio),
  isMet: ratio <= most,
});

const atLeast = (name: string, ratio: number, least: number): Target => ({
  name,
  goal: `at least ${times(least)}`,
  measured: times(ratio),
  isMet: ratio >= least,
});

function peerTargets({ peers }: Run): Target[] {
  if (!peers) return [];
  const { loops, lowerBound } = peers;
  const circles = loops.filter(({ family }) => family === 'circles');
  const standings = PEERS.map(({ name }) => standing(loops, name));
  const cost = Math.max(...standings.map(({ rivalCost }) => rivalCost).filter(Number.isFinite));
  const ours = standing(loops, DEFAULT.name);
  return [
    atLeast(
      'Faster than the fastest peer',
      Math.min(...PEERS.map(({ name }) => standing(circles, name).slowdown)),
      1000,
    ),
    {
      name: "Loop cost over the best peer's",
      goal: 'at most +5%',
      measured: change(cost),
      isMet: cost <= 1.05 && ours.unfinished === 0,
    },
    {
      name: 'Safe plans beside the peers',
      goal: 'as many',
      measured: `${count(ours.safe)} of ${count(ours.timed)}`,
      isMet: standings.every(({ safe, rivalSafe }) => rivalSafe >= safe),
    },
    atMost('Median step over the lower bound', lowerBound.plan / lowerBound.total, 3),
    atLeast('Our OSQP faster than CVXPY with OSQP', standing(circles, CVXPY_OSQP.name, OUR_OSQP.name).slowdown, 30),
  ];
}

function wholeEpigraphTarget(fast: Measurement, slow: Measurement): Target {
  const gap = Math.max(...slow.planCosts.map((cost, i) => fast.planCosts[i] / cost));
  const target = atLeast('Faster than the whole epigraph on OSQP', slow.median / fast.median, 1000);
  return {
    ...target,
    measured: `${target.measured}, cost ${change(gap)}`,
    isMet: target.isMet && gap <= 1 + EQUAL_COST,
  };
}

function loopTargets({ loops, controller }: Run): Target[] {
  const find = (workload: string, configuration: string = DEFAULT.name): Measurement | undefined =>
    loops.find((row) => row.workload === workload && row.configuration === configuration);
  const [circles, polygons, slow] = [find('circles'), find('polygons'), find('circles', whole('osqp').name)];
  if (!circles || !polygons || !controller) return [];
  return [
    ...(slow ? [wholeEpigraphTarget(circles, slow)] : []),
    atMost('p99 over the median', circles.p99 / circles.median, 10),
    atMost('Polygons over circles', polygons.median / circles.median, 2),
    atLeast('A plan over a controller step', circles.median / controller.step, 100),
    {
      name: 'Bytes that a controller step allocates',
      goal: 'none',
      measured: controller.bytesPerStep.toFixed(1),
      isMet: controller.bytesPerStep < NO_BYTES,
    },
  ];
}

function sweepTargets({ sweeps }: Run): Target[] {
  const timeLimits = { obstacles: 10, samples: 10, horizon: 30 };
  return Object.entries(timeLimits).flatMap(([parameter, most]) => {
    const points = sweeps.filter((point) => point.parameter === parameter);
    const large = points.find(({ value }) => value === 10 * points[0].value);
    if (!large) return [];
    const time = atMost(`Time for 10× the ${parameter}`, large.median / points[0].median, most);
    if (large.loopCosts.length === 0) time.measured += ', first steps only';
    // Each kind on its own, or WebAssembly's fixed first pages would hide the growth of the other.
    const growth = (kind: keyof Memory): number => large.memory[kind] / points[0].memory[kind];
    const memory = atMost(`Memory for 10× the ${parameter}`, Math.max(growth('javascript'), growth('webassembly')), 10);
    return parameter === 'horizon' ? [time] : [time, memory];
  });
}

function experimentTargets({ experiment }: Run): Target[] {
  if (!experiment) return [];
  const { runs, oneThread, twoThreads } = experiment;
  const name = `${count(runs)} runs of the experiment`;
  const most = (60_000 * runs) / 1200;
  return [
    { name, goal: `at most ${duration(most)}`, measured: duration(twoThreads), isMet: twoThreads <= most },
    atLeast('The same, two threads over one', oneThread / twoThreads, 1.8),
  ];
}

function enduranceTargets({ endurance }: Run): Target[] {
  if (!endurance) return [];
  const { plans, memory } = endurance;
  const kinds = [
    ['JavaScript', 'javascript', HEAP_NOISE],
    ['WebAssembly', 'webassembly', 0],
  ] as const;
  return kinds.map(([label, kind, most]) => {
    const growth = Math.max(...memory.map((sample) => sample[kind])) - memory[0][kind];
    const name = `Growth of ${label} memory in ${figure(plans)} plans`;
    return {
      name,
      goal: most === 0 ? 'none' : `at most ${kibibytes(most)}`,
      measured: kibibytes(growth),
      isMet: growth <= most,
    };
  });
}

function honestyTargets({ loops, forms, sweeps }: Run): Target[] {
  const judged = [...loops, ...forms, ...sweeps].filter(({ safe }) => safe !== null);
  if (judged.length === 0) return [];
  const wrong = sum(judged.map(({ falselySafe }) => falselySafe));
  return [{ name: 'Plans wrongly called safe', goal: 'none', measured: count(wrong), isMet: wrong === 0 }];
}

/** The targets that a run measured. Every ratio is between figures of that one run. */
export function targetsOf(run: Run): Target[] {
  const groups = [honestyTargets, peerTargets, loopTargets, sweepTargets, experimentTargets, enduranceTargets];
  return groups.flatMap((group) => group(run));
}

export function targetTable(runs: readonly Run[]): Table {
  return {
    title: 'Targets',
    header: ['Target', 'Goal', 'Measured', 'Result'],
    rows: runs
      .flatMap(targetsOf)
      .map(({ name, goal, measured, isMet }) => [name, goal, measured, isMet ? 'met' : 'MISSED']),
    textColumns: 2,
  };
}
