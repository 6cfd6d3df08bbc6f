import { InputError } from '../../input/errors.js';

/** A Web Worker, or a `Worker` of `node:worker_threads`. */
export interface PlannerWorker {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** Either end of the line to a worker. */
export interface Port {
  postMessage(message: unknown): void;
  on?(event: string, listener: (value: unknown) => void): void;
  addEventListener?(event: string, listener: (event: { data?: unknown; message?: string }) => void): void;
  /** In Node, whether the worker keeps the process alive. */
  ref?(): void;
  unref?(): void;
}

/** In a variable, so that no bundler follows it: a bundled page brings a worker of its own. */
const ENTRY = './planner-worker.js';

/** Asked for at run time, so that a bundler for the browser never sees a Node module. */
const threads = (): ReturnType<typeof process.getBuiltinModule<'node:worker_threads'>> | undefined =>
  globalThis.process?.getBuiltinModule?.('node:worker_threads');

export function startWorker(): PlannerWorker {
  const address = new URL(ENTRY, import.meta.url);
  const node = threads();
  // Some of the main thread's flags, such as --input-type, are refused in a worker.
  return node ? new node.Worker(address, { execArgv: [] }) : new Worker(address, { type: 'module' });
}

/** The worker's own end. */
export function parentPort(): Port {
  const port = threads()?.parentPort ?? ('WorkerGlobalScope' in globalThis ? globalThis : undefined);
  if (port) return port as Port;
  throw new InputError('servePlanner', 'a call from the main thread', 'one from the file of a worker');
}

export function listen<Message>(
  port: Port,
  onMessage: (message: Message) => void,
  onEnd?: (why: string) => void,
): void {
  if (port.on) {
    port.on('message', (message) => onMessage(message as Message));
    port.on('error', (error) => onEnd?.(error instanceof Error ? error.message : String(error)));
    port.on('exit', () => onEnd?.('it has ended'));
    return;
  }
  port.addEventListener?.('message', ({ data }) => onMessage(data as Message));
  port.addEventListener?.('error', ({ message }) =>
    onEnd?.(message ?? 'its file did not load. With a bundler, pass a Worker whose file calls servePlanner()'),
  );
}
