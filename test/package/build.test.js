import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ROOT, node, scratch } from '../support/cli.js';

const BUILD = `console.log(await (await import('./scripts/wasm/build.ts')).buildSolvers())`;

/** A copy of what builds the solvers, and a function that runs it with only the copy's own `bin` on the PATH. */
function checkout(t, { isBuilt }) {
  const root = scratch(t, { 'package.json': '{ "type": "module" }' });
  const filter = (path) => !path.includes('downloads') && (isBuilt || path !== join(ROOT, 'wasm/build'));
  for (const part of ['scripts', 'wasm'])
    cpSync(join(ROOT, part), join(root, part), { recursive: true, dereference: true, filter });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  mkdirSync(join(root, 'bin'));
  const build = () =>
    node(['--import', 'tsx', '--input-type=module', '--eval', BUILD], { cwd: root, env: { PATH: join(root, 'bin') } });
  return { root, build };
}

await t.test('only a stale module is built again, and without Python it gets one sentence', async (t) => {
  const { root, build } = checkout(t, { isBuilt: true });
  writeFileSync(join(root, 'wasm/osqp_binding.c'), '// changed', { flag: 'a' });
  const { status, stdout, stderr } = build();
  t.same([status, stdout], [0, 'false\n']);
  t.match(
    stderr,
    /^DAQP .*: up to date\nOSQP .* was not built: .*install Python 3 with pip and run "npm run build"\.\n$/,
  );
  t.equal(
    readFileSync(join(root, 'wasm/build/osqp.js'), 'utf8'),
    "export default '';\n",
    'the stale module is not kept',
  );
  t.notOk(existsSync(join(root, 'wasm/build/osqp.wasm')));
});

await t.test('a failed download says what to do', { skip: process.platform === 'win32' }, async (t) => {
  const { root, build } = checkout(t, { isBuilt: false });
  const offlinePython = '#!/bin/sh\n[ "$3" = --version ] || { echo no route to the index; exit 1; }\n';
  writeFileSync(join(root, 'bin/python3'), offlinePython, { mode: 0o755 });
  mkdirSync(join(root, 'wasm/build/downloads'), { recursive: true });
  writeFileSync(join(root, 'wasm/build/downloads/daqp-0.11.0.tar.gz'), 'not the pinned release');
  const { status, stderr } = build();
  t.equal(status, 0);
  t.match(
    stderr,
    /DAQP .* was not built: pip could not download daqp-0.11.0.tar.gz .*check the network/,
    'a wrong copy is not used',
  );
  t.match(readFileSync(join(root, 'wasm/build/downloads/osqp.log'), 'utf8'), 'no route to the index');
});
