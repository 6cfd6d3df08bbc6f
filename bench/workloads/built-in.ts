import type { PlannerOptions } from '../../src/planner/request/options.js';
import type { Planner } from '../../src/planner/request/plan.js';
import type { PlanRequest } from '../../src/planner/request/request.js';
import { ClosedLoop } from '../loops/closed-loop.js';
import { type Family, Scene, type Sizes } from '../loops/scene.js';
import { loadLibrary } from '../product.js';
import { type Episode, type Workload, timePlan } from './workload.js';

/** How the samples reach the planner: nested lists that are refilled or made anew, or one flat typed array each. */
export type Form = 'refilled' | 'new' | 'typed';

export interface BuiltInSource {
  family: Family;
  sizes?: Partial<Sizes>;
  form?: Form;
}

/** The seeded scenes of one family, all on one planner. */
export class BuiltInWorkload implements Workload {
  private readonly options: PlannerOptions;
  private planner?: Planner;
  private readonly typed: Float64Array[] = [];

  constructor(
    private readonly source: BuiltInSource,
    options: Partial<PlannerOptions>,
  ) {
    this.options = { ...this.scene(1).robot, ...options };
  }

  async start(seed: number): Promise<Episode> {
    const planner = (this.planner ??= await (await loadLibrary()).createPlanner(this.options));
    const loop = new ClosedLoop(this.scene(seed));
    planner.reset();
    return {
      get isOver() {
        return loop.isOver;
      },
      step: () => {
        const step = timePlan(planner, this.request(loop));
        loop.advance(step.plan.inputs);
        return step;
      },
      cost: () => (loop.isOver ? loop.cost() : null),
      verdicts: () => loop.verdicts(planner.positionSamples()),
    };
  }

  async firstCall(): ReturnType<Workload['firstCall']> {
    return { options: this.options, request: new ClosedLoop(this.scene(1)).request() };
  }

  dispose(): void {
    this.planner?.dispose();
    this.planner = undefined;
  }

  private scene(seed: number): Scene {
    return new Scene(this.source.family, seed, this.source.sizes);
  }

  private request(loop: ClosedLoop): PlanRequest {
    const request = loop.request(this.source.form === 'new');
    if (this.source.form !== 'typed') return request;
    const obstacles = request.obstacles.map(({ shape, samples }, i) => {
      const flat = (this.typed[i] ??= Float64Array.from(samples.flat(2)));
      let next = 0;
      for (const stage of samples) for (const sample of stage) for (const value of sample) flat[next++] = value;
      return { shape, samples: flat };
    });
    return { ...request, obstacles };
  }
}
