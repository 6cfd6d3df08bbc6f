// Installs the package into empty projects, as a user would. This needs the network and takes minutes, so it is not
// part of `npm test`. Usage: npm run test:install [-- tarball | git | clang]
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { ROOT, USER_ENV, scratch } from '../support/cli.js';
import { runHelpExamples } from './help-examples.js';

const routes = process.argv.length > 2 ? process.argv.slice(2) : ['tarball', 'git'];
t.setTimeout(0);

const MOST_INSTALLED_BYTES = 25e6;

const PROGRAM = `
import { readFileSync } from 'node:fs';
import { type Plan, createPlanner } from 'drp-l1ac';
import { type SolveResult, createSolver } from 'drp-l1ac/solvers';

const file = JSON.parse(readFileSync('node_modules/drp-l1ac/examples/problems/crossing.json', 'utf8'));
const plan: Plan = (await createPlanner(file.planner)).plan(file.request);
const rows = { starts: [0, 1], columns: [0], values: [1] };
const problem = { variableCount: 1, rowCount: 1, quadratic: [1], rows, rowLower: [2], rowUpper: [3] };
const result: SolveResult = (await createSolver('osqp')).solve(problem);
console.log(plan.status, result.x[0].toFixed(3));

// @ts-expect-error The types are real ones, and refuse a backend that does not exist.
export const misuse = () => createSolver('simplex');
`;

/** Without the settings of the npm that started this, which would point the inner one at the checkout. */
const ENV = Object.fromEntries(
  Object.entries(USER_ENV).filter(
    ([key]) => !/^npm_(config_(local_|global_)?prefix|package|lifecycle|command)/.test(key),
  ),
);

/** Runs a command line that must succeed, and returns its standard output. */
function succeeds(t, command, cwd, env = ENV) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  t.equal(status, 0, command, { stdout, stderr });
  return stdout;
}

function checkInstall(t, source, env) {
  const project = scratch(t, { 'package.json': '{ "type": "module" }', 'use.ts': PROGRAM });
  succeeds(t, `npm install --prefer-offline "${source}"`, project, env);

  const tsc = `node "${join(ROOT, 'node_modules/typescript/bin/tsc')}" --strict --module nodenext --target es2022`;
  succeeds(t, `${tsc} --typeRoots "${join(ROOT, 'node_modules/@types')}" --types node use.ts`, project);
  t.equal(succeeds(t, 'node use.js', project), 'optimal 2.000\n', 'the library plans and solves');

  // A backend that is asked for by name never falls back, so these prove that its module came along.
  const drp = (line) => JSON.parse(succeeds(t, `npx --no-install drp ${line} --json`, project));
  for (const backend of ['daqp', 'osqp']) {
    t.match(drp(`plan node_modules/drp-l1ac/examples/problems/crossing.json --backend ${backend}`), {
      status: 'optimal',
    });
    t.match(drp(`simulate figure-eight --method l1 --backend ${backend}`), { runs: [{ method: 'l1' }] });
  }
  t.ok(
    readdirSync(project, { recursive: true }).some((path) => /^out.*\.html$/.test(path)),
    'the report is drawn',
  );

  const installed = (path) => join(project, 'node_modules/drp-l1ac', path);
  t.match(readFileSync(installed('wasm/build/daqp.LICENSE.txt'), 'utf8'), /MIT License/);
  t.match(readFileSync(installed('wasm/build/osqp.LICENSE.txt'), 'utf8'), /OSQP[^]*Apache[^]*QDLDL[^]*AMD[^]*BSD/);
  const carried = [
    'wasm/build/osqp.wasm',
    'schemas/problem.schema.json',
    'dist/LICENSES.txt',
    'python/drp_l1ac/server.py',
    'dist/browser/drp-l1ac.js',
    'dist/playground/bundle/index.html',
  ];
  t.same(
    carried.filter((path) => !existsSync(installed(path))),
    [],
    'the modules, schemas and bundles are there',
  );

  const modules = join(project, 'node_modules');
  const blocks = readdirSync(modules, { recursive: true }).map((path) => lstatSync(join(modules, path)).blocks);
  const bytes = 512 * blocks.reduce((sum, count) => sum + count);
  t.ok(bytes < MOST_INSTALLED_BYTES, `with its dependencies it takes ${(bytes / 1e6).toFixed(1)} MB of disk`);
  return project;
}

/** An environment in which these programs fail, as if they were not installed. */
function without(t, programs) {
  const folder = scratch(t);
  for (const name of programs) writeFileSync(join(folder, name), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  return { ...ENV, PATH: folder + delimiter + ENV.PATH };
}

if (routes.includes('tarball')) {
  await t.test('the tarball is well formed, and installs without Python or a compiler', { timeout: 0 }, async (t) => {
    const folder = scratch(t);
    succeeds(t, `npm pack --pack-destination "${folder}"`, ROOT);
    const tarball = join(folder, readdirSync(folder)[0]);
    succeeds(t, `npx --no-install publint run --strict "${tarball}"`, ROOT);
    succeeds(t, `npx --no-install attw "${tarball}"`, ROOT);
    const project = checkInstall(t, tarball, without(t, ['emcc', 'python3', 'python']));
    await runHelpExamples(t, join(project, 'node_modules/drp-l1ac/dist/cli/main.js'), project);
  });
}

// The build without Emscripten is much slower, so it runs only when asked for.
for (const [route, hidden] of Object.entries({ git: [], clang: ['emcc'] })) {
  if (!routes.includes(route)) continue;
  await t.test(`the last commit installs from a git URL (${route})`, { timeout: 0 }, async (t) => {
    const commit = succeeds(t, 'git rev-parse HEAD', ROOT).trim();
    checkInstall(t, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`, without(t, hidden));
  });
}
