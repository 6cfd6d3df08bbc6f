import { GCProfiler, getHeapStatistics } from 'node:v8';
import { RandomStream } from '../../src/math/random.js';
import { median, sum } from '../../src/math/statistics.js';
import { Scene } from '../loops/scene.js';
import { loadLibrary } from '../product.js';
import type { Run } from '../results.js';

/** A step is shorter than a reading of the clock, so steps are timed in batches. */
const BATCH = 1000;
const BATCHES = 500;

function bytesAllocatedBy(work: () => void): number {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const grown = getHeapStatistics().used_heap_size - before;
  const collections = profiler.stop().statistics;
  return (
    grown + sum(collections.map((c) => c.beforeGC.heapStatistics.usedHeapSize - c.afterGC.heapStatistics.usedHeapSize))
  );
}

/** The L1 controller with the paper's settings and input limits, for the robot of the loops. */
export async function controllerStep(): Promise<NonNullable<Run['controller']>> {
  const { system, inputLimits, cost } = new Scene('circles', 1).robot;
  const controller = (await loadLibrary()).createController({
    system,
    inputLimits,
    gain: [
      [-9, 0, -6, 0],
      [0, -9, 0, -6],
    ],
    samplePeriod: 0.001,
    l1: { bandwidth: 50, predictorGain: 100 },
  });
  const random = new RandomStream(1, 'controller');
  const states = Array.from({ length: BATCH }, () => cost.Q.map(() => 0.01 * random.normal()));
  const referenceState = [0.01, 0.02, 0.01, -0.01];
  const referenceInput = [0.5, -0.5];
  const batch = (): void => {
    for (let i = 0; i < BATCH; i++) controller.step(states[i], referenceState, referenceInput);
  };
  const batches = (): void => {
    for (let i = 0; i < BATCHES; i++) batch();
  };

  batches();
  const times = Array.from({ length: BATCHES }, () => {
    const started = performance.now();
    batch();
    return (performance.now() - started) / BATCH;
  });
  // The compiler allocates too, but only once, and a step that did would show in every repeat.
  const bytes = Math.min(...Array.from({ length: 3 }, () => bytesAllocatedBy(batches)));
  return { step: median(times), bytesPerStep: bytes / (BATCH * BATCHES) };
}
