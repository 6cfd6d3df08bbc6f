import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Analysis, Plan } from '../request/plan.js';
import type { Subproblem } from '../subproblem/subproblem.js';

/** Adds the multipliers of a plan's last subproblem, and the derivatives that the envelope theorem gives from them. */
export function analyze(
  problem: Pick<PlanningProblem, 'layout' | 'objective' | 'prediction' | 'scene'>,
  { risks, limits, program }: Subproblem,
  plan: Plan,
  path: Path,
): Analysis {
  const { layout, objective, prediction, scene } = problem;
  const scale = 1 / objective.damping;
  const obstacles = plan.margins.map((row) => row.map(() => 0));
  const stageRadii = new Array<number>(layout.horizon).fill(0);
  const gradient = objective.fillGradient(path, layout.newPath());
  // A fallback plan has no subproblem behind it.
  const isSolved = plan.status !== 'failed' && plan.stats.rounds > 0;
  for (const { obstacle, stage, multiplier } of isSolved ? risks.list.slice(0, risks.count) : []) {
    obstacles[obstacle][stage - 1] += scale * multiplier;
    stageRadii[stage - 1] += scale * multiplier * scene.clouds[obstacle].thresholdPerRadius;
  }
  for (const rows of isSolved ? [program.rows, program.coneRows] : []) rows.addDualGradient(gradient, scale);
  prediction.pullBack(gradient);
  const active = limits.members
    .filter(({ multiplier }) => isSolved && multiplier > 0)
    .map(({ limit, multiplier }) => ({
      field: limit.fieldAt(path),
      stage: limit.label.stage,
      value: scale * multiplier,
    }))
    .sort((first, second) => first.stage - second.stage);
  return {
    ...plan,
    multipliers: { obstacles, limits: active },
    sensitivity: {
      radius: stageRadii.reduce((sum, part) => sum + part, 0),
      stageRadii,
      state: Array.from(gradient.subarray(0, layout.stateCount)),
    },
  };
}
