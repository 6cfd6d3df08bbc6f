import { InputError } from '../../input/errors.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Plan } from '../../planner/request/plan.js';
import type { PlanRequest } from '../../planner/request/request.js';
import type { Pilot, PilotOptions, PilotPlan } from '../options.js';
import { type Order, PilotCore } from '../pilot.js';
import { snapshot } from '../snapshot.js';
import { type Call, type Reply, errorOf } from './messages.js';
import { Packer, checkPortable, findFunction } from './packing.js';
import { type PlannerWorker, type Port, listen, startWorker } from './port.js';

/** Of the requests that gave way to one that then fails, this many are taken back from the memory of obstacles. */
const MOST_WITHDRAWALS = 16;

/** One call to the planner. A request that has had to wait gives way to a newer one, and shares its answer. */
class Job {
  readonly answer: Promise<PilotPlan>;
  resolve!: (plan: PilotPlan) => void;
  reject!: (error: unknown) => void;
  readonly orders: Order[] = [];
  /** The count of resets at its last order. */
  run = 0;

  constructor() {
    this.answer = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
  }

  get order(): Order {
    return this.orders[this.orders.length - 1];
  }

  fail(error: unknown): void {
    for (const { withdraw } of this.orders.reverse()) withdraw?.();
    this.reject(error);
  }
}

/** The options that a message can carry. A worker of the caller's own must have the others. */
function portableOptions({ wasm, ...options }: PlannerOptions, isOwnWorker: boolean): Partial<PlannerOptions> {
  const kept = Object.entries(snapshot(options)).filter(([key, value]) => {
    const field = findFunction(value, `planner.${key}`);
    if (!field || isOwnWorker) return !field;
    throw new InputError(
      field,
      'a function',
      `plain data, or a worker of your own that calls servePlanner({ ${key} })`,
    );
  });
  return { ...Object.fromEntries(kept), wasm: wasm instanceof URL ? wasm.href : wasm };
}

/** A pilot whose planner runs in another thread, so that `step` keeps its rate however long a plan takes. */
export class WorkerPilot extends PilotCore implements Pilot<Promise<PilotPlan>> {
  private worker!: PlannerWorker & Port;
  private packer = new Packer();
  private onReply?: (reply: Reply) => void;
  private running?: Job;
  private waiting?: Job;
  /** Resets so far, and those that the planner has had. */
  private run = 0;
  private plannerRun = 0;
  private end?: Error;

  /** `options` have passed their schema. The pilot takes the worker over. */
  static async create(options: PilotOptions, worker: PlannerWorker | true): Promise<WorkerPilot> {
    let pilot: WorkerPilot | undefined;
    try {
      pilot = new WorkerPilot(options);
      const create = portableOptions(pilot.plannerOptions, worker !== true);
      pilot.connect(worker === true ? startWorker() : worker);
      await pilot.call({ create });
      return pilot;
    } catch (error) {
      (pilot?.worker ?? (worker === true ? undefined : worker))?.terminate();
      throw error;
    }
  }

  plan(request: PlanRequest): Promise<PilotPlan> {
    let order: Order | undefined;
    try {
      if (this.end) throw this.end;
      order = this.prepare(request);
      checkPortable(order.request);
    } catch (error) {
      order?.withdraw?.();
      return Promise.reject(error);
    }
    const job = (this.waiting ??= new Job());
    job.orders.push({ ...order, request: snapshot(order.request) });
    if (job.orders.length > MOST_WITHDRAWALS) job.orders.shift();
    job.run = this.run;
    if (!this.running) void this.work();
    return job.answer;
  }

  override reset(): void {
    super.reset();
    this.run++;
  }

  dispose(): void {
    // A caller that no longer waits for its plan is not at fault.
    for (const job of [this.running, this.waiting]) job?.answer.catch(() => {});
    this.stop(new Error('This pilot was disposed of. Create another to go on planning.'));
    this.worker.terminate();
  }

  private connect(worker: PlannerWorker): void {
    this.worker = worker;
    listen<Reply>(
      worker,
      (reply) => this.onReply?.(reply),
      (why) => this.stop(new Error(`The planner's worker has stopped: ${why}.`)),
    );
  }

  private stop(error: Error): void {
    this.end ??= error;
    this.onReply?.({ failure: this.end });
  }

  private async call(call: Call): Promise<Plan | undefined> {
    if (this.end) throw this.end;
    this.worker.ref?.();
    try {
      const { plan, failure } = await new Promise<Reply>((resolve) => {
        this.onReply = resolve;
        this.worker.postMessage(call);
      });
      if (failure) throw errorOf(failure);
      return plan;
    } finally {
      this.worker.unref?.();
    }
  }

  private async work(): Promise<void> {
    while (this.waiting) {
      const job = (this.running = this.waiting);
      this.waiting = undefined;
      try {
        const reset = job.run !== this.plannerRun;
        const plan = (await this.call({ plan: this.packer.pack(job.order.request), reset })) as PilotPlan;
        this.plannerRun = job.run;
        job.resolve(job.run === this.run ? this.accept(job.order, plan) : plan);
      } catch (error) {
        // The message may never have left, so the next one takes nothing for granted.
        this.packer = new Packer();
        job.fail(error);
      }
    }
    this.running = undefined;
  }
}
