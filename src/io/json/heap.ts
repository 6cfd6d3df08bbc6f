// Node cannot recover from a full heap, so what would fill it is kept outside it, or refused beforehand.
import { getHeapStatistics } from 'node:v8';
import type { NdArray } from 'ndarray';
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { blockOf } from './block.js';
import type { Block, JsonScan } from './scan.js';

const MIB = 2 ** 20;
/** Lighter JSON is parsed as it stands. */
const HEAVY = 32 * MIB;
/** The rest is for the program, its work and the young generation. */
const SHARE_OF_HEAP = 0.7;

const [LIST, LIST_END, COMMA, NEWLINE, SPACE, ZERO, QUOTE, OBJECT] = Buffer.from('[],\n 0"{');

/** The text of each entry of a block, unless one is plainly no stage of samples. */
function splitStages(bytes: Buffer, { start, end }: Block): Buffer[] | undefined {
  const stages: Buffer[] = [];
  for (let i = start + 1, from = i, depth = 0, parts = 0; i <= end; i++) {
    const byte = bytes[i];
    if (depth === 0 && (byte === COMMA || i === end)) {
      if (stages.push(bytes.subarray(from, i)) > LIMITS.horizon) return undefined;
      [from, parts] = [i + 1, 0];
    } else if (byte === LIST_END) {
      depth--;
    } else if (byte === LIST || byte === COMMA) {
      depth += Number(byte === LIST);
      if (++parts > LIMITS.samples * (LIMITS.positionDimensions + 1)) return undefined;
    } else if (byte === QUOTE || byte === OBJECT) {
      return undefined;
    }
  }
  return stages;
}

function parseStage(text: Buffer): unknown {
  try {
    return JSON.parse(text.toString('latin1'));
  } catch {
    return undefined;
  }
}

/** K x N x d numbers, parsed a stage at a time. Anything else is left to the readers, which name the fault. */
function packBlock(bytes: Buffer, block: Block): NdArray | undefined {
  const stages = splitStages(bytes, block);
  const first = stages && parseStage(stages[0]);
  if (!stages || !Array.isArray(first) || !Array.isArray(first[0])) return undefined;
  const [count, width] = [first.length, first[0].length];
  if (stages.length * count * width > block.end - block.start) return undefined;
  const data = new Float64Array(stages.length * count * width);
  let at = 0;
  for (const text of stages) {
    const points = parseStage(text);
    if (!Array.isArray(points) || points.length !== count) return undefined;
    for (const point of points) {
      if (!Array.isArray(point) || point.length !== width) return undefined;
      for (const entry of point) {
        if (typeof entry !== 'number') return undefined;
        data[at++] = entry;
      }
    }
  }
  return blockOf(data, [stages.length, count, width]);
}

function checkWeight(weight: number, name: string): void {
  if (weight <= SHARE_OF_HEAP * getHeapStatistics().heap_size_limit) return;
  const needed = Math.ceil(weight / SHARE_OF_HEAP / MIB);
  const expected = `less, or a larger heap: NODE_OPTIONS=--max-old-space-size=${needed}`;
  throw new InputError(name, `lists and objects that may take ${Math.ceil(weight / MIB)} MiB of memory`, expected);
}

/** Takes heavy JSON's blocks of samples out of `bytes`. The function returned puts them into the parsed value. */
export function fitInHeap(bytes: Buffer, scan: JsonScan, name: string): (value: unknown) => unknown {
  let { weight } = scan;
  if (weight < HEAVY) return (value) => value;
  const packed = scan.blocks.flatMap((block) => {
    const array = packBlock(bytes, block);
    if (!array) return [];
    for (let i = block.start; i <= block.end; i++) if (bytes[i] !== NEWLINE) bytes[i] = SPACE;
    bytes[block.start] = ZERO;
    weight -= block.weight;
    return [{ path: block.path, array }];
  });
  checkWeight(weight, name);
  return (value) => {
    for (const { path, array } of packed) {
      const parent = path.slice(0, -1).reduce((outer, key) => (outer as Record<string, unknown>)[key], value);
      (parent as Record<string, unknown>)[path[path.length - 1]] = array;
    }
    return value;
  };
}
