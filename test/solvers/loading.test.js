import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { BACKENDS, createSolver } from '../../dist/solvers/index.js';
import { distance, problemOf } from './problems.js';

const FILES = {
  daqp: new URL('../../wasm/build/daqp.wasm', import.meta.url),
  osqp: new URL('../../wasm/build/osqp.wasm', import.meta.url),
  highs: new URL('../../node_modules/highs/build/highs.wasm', import.meta.url),
  scs: new URL('../../node_modules/scs-solver/dist/scs.wasm', import.meta.url),
};
const problem = problemOf(2, [[2, [1, 1], Infinity]], { quadratic: [1, 1] });

async function worksWith(backend, wasm) {
  const solver = await createSolver(backend, { wasm });
  return distance(solver.solve(problem), { x: [1, 1] }) < 1e-5;
}

const server = createServer((request, response) => {
  const file = FILES[request.url.slice(1)];
  if (request.url === '/missing') response.writeHead(404);
  response.end(file ? readFileSync(file) : '\n<!doctype html><title>Home</title>');
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;
t.teardown(() => server.close().closeAllConnections());

for (const backend of BACKENDS) {
  await t.test(`${backend} loads from where the user says`, async (t) => {
    const refuses = (wasm, message) =>
      t.rejects(createSolver(backend, { wasm }), { name: 'SolverUnavailableError', message });
    t.ok(await worksWith(backend, `${origin}/${backend}`), 'a web address');
    t.ok(await worksWith(backend, readFileSync(FILES[backend])), 'bytes');
    await refuses(`${origin}/elsewhere.wasm`, /elsewhere\.wasm is an HTML page, not WebAssembly/);
    await refuses(`${origin}/missing`, /HTTP status 404/);
    await refuses(Uint8Array.of(1, 2, 3), /is not WebAssembly/);
    await refuses(readFileSync(FILES[backend]).subarray(0, 999), /could not be loaded/);
    await refuses(FILES[backend === 'daqp' ? 'osqp' : 'daqp'], /not this package's|could not be loaded/);
  });
}

await t.test('in Node a module may also be a path, a file URL or an ArrayBuffer', async (t) => {
  t.ok(await worksWith('daqp', fileURLToPath(FILES.daqp)));
  t.ok(await worksWith('daqp', FILES.daqp));
  t.ok(await worksWith('daqp', Uint8Array.from(readFileSync(FILES.daqp)).buffer));
});

/** Runs `code` in a new Node whose imports go through the module hook `load`. */
function runWithHook(load, code) {
  const hooks = `data:text/javascript,${encodeURIComponent(`export const load = ${load};`)}`;
  const program = `
    (await import('node:module')).register(${JSON.stringify(hooks)});
    const { createSolver } = await import(${JSON.stringify(new URL('../../dist/solvers/index.js', import.meta.url))});
    ${code}`;
  return execFileSync(process.execPath, ['--input-type=module', '--eval', program], { encoding: 'utf8', env: {} });
}

await t.test('a backend that is not used is not loaded', async (t) => {
  const refuseOthers = (url, context, next) => {
    if (/(osqp|highs|scs)\.m?js$/.test(url)) throw new Error('refused');
    return next(url, context);
  };
  const code = `for (const backend of ['daqp', 'osqp']) console.log(await createSolver(backend).then(() => 'loaded', String));`;
  t.match(runWithHook(refuseOthers, code), /^loaded\n.*refused/);
});

const withoutDaqp = (url, context, next) =>
  url.endsWith('build/daqp.js')
    ? { format: 'module', source: "export default ''", shortCircuit: true }
    : next(url, context);

await t.test('a module that was not built says what to do', async (t) => {
  const output = runWithHook(withoutDaqp, `await createSolver('daqp').catch((error) => console.log(String(error)));`);
  t.match(output, /^SolverUnavailableError: The daqp backend is not available: .*not built.*npm run build/);
});

await t.test('a planner without DAQP says so, and plans', async (t) => {
  const code = `
    console.warn = console.log;
    const { createPlanner } = await import(${JSON.stringify(new URL('../../dist/index.js', import.meta.url))});
    const path = ${JSON.stringify(fileURLToPath(new URL('../../examples/problems/crossing.json', import.meta.url)))};
    const file = JSON.parse((await import('node:fs')).readFileSync(path, 'utf8'));
    console.log((await createPlanner(file.planner)).plan({ ...file.request, obstacles: [] }).status);`;
  t.match(runWithHook(withoutDaqp, code), /^The daqp backend is not available: .*not built.*highs.*\noptimal\n$/);
});

await t.test(
  'under a limit on virtual memory, the error names a flag that works',
  { skip: process.platform !== 'linux' },
  async (t) => {
    const program = `
    const { BACKENDS, createSolver } = await import(${JSON.stringify(new URL('../../dist/solvers/index.js', import.meta.url))});
    const problem = { variableCount: 1, rowCount: 0, rows: {}, rowLower: [], rowUpper: [], quadratic: [1] };
    for (const backend of BACKENDS) console.log(await createSolver(backend).then((solver) => solver.solve(problem).status, String));`;
    const args = ['-c', 'ulimit -v 8000000; "$0" --input-type=module --eval "$1"', process.execPath, program];
    const linesUnder = (NODE_OPTIONS) =>
      execFileSync('/bin/sh', args, { encoding: 'utf8', env: { NODE_OPTIONS } }).trim().split('\n');
    const flag = '--disable-wasm-trap-handler';
    t.same(
      linesUnder('').map((line) => line === 'solved' || line.includes(flag)),
      [true, true, true, true],
    );
    t.same(linesUnder(flag), ['solved', 'solved', 'solved', 'solved']);
  },
);
