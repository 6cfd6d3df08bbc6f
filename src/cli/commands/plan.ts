import type { Command } from 'commander';
import { tunedRadiusWarning } from '../../certificate/tuned-risk.js';
import { asList } from '../../input/fields.js';
import { sum } from '../../math/statistics.js';
import type { Plan, PlanStatus, Planner } from '../../planner/request/plan.js';
import type { Obstacle, PlanRequest } from '../../planner/request/request.js';
import { printNote, printResult } from '../output.js';
import { type ProblemFlags, exitCodeOf, takeProblem, withProblem } from '../problem.js';
import { formatTable } from '../table.js';

const MOST_VIOLATIONS = 10;
const LABEL_WIDTH = 14;

const MEANINGS: Record<PlanStatus, string> = {
  optimal: 'every constraint is verified, at a local optimum',
  feasible: 'every constraint is verified, but the planner was stopped early, or brakes for want of a better plan',
  relaxed: 'NOT SAFE; no plan that meets the constraints was found, and this one violates them least',
  failed: 'NOT SAFE; the solver gave nothing usable',
};

const significant = (value: number): string => String(Number(value.toPrecision(5)));

/** A map comes after the obstacles. */
function nameOf(obstacle: number, request: PlanRequest): string {
  const given: Obstacle | undefined = asList(request.obstacles)[obstacle];
  return given ? (given.name ?? `request.obstacles[${obstacle}]`) : 'the map';
}

function leastMargin({ margins }: Plan, request: PlanRequest): string {
  const least = margins.map((stages) => Math.min(...stages));
  const margin = Math.min(...least);
  if (margin === Infinity) return 'none, as there are no obstacles';
  const obstacle = least.indexOf(margin);
  return `${margin.toFixed(4)} m, to ${nameOf(obstacle, request)} at stage ${margins[obstacle].indexOf(margin) + 1}`;
}

function describeRoute({ route, routeStatus }: Plan): string | undefined {
  if (!route) return undefined;
  const steps = route.slice(1).map((point, i) => Math.hypot(...point.map((entry, axis) => entry - route[i][axis])));
  return `${routeStatus}, ${sum(steps).toFixed(2)} m long; --json lists its ${route.length} points`;
}

function explain({ diagnosis }: Plan): string[] {
  if (!diagnosis) return [];
  const { message, violations } = diagnosis;
  const lines = ['', message];
  const rows = violations.map(({ field, name, stage, amount }) => [name ?? field, stage, significant(amount)]);
  if (rows.length > 0) lines.push('', formatTable(['violated', 'stage', 'by'], rows.slice(0, MOST_VIOLATIONS)));
  if (rows.length > MOST_VIOLATIONS) lines.push(`and ${rows.length - MOST_VIOLATIONS} more, which --json lists`);
  return lines;
}

function summarize(plan: Plan, request: PlanRequest, { backend, encoding }: Planner, warning?: string): string {
  const { rounds, solves, time, stoppedBy } = plan.stats;
  const blockers = plan.blockedBy.map((each) => (typeof each === 'number' ? nameOf(each, request) : each));
  const lines = {
    Status: `${plan.status}: ${MEANINGS[plan.status]}`,
    Cost: significant(plan.cost),
    'First input': plan.inputs[0].map(significant).join(', '),
    'Least margin': leastMargin(plan, request),
    Route: describeRoute(plan),
    'Blocked by': blockers.join(', '),
    Radius: 'tuned: the risk bound holds only if the true law is within it of the samples, which is not checked',
    Warning: warning,
    Work: `${encoding} on ${backend}; rounds ${rounds}, solves ${solves}, ${time.total.toFixed(1)} ms`,
    'Stopped by': stoppedBy,
  };
  const told = Object.entries(lines).filter(([, text]) => text);
  return [
    ...told.map(([label, text]) => label.padEnd(LABEL_WIDTH) + String(text).replaceAll('\n', ' ')),
    ...explain(plan),
  ].join('\n');
}

export const examples = ['drp plan crossing', 'drp plan crossing --backend osqp --encoding epigraph --json'];

export function define(command: Command): void {
  takeProblem(command).action((path: string, flags: ProblemFlags) =>
    withProblem(path, flags, (planner, request, options) => {
      const plan = planner.plan(request);
      process.exitCode = exitCodeOf(plan);
      const warning = tunedRadiusWarning(options, request, plan);
      if (warning && flags.json) printNote(warning);
      printResult(flags, plan, () => summarize(plan, request, planner, warning));
    }),
  );
}
