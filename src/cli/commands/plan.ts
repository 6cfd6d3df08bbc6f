import type { Command } from 'commander';
import { tunedRadiusWarning } from '../../certificate/tuned-risk.js';
import type { Plan, PlanStatus, Planner } from '../../planner/request/plan.js';
import { printNote, printResult } from '../output.js';
import { type ProblemFlags, exitCodeOf, takeProblem, withProblem } from '../problem.js';
import { formatTable } from '../table.js';

const MOST_VIOLATIONS = 10;

const MEANINGS: Record<PlanStatus, string> = {
  optimal: 'every constraint is verified, at a local optimum',
  feasible: 'every constraint is verified, but a time or round limit stopped the planner',
  relaxed: 'NOT SAFE; no plan that meets the constraints was found, and this one violates them least',
  failed: 'NOT SAFE; the solver gave nothing usable',
};

const significant = (value: number): string => String(Number(value.toPrecision(5)));

function leastMargin(margins: readonly number[][]): string {
  if (margins.length === 0) return 'none, as there are no obstacles';
  const least = margins.map((stages) => Math.min(...stages));
  const margin = Math.min(...least);
  const obstacle = least.indexOf(margin);
  return `${margin.toFixed(4)} m, to request.obstacles[${obstacle}] at stage ${margins[obstacle].indexOf(margin) + 1}`;
}

function explain({ diagnosis }: Plan): string[] {
  if (!diagnosis) return [];
  const { message, violations } = diagnosis;
  const lines = ['', message];
  const rows = violations.map(({ field, stage, amount }) => [field, stage, significant(amount)]);
  if (rows.length > 0) lines.push('', formatTable(['violated', 'stage', 'by'], rows.slice(0, MOST_VIOLATIONS)));
  if (rows.length > MOST_VIOLATIONS) lines.push(`and ${rows.length - MOST_VIOLATIONS} more, which --json lists`);
  return lines;
}

function summarize(plan: Plan, { backend, encoding }: Planner, warning?: string): string {
  const { rounds, solves, time } = plan.stats;
  return [
    `Status        ${plan.status}: ${MEANINGS[plan.status]}`,
    `Cost          ${significant(plan.cost)}`,
    `First input   ${plan.inputs[0].map(significant).join(', ')}`,
    `Least margin  ${leastMargin(plan.margins)}`,
    'Radius        tuned: the risk bound holds only if the true law is within it of the samples, which is not checked',
    ...(warning ? [`Warning       ${warning}`] : []),
    `Work          ${encoding} on ${backend}; rounds ${rounds}, solves ${solves}, ${time.total.toFixed(1)} ms`,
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
      printResult(flags, plan, () => summarize(plan, planner, warning));
    }),
  );
}
