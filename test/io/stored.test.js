import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { PROBLEM_FORMAT } from '../../dist/io/problem.js';
import { exampleNames, examplePath } from '../../dist/io/examples.js';
import { loadScenario } from '../../dist/io/scenario.js';
import { checkStored, readStored } from '../../dist/io/stored.js';
import { ROOT, scratch } from '../support/cli.js';

const PROBLEMS = join(ROOT, 'examples/problems');

function checkEdited(edit) {
  const file = JSON.parse(readFileSync(join(PROBLEMS, 'crossing.json'), 'utf8'));
  edit(file);
  return checkStored(file, PROBLEM_FORMAT);
}

t.test('a newer version says so, whatever else the file holds', async (t) => {
  t.throws(() => checkEdited((file) => Object.assign(file, { version: 2, novelty: 1 })), {
    field: 'version',
    found: '2',
    expected: /newer release/,
  });
  t.throws(() => checkEdited((file) => delete file.version), { field: 'version', found: 'nothing', expected: '1' });
  t.throws(() => checkStored([], PROBLEM_FORMAT), { expected: /a problem file/ });
});

t.test("MATLAB's empty fields and infinite limits, and Python's None, count as left out", async (t) => {
  const padded = checkEdited(({ planner, request }) => {
    Object.assign(request.obstacles[1], { velocity: [], noise: [], samples: [] });
    Object.assign(planner.inputLimits, { norm: null, rate: null, A: [], b: [] });
    Object.assign(planner, { backend: null, stateLimits: null });
    request.guess = [];
  });
  t.strictSame(
    padded,
    checkEdited(() => undefined),
  );
  const single = checkEdited(({ request }) => (request.obstacles = { ...request.obstacles[1], noise: [] }));
  t.strictSame(single.request.obstacles, padded.request.obstacles[1], 'also in a list of one');
});

t.test('a null that may have been a NaN is never given a default', async (t) => {
  t.throws(() => checkEdited(({ planner }) => (planner.robotRadius = null)), { field: 'planner.robotRadius' });
  t.throws(() => checkEdited(({ request }) => (request.obstacles[0].noise = null)), {
    field: 'request.obstacles[0].noise',
    found: 'null',
  });
});

t.test('an unknown key is refused even when it is empty, or is named __proto__', async (t) => {
  t.throws(() => checkEdited(({ request }) => (request.obstacle = [])), { expected: '"obstacles"' });
  const hidden = { value: {}, enumerable: true };
  t.throws(() => checkEdited(({ planner }) => Object.defineProperty(planner, '__proto__', hidden)), {
    field: 'planner.__proto__',
  });
});

t.test('a file of another kind is called that', async (t) => {
  t.throws(() => readStored(examplePath('circle', ['scenarios']), PROBLEM_FORMAT), {
    found: /another kind/,
    expected: /^a problem/,
  });
  t.throws(() => loadScenario(join(PROBLEMS, 'crossing.json')), { found: /another kind/, expected: /^a scenario/ });
});

t.test('every example is read, and a fault names its file', async (t) => {
  for (const name of readdirSync(PROBLEMS)) t.equal(readStored(join(PROBLEMS, name), PROBLEM_FORMAT).version, 1, name);
  for (const name of exampleNames('scenarios')) t.equal(loadScenario(name).name, name);
  const path = join(scratch(t, { 'old.json': '{"version": 0}' }), 'old.json');
  t.throws(() => loadScenario(path), { field: `${path}: version` });
});

t.test('a scenario is found by its name or its path, and a misspelt name gets the list', async (t) => {
  t.strictSame(loadScenario(examplePath('circle', ['scenarios'])), loadScenario('circle'));
  t.throws(() => loadScenario('figure8'), { found: /built-in/, expected: /figure-eight/ });
});
