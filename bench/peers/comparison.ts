import { printNote } from '../../src/cli/output.js';
import { Plant } from '../check/plant.js';
import type { Rows } from '../check/problem.js';
import { isolated } from '../isolate.js';
import { ClosedLoop } from '../loops/closed-loop.js';
import { type Family, Scene } from '../loops/scene.js';
import { DEFAULT } from '../../src/studies/bench/configurations.js';
import { loadLibrary } from '../product.js';
import type { ComparedLoop, Peers } from '../results.js';
import { median } from '../../src/math/statistics.js';
import { FORECAST_CLIENT, OURS, OUR_CLIENT, PEERS, SHOOTING_PEERS } from './entrants.js';
import { Python, installPeers } from './python.js';
import { repeatIfQuick } from './repeat.js';

interface Answer {
  milliseconds: number;
  inputs: Rows;
}

/** The slower a peer, the sooner it stops in this order. The corridor, with six times the obstacles, comes last. */
const ORDER: Family[] = ['circles', 'polygons', 'space', 'circles', 'circles', 'polygons', 'space', 'corridor'];
const OBJECTIVE_TOLERANCE = 1e-4;
/** The server behind the Python client warms up as our own process does: on a scene that is not timed. */
const WARM_UP = { seed: 1001, seconds: 2.5 };

/** One scene, with the robot's sampled deviations that every planner gets, and one judge for them all. */
class Course {
  private constructor(
    readonly family: Family,
    readonly seed: number,
    readonly scene: Scene,
    readonly deviations: Rows[],
  ) {}

  static async open(family: Family, seed: number): Promise<Course> {
    const scene = new Scene(family, seed);
    const planner = await (await loadLibrary()).createPlanner(scene.robot);
    const deviations = planner.positionSamples();
    planner.dispose();
    return new Course(family, seed, scene, deviations);
  }

  async fly(planner: string, answer: (loop: ClosedLoop) => Answer | Promise<Answer>): Promise<ComparedLoop> {
    const { family, seed } = this;
    const loop = new ClosedLoop(this.scene);
    const milliseconds: number[] = [];
    while (!loop.isOver) {
      const step = await answer(loop);
      milliseconds.push(step.milliseconds);
      loop.advance(step.inputs);
    }
    const safe = loop.verdicts(this.deviations).filter(Boolean).length;
    return { planner, family, seed, milliseconds, safe, cost: loop.cost(), hasPassedAll: loop.hasPassedAll() };
  }
}

async function flyPeer(
  python: Python,
  course: Course,
  { name, library, options }: (typeof PEERS)[number] | typeof OUR_CLIENT,
): Promise<ComparedLoop> {
  const { robot, movers } = course.scene;
  const shapes = movers.map(({ shape }) => shape);
  await python.call('start', {
    library,
    options,
    robot,
    shapes,
    plant: new Plant(course.scene.model),
    deviations: course.deviations,
  });
  return course.fly(name, (loop) => {
    const { state, reference, obstacles } = loop.request();
    return python.call('plan', {
      state,
      reference: reference.states,
      samples: obstacles.map(({ samples }) => samples),
    });
  });
}

/** The nonlinear loop, with ours and with each solver that CasADi has for it. */
async function flyUnicycle(python: Python, seed: number): Promise<ComparedLoop[]> {
  printNote(`Nonlinear loop: unicycle, seed ${seed}`);
  const course = await Course.open('unicycle', seed);
  const { robot, movers } = course.scene;
  const steps = await isolated('flyForComparison', [{ family: 'unicycle' }, seed, DEFAULT.options]);
  const loops = [await course.fly(DEFAULT.name, ({ step }) => steps[step])];
  for (const peer of SHOOTING_PEERS) {
    const fly = async (): Promise<ComparedLoop> => {
      await python.call('start_shooting', { ...peer, robot, discs: movers.length });
      return course.fly(peer.name, (loop) => python.call('shoot', { request: loop.request() }));
    };
    loops.push(await repeatIfQuick(fly));
  }
  return loops;
}

/** At each step of our loops among circles: one pass over the samples, plus native DAQP if the step solved anything. */
async function measureLowerBound(python: Python, loops: readonly ComparedLoop[]): Promise<Peers['lowerBound']> {
  const ours = loops.filter(({ planner, family }) => planner === DEFAULT.name && family === 'circles');
  const steps = await isolated('lowerBoundSteps', [ours.map(({ seed }) => seed)]);
  const solves: number[] = [];
  const bounds: number[] = [];
  for (const { pass, last } of steps) {
    const native =
      last && (await python.call<{ milliseconds: number; objective: number | null }>('subproblem', last.subproblem));
    if (native) solves.push(native.milliseconds);
    bounds.push(pass + (native?.milliseconds ?? 0));
    if (typeof last?.objective !== 'number') continue;
    if (
      !(Math.abs((native?.objective ?? NaN) - last.objective) <= OBJECTIVE_TOLERANCE * (1 + Math.abs(last.objective)))
    ) {
      throw new Error(`Native DAQP found the optimum ${native?.objective}, where ours found ${last.objective}.`);
    }
  }
  return {
    plan: median(ours.flatMap(({ milliseconds }) => milliseconds)),
    total: median(bounds),
    pass: median(steps.map(({ pass }) => pass)),
    daqp: median(solves),
    solving: solves.length / steps.length,
  };
}

/** Flies `count` loops, each with one planner after the other, so that they meet the machine in the same state. */
export async function compareWithPeers(count: number): Promise<Peers> {
  const versions = installPeers();
  const python = new Python();
  try {
    const loops: ComparedLoop[] = [];
    const families = Array.from({ length: count }, (_, i) => ORDER[i % ORDER.length]);
    for (const [index, family] of families.entries()) {
      const seed = families.slice(0, index + 1).filter((other) => other === family).length;
      printNote(`Loop ${index + 1} of ${count}: ${family}, seed ${seed}`);
      const course = await Course.open(family, seed);
      for (const { name, options, form } of family === 'circles' ? OURS : OURS.slice(0, 1)) {
        const steps = await isolated('flyForComparison', [{ family, form }, seed, options]);
        loops.push(await course.fly(name, ({ step }) => steps[step]));
      }
      for (const client of family === 'circles' ? [OUR_CLIENT, FORECAST_CLIENT] : []) {
        await flyPeer(python, await Course.open(family, WARM_UP.seed), client);
        await python.call('repeat', WARM_UP);
        loops.push(await repeatIfQuick(() => flyPeer(python, course, client)));
      }
      for (const peer of PEERS.filter(({ share }) => index < share * count)) {
        loops.push(await repeatIfQuick(() => flyPeer(python, course, peer)));
      }
    }
    for (let seed = 1; seed <= Math.ceil(count / 2); seed++) loops.push(...(await flyUnicycle(python, seed)));
    return { versions, loops, lowerBound: await measureLowerBound(python, loops) };
  } finally {
    python.close();
  }
}
