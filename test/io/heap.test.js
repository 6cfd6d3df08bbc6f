import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { MAIN, ROOT, node, scratch } from '../support/cli.js';

const PROBLEM = JSON.parse(readFileSync(join(ROOT, 'examples/problems/crossing.json'), 'utf8'));
const listOf = (entry, count) => `[${`${entry},`.repeat(count - 1)}${entry}]`;

/** Plans under a heap of 48 MB. The request's one "@" stands for `text`. */
function planWith(t, request, text) {
  const file = JSON.stringify({ ...PROBLEM, request: { ...PROBLEM.request, ...request } }).replace('"@"', text);
  const cwd = scratch(t, { 'big.json': file });
  return node(['--max-old-space-size=48', MAIN, 'plan', 'big.json', '--json'], { cwd });
}

t.test('samples that would fill the heap as lists give the plan that a few of them give', async (t) => {
  const obstacles = [{ shape: { type: 'circle', radius: 0.5 }, samples: '@' }];
  const [many, few] = [40_000, 40].map((count) => {
    const { stdout } = planWith(t, { obstacles }, listOf(listOf('[2.5,9.25]', count), 25));
    return JSON.parse(stdout);
  });
  t.strictSame(many.inputs, few.inputs);
  t.ok(Math.abs(many.margins[0][0] - few.margins[0][0]) < 0.01);
});

t.test('anything else that would fill it is refused, with the flag that reads it', async (t) => {
  const rows = listOf(`{"terms":${listOf('{"stage":1,"state":[0.5,0,0,0]}', 100)}}`, 3000);
  t.match(planWith(t, { rows: '@' }, rows), { status: 2, stderr: /--max-old-space-size=\d+\n$/ });
});
