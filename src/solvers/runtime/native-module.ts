import { SolverUnavailableError } from '../errors.js';
import type { Backend, WasmSource } from '../problem.js';
import { readWasm } from './wasm-source.js';

/** The exports that both of our bindings have: see wasm/host.h. */
export interface NativeExports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  reserve(bytes: number): number;
  release(): void;
  iterations(): number;
}

/** DAQP and OSQP take this, and anything beyond, for no limit. */
const NO_LIMIT = 1e30;

export function finiteLimit(limit: number): number {
  return limit > NO_LIMIT ? NO_LIMIT : limit < -NO_LIMIT ? -NO_LIMIT : limit;
}

/** The addresses, in bytes, of places in `floats`. Place 0 stands for a null pointer. */
export function addressesOf(places: readonly number[]): number[] {
  return places.map((place) => 8 * place);
}

const builtIn = new Map<Backend, Promise<WebAssembly.Module>>();

/** Compiles the user's module if there is one, and otherwise the package's own, once. */
export async function compileModule(
  backend: Backend,
  source: WasmSource | undefined,
  importEmbedded: () => Promise<{ default: string }>,
): Promise<WebAssembly.Module> {
  if (source !== undefined) {
    const module = await WebAssembly.compile(await readWasm(backend, source));
    if (WebAssembly.Module.exports(module).some(({ name }) => name === `is_${backend}`)) return module;
    throw new SolverUnavailableError(backend, `the module given as wasm is not this package's ${backend}.wasm`);
  }
  const known = builtIn.get(backend);
  if (known !== undefined) return known;
  const text = atob((await importEmbedded()).default);
  if (text === '') {
    const remedy = 'run "npm run build" in a checkout of drp-l1ac, which says what is missing, or install a tarball';
    throw new SolverUnavailableError(backend, `its WebAssembly was not built, so ${remedy}`);
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const module = WebAssembly.compile(bytes);
  builtIn.set(backend, module);
  return module;
}

/** A new instance costs the garbage collector far more than a small solve takes, so a few wait here to be used again. */
const idle = new WeakMap<WebAssembly.Module, NativeInstance<NativeExports>[]>();
const MOST_IDLE = 2;

/** An instance of one of our own modules, with a memory to itself. */
export class NativeInstance<Exports extends NativeExports> {
  readonly exports: Exports;
  /** When the running solve must stop, on the clock of `performance.now()`. */
  deadline = Infinity;
  private readonly initialBytes: number;
  private floatView = new Float64Array(0);
  private intView = new Int32Array(0);

  constructor(readonly module: WebAssembly.Module) {
    const env = {
      is_out_of_time: (): boolean => performance.now() >= this.deadline,
      emscripten_notify_memory_growth: (): void => {},
    };
    this.exports = new WebAssembly.Instance(module, { env }).exports as unknown as Exports;
    this.exports._initialize();
    this.initialBytes = this.exports.memory.buffer.byteLength;
  }

  static borrow<Exports extends NativeExports>(module: WebAssembly.Module): NativeInstance<Exports> {
    return (idle.get(module)?.pop() as NativeInstance<Exports> | undefined) ?? new NativeInstance(module);
  }

  /** Offers the instance to the next solver, unless its memory has grown: only dropping it gives that back. */
  giveBack(): void {
    const others = idle.get(this.module) ?? [];
    const hasGrown = this.exports.memory.buffer.byteLength > this.initialBytes;
    if (!hasGrown && others.length < MOST_IDLE) idle.set(this.module, [...others, this]);
  }

  /** The whole memory. When it grows, earlier views become empty. */
  get floats(): Float64Array {
    if (this.floatView.length === 0) this.floatView = new Float64Array(this.exports.memory.buffer);
    return this.floatView;
  }

  get ints(): Int32Array {
    if (this.intView.length === 0) this.intView = new Int32Array(this.exports.memory.buffer);
    return this.intView;
  }

  /**
   * Makes room for arrays of the given lengths, all zero, in place of the earlier ones. Returns their places in
   * `floats`; an array of integers starts at twice its place in `ints`.
   */
  reserve<Name extends string>(lengths: Record<Name, number>): Record<Name, number> {
    const entries = Object.entries<number>(lengths);
    const bytes = 8 * entries.reduce((sum, [, length]) => sum + length, 1);
    let next = bytes < 2 ** 31 ? this.exports.reserve(bytes) >>> 3 : 0;
    if (next === 0) throw new RangeError('out of WebAssembly memory');
    const places: Record<string, number> = {};
    for (const [name, length] of entries) {
      places[name] = next;
      next += length;
    }
    return places;
  }
}
