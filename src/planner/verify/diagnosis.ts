import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import type { Limit } from '../request/limit.js';
import type { Diagnosis, Plan, Violation } from '../request/plan.js';

type Diagnosed = Pick<PlanningProblem, 'scene' | 'feasibility'>;

function worstFirst(violations: Iterable<Violation>): Violation[] {
  return [...violations].sort(
    (first, second) =>
      (first.contactTime ?? Infinity) - (second.contactTime ?? Infinity) || second.amount - first.amount,
  );
}

/** Where every stage keeps its margin, the amount is how far the path comes inside the margin between two of them. */
function obstacleViolations({ scene, feasibility }: Diagnosed, margins: readonly number[][]): Violation[] {
  return margins.flatMap((row, obstacle): Violation[] => {
    const { field, name, thresholds } = scene.clouds[obstacle];
    const crossings = feasibility.crossings.filter((crossing) => crossing.obstacle === obstacle);
    const contact = crossings.find(({ isContact }) => isContact);
    const least = Math.min(...row);
    if (least >= 0 && crossings.length === 0) return [];
    const { stage, clearance } = contact ?? crossings[0] ?? {};
    const place =
      least >= 0
        ? { stage, amount: Math.max(thresholds[stage] - clearance, Number.EPSILON * thresholds[stage]) }
        : { stage: row.indexOf(least) + 1, amount: -least };
    return [
      { kind: 'obstacle', field, ...(name && { name }), ...place, ...(contact && { contactTime: contact.time }) },
    ];
  });
}

function limitViolations(broken: readonly Limit[], path: Path): Iterable<Violation> {
  const worst = new Map<string, Violation>();
  for (const limit of broken) {
    const field = limit.fieldAt(path);
    const amount = limit.excess(path);
    if (amount > (worst.get(field)?.amount ?? 0))
      worst.set(field, { kind: 'limit', field, stage: limit.label.stage, amount });
  }
  return worst.values();
}

function describeViolations([worst, ...others]: readonly Violation[]): string {
  if (!worst) return '';
  const { kind, field, name, amount, stage, contactTime } = worst;
  const short = (value: number): number => Number(value.toPrecision(3));
  const what = name === undefined ? field : `${JSON.stringify(name)} (${field})`;
  const contact = contactTime === undefined ? '' : `, touching it after ${short(contactTime)} s`;
  const more = others.length > 0 ? `, and ${others.length} more` : '';
  return `; it violates ${what} by ${short(amount)}${kind === 'obstacle' ? ' m' : ''} at stage ${stage}${contact}${more}`;
}

/** Of the path that the problem has just checked. */
export function diagnose(problem: Diagnosed, plan: Plan, path: Path, hasFailed: boolean, solver: string): Diagnosis {
  const limits = limitViolations(problem.feasibility.brokenLimits, path);
  const violations = [...worstFirst(obstacleViolations(problem, plan.margins)), ...worstFirst(limits)];
  const { stoppedBy } = plan.stats;
  const cause = stoppedBy
    ? `planner.${stoppedBy} stopped the call early`
    : hasFailed
      ? 'The solver gave nothing usable'
      : 'No plan that meets every constraint was found';
  const outcome = `${cause}, so this is the ${hasFailed ? 'best of the last plan and braking' : 'nearest'}`;
  return { message: `${outcome}${describeViolations(violations)} (${solver}).`, violations, solver };
}
