import type { Engine, Outcome, Task } from '../engine.js';
import { type NativeExports, NativeInstance } from './native-module.js';
import type { SolveResult } from '../problem.js';

const DEFAULT_ITERATIONS = 10_000;

/** An engine on one of our own modules. `Workspace` is what it knows of the problem that the module is set up for. */
export abstract class NativeEngine<Exports extends NativeExports, Workspace> implements Engine {
  protected instance: NativeInstance<Exports>;
  protected workspace: Workspace | undefined;

  constructor(module: WebAssembly.Module) {
    this.instance = NativeInstance.borrow(module);
  }

  abstract solve(task: Task, result: SolveResult): Outcome;

  defaultIterations(): number {
    return DEFAULT_ITERATIONS;
  }

  release(): void {
    this.instance.exports.release();
    this.workspace = undefined;
  }

  dispose(): void {
    this.instance.giveBack();
  }

  recover(): void {
    this.instance = new NativeInstance(this.instance.module);
    this.workspace = undefined;
  }
}
