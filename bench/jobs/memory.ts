import { setImmediate } from 'node:timers/promises';
import { sum } from '../../src/math/statistics.js';
import { measureWorkload } from '../../src/cli/bench/measure.js';
import type { Measurement } from '../../src/studies/bench/result.js';
import type { Effort } from '../../src/studies/bench/tuning.js';
import type { Sizes } from '../loops/scene.js';
import type { Memory, Run } from '../results.js';
import { BuiltInWorkload } from '../loops/workload.js';

const ENDURANCE_PARTS = 10;

/** Returns a gauge of live memory. It sees the WebAssembly instances that are made from now on. */
function watchMemory(): () => Promise<Memory> {
  const memories: WeakRef<WebAssembly.Memory>[] = [];
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
      super(module, imports);
      memories.push(new WeakRef(this.exports.memory as WebAssembly.Memory));
    }
  };
  return async () => {
    // Buffers are freed in the background, after the collection that finds them dead.
    for (let i = 0; i < 3; i++) await setImmediate((gc as () => void)());
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const webassembly = sum(memories.map((memory) => memory.deref()?.buffer.byteLength ?? 0));
    return { javascript: heapUsed + arrayBuffers, webassembly };
  };
}

/** The circles at another size. The planner's memory is what becomes free when it goes. */
export async function measureWithMemory(
  sizes: Partial<Sizes>,
  effort: Effort,
): Promise<Measurement & { memory: Memory }> {
  const gauge = watchMemory();
  const workload = new BuiltInWorkload({ family: 'circles', sizes }, {});
  const measurement = await measureWorkload(workload, effort);
  const held = await gauge();
  workload.dispose();
  return { ...measurement, memory: { ...held, javascript: held.javascript - (await gauge()).javascript } };
}

/** Returns the number of plans. In a function of its own, so that no reading counts the loop's scene and record. */
async function flyLoop(workload: BuiltInWorkload, seed: number): Promise<number> {
  let plans = 0;
  for (const episode = await workload.start(seed); !episode.isOver; plans++) episode.step();
  return plans;
}

/** One planner flies ever new loops. */
export async function endurance(plans: number): Promise<NonNullable<Run['endurance']>> {
  const gauge = watchMemory();
  const workload = new BuiltInWorkload({ family: 'circles' }, {});
  const memory: Memory[] = [];
  let made = 0;
  for (let seed = 1; made < plans; seed++) {
    made += await flyLoop(workload, seed);
    if (made >= (plans * (memory.length + 1)) / ENDURANCE_PARTS) memory.push(await gauge());
  }
  return { plans: made, memory };
}
