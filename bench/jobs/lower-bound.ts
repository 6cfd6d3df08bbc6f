import type * as PlannerModule from '../../src/planner/create.js';
import type * as Solvers from '../../src/solvers/index.js';
import type { Problem, Solver, SparseMatrix } from '../../src/solvers/problem.js';
import type { Rows, Situation } from '../check/problem.js';
import { ClosedLoop } from '../loops/closed-loop.js';
import { Scene } from '../loops/scene.js';
import { loadBuilt } from '../product.js';

/** A subproblem as DAQP takes it: dense, with the limits of the variables before those of the rows. */
export interface Subproblem {
  quadratic: Rows;
  linear: number[];
  rows: Rows;
  lower: number[];
  upper: number[];
}

export interface LowerBoundStep {
  /** Milliseconds for one pass over the samples. */
  pass: number;
  /** The step's last call to the solver, if it made any. The optimum is null where there is none. */
  last?: { subproblem: Subproblem; objective: number | null };
}

const WARM_UP_PASSES = 2000;

/** The least that verifying a plan takes: each sample's squared distance to the planned position, in the plane. */
function passOverSamples({ obstacles }: Situation, states: Rows): number {
  let least = Infinity;
  for (const { samples } of obstacles) {
    for (let stage = 0; stage < samples.length; stage++) {
      const cloud = samples[stage];
      const x = states[stage + 1][0];
      const y = states[stage + 1][1];
      for (let s = 0; s < cloud.length; s++) {
        const dx = cloud[s][0] - x;
        const dy = cloud[s][1] - y;
        const square = dx * dx + dy * dy;
        if (square < least) least = square;
      }
    }
  }
  return least;
}

function dense({ starts, columns, values }: SparseMatrix, rowCount: number, columnCount: number): Rows {
  return Array.from({ length: rowCount }, (_, i) => {
    const row = new Array<number>(columnCount).fill(0);
    for (let k = starts[i]; k < starts[i + 1]; k++) row[columns[k]] = values[k];
    return row;
  });
}

function subproblemOf(problem: Problem): Subproblem {
  const { variableCount: size, rowCount, quadratic = [] } = problem;
  const list = (values: ArrayLike<number> | undefined, length: number, fallback: number): number[] =>
    Array.from({ length }, (_, i) => values?.[i] ?? fallback);
  const triangle =
    'starts' in quadratic
      ? dense(quadratic, size, size)
      : list(quadratic, size, 0).map((entry, i) => list([], size, 0).with(i, entry));
  const isBounded = problem.lower !== undefined || problem.upper !== undefined;
  return {
    quadratic: triangle.map((row, i) => row.map((entry, j) => (j < i ? triangle[j][i] : entry))),
    linear: list(problem.linear, size, 0),
    rows: dense(problem.rows, rowCount, size),
    lower: [...list(problem.lower, isBounded ? size : 0, -Infinity), ...list(problem.rowLower, rowCount, -Infinity)],
    upper: [...list(problem.upper, isBounded ? size : 0, Infinity), ...list(problem.rowUpper, rowCount, Infinity)],
  };
}

/** Flies the circles with the default planner, and keeps the parts of the lower bound at each step. */
export async function lowerBoundSteps(seeds: readonly number[]): Promise<LowerBoundStep[]> {
  const { buildPlanner } = await loadBuilt<typeof PlannerModule>('planner/create.js');
  const solver = await (await loadBuilt<typeof Solvers>('solvers/index.js')).createSolver('daqp');
  let last: LowerBoundStep['last'];
  const recording: Solver = {
    backend: solver.backend,
    reset: () => solver.reset(),
    dispose: () => solver.dispose(),
    solve(problem, options) {
      const result = solver.solve(problem, options);
      last = { subproblem: subproblemOf(problem), objective: result.status === 'solved' ? result.objective : null };
      return result;
    },
  };
  const planner = buildPlanner(new Scene('circles', 1).robot, recording);
  const steps: LowerBoundStep[] = [];
  for (const seed of seeds) {
    planner.reset();
    for (const loop = new ClosedLoop(new Scene('circles', seed)); !loop.isOver;) {
      last = undefined;
      const { states, inputs } = planner.plan(loop.request());
      // Filled again, so that the pass finds the samples in the cache as `plan()` does.
      const request = loop.request();
      if (steps.length === 0) for (let i = 0; i < WARM_UP_PASSES; i++) passOverSamples(request, states);
      const started = performance.now();
      const least = passOverSamples(request, states);
      steps.push({ pass: performance.now() - started, last });
      // Using the result keeps the compiler from dropping the pass.
      if (!Number.isFinite(least)) throw new Error('The pass over the samples found no distance.');
      loop.advance(inputs);
    }
  }
  return steps;
}
