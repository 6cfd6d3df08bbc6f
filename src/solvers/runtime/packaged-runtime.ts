// HiGHS and SCS come from npm with Emscripten's JavaScript around them, which starts only asynchronously.
import { SolverUnavailableError, messageOf } from '../errors.js';
import type { Backend, WasmSource } from '../problem.js';
import { HTML_FAULT, readWasm } from './wasm-source.js';

export interface RuntimeOptions {
  print(line: string): void;
  printErr(line: string): void;
  instantiateWasm?(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
}

export type RuntimeFactory<Runtime> = (options: RuntimeOptions) => Promise<Runtime>;

const SILENT = { print: (): void => {}, printErr: (): void => {} };
/** How V8 quotes a module that starts with "<". */
const STARTS_AS_HTML = /expected magic word .*found 3c/;

function start<Runtime>(factory: RuntimeFactory<Runtime>, module: WebAssembly.Module | undefined): Promise<Runtime> {
  if (module === undefined) return factory({ ...SILENT });
  return new Promise((resolve, reject) => {
    const instantiateWasm: RuntimeOptions['instantiateWasm'] = (imports, receive) =>
      WebAssembly.instantiate(module, imports).then(receive).catch(reject);
    factory({ ...SILENT, instantiateWasm }).then(resolve, reject);
  });
}

/** A runtime with a spare behind it, so that the call after a trap need not wait for a new one. */
export class PackagedRuntime<Runtime> {
  private constructor(
    public current: Runtime,
    private spare: Runtime | undefined,
    private readonly startAnother: () => Promise<Runtime>,
  ) {}

  static async load<Runtime>(
    backend: Backend,
    factory: RuntimeFactory<Runtime>,
    source: WasmSource | undefined,
  ): Promise<PackagedRuntime<Runtime>> {
    const module = source === undefined ? undefined : await WebAssembly.compile(await readWasm(backend, source));
    try {
      return new PackagedRuntime(await start(factory, module), await start(factory, module), () =>
        start(factory, module),
      );
    } catch (cause) {
      if (!STARTS_AS_HTML.test(messageOf(cause))) throw cause;
      throw new SolverUnavailableError(backend, `${backend}.wasm ${HTML_FAULT}`, { cause });
    }
  }

  /** Moves to the spare. If traps come faster than spares can start, the runtime that trapped has to serve again. */
  replace(): void {
    this.current = this.spare ?? this.current;
    this.spare = undefined;
    this.startAnother().then(
      (runtime) => (this.spare = runtime),
      () => {},
    );
  }
}
