import type { Command } from 'commander';
import { writeFiles } from '../../io/write.js';
import { printNote, printResult } from '../output.js';
import { type ProblemFlags, exitCodeOf, takeProblem, withProblem } from '../problem.js';

export const examples = ['drp export crossing --out crossing.mps'];

export function define(command: Command): void {
  takeProblem(command)
    .requiredOption('--out <file>', 'the MPS file to write')
    .action(async (path: string, flags: ProblemFlags & { out: string }) => {
      const { out } = flags;
      const { plan, mps } = await withProblem(path, flags, (planner, request) => planner.exportMps(request));
      await writeFiles({ [out]: mps });
      const { status, cost, diagnosis } = plan;
      process.exitCode = exitCodeOf(plan);
      if (diagnosis) printNote(`The plan is ${status}, so the subproblem may have no solution. ${diagnosis.message}`);
      const result = { version: 1, file: out, status, cost, diagnosis };
      printResult(flags, result, () => `Wrote ${out}. The plan is ${status}, and costs ${cost}.`);
    });
}
