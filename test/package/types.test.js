import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ROOT, node, scratch } from '../support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');

const NARROWING = `
import type { Pilot, Plan, Planner, PlanRequest, Verdict } from 'drp-l1ac';

if (plan.status === 'relaxed' || plan.status === 'failed') plan.diagnosis.message satisfies string;
else plan.diagnosis satisfies undefined;
// @ts-expect-error Without a look at the status there may be no diagnosis.
plan.diagnosis.message;

export function explain(kept: Planner<Verdict>, pilot: Pilot, request: PlanRequest): string[] {
  const plans: (Plan & Verdict)[] = [kept.analyze(request), kept.exportMps(request).plan, pilot.plan(request)];
  return plans.map((each) => (each.status === 'relaxed' ? each.diagnosis.message : each.status));
}
`;

t.test("strict TypeScript takes the README's example, narrows its plan, and takes a released program", async (t) => {
  const [, example] = /^```js\n([^]*?)^```$/m.exec(read('README.md'));
  const files = { 'readme.mts': example + NARROWING, 'released.mts': read('test/package/version-1/program.mts') };
  const cwd = scratch(t, files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/drp-l1ac'), 'junction');
  const flags = ['--strict', '--noEmit', '--skipDefaultLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = node([tsc, ...flags, ...Object.keys(files)], { cwd });
  t.equal(stdout, '');
  t.equal(status, 0);
});
