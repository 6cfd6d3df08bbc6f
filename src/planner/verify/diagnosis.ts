import type { Path } from '../request/layout.js';
import type { Limit } from '../request/limit.js';
import type { Diagnosis, Plan, Violation } from '../request/plan.js';

function largestFirst(violations: Iterable<Violation>): Violation[] {
  return [...violations].sort((first, second) => second.amount - first.amount);
}

function obstacleViolations(margins: readonly number[][]): Violation[] {
  return margins.flatMap((row, obstacle): Violation[] => {
    const least = Math.min(...row);
    if (least >= 0) return [];
    return [
      { kind: 'obstacle', field: `request.obstacles[${obstacle}]`, stage: row.indexOf(least) + 1, amount: -least },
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
  const amount = `${Number(worst.amount.toPrecision(3))}${worst.kind === 'obstacle' ? ' m' : ''}`;
  const more = others.length > 0 ? `, and ${others.length} more` : '';
  return `; it violates ${worst.field} by ${amount} at stage ${worst.stage}${more}`;
}

export function diagnose({ status, margins }: Plan, broken: readonly Limit[], path: Path, solver: string): Diagnosis {
  const violations = [...largestFirst(obstacleViolations(margins)), ...largestFirst(limitViolations(broken, path))];
  const outcome =
    status === 'failed'
      ? 'The solver gave nothing usable, so this is the fallback plan'
      : 'No plan that meets every constraint was found, so this is the nearest';
  return { message: `${outcome}${describeViolations(violations)} (${solver}).`, violations, solver };
}
