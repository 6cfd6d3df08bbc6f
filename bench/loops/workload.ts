import type { PlanRequest, Planner, PlannerOptions } from '../../src/index.js';
import { type Episode, type Workload, timePlan } from '../../src/studies/bench/workload.js';
import { loadLibrary } from '../product.js';
import { ClosedLoop } from './closed-loop.js';
import { type Family, Scene, type Sizes } from './scene.js';

/** How the obstacles reach the planner: as nested samples, refilled or made anew; in a typed array; or as a forecast. */
export const FORMS = ['refilled', 'new', 'typed', 'forecast'] as const;
export type Form = (typeof FORMS)[number];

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

  async start(seed: number): Promise<Required<Episode>> {
    const library = await loadLibrary();
    const planner = (this.planner ??= await library.createPlanner(this.options));
    const loop = new ClosedLoop(this.scene(seed));
    const { scene } = loop;
    const errors =
      this.source.form === 'forecast' &&
      scene.movers.map((mover) => library.createErrors(mover.errorsOver(scene.robot.horizon)));
    planner.reset();
    return {
      get isOver() {
        return loop.isOver;
      },
      step: () => {
        const request = errors ? scene.forecast(loop.step, loop.states[loop.step], errors) : this.request(loop);
        const step = timePlan(planner, request);
        loop.advance(step.plan.inputs);
        return step;
      },
      cost: () => (loop.isOver ? loop.cost() : null),
      verdicts: () => loop.verdicts(planner.positionSamples()),
    };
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

export function openWorkload(source: BuiltInSource, options: Partial<PlannerOptions>): BuiltInWorkload {
  return new BuiltInWorkload(source, options);
}
