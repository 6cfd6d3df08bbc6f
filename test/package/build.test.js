import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import t from 'tap';
import { create } from 'tar';
import { ROOT, scratch } from '../support/cli.js';

const BUILD = `console.log(await (await import('./scripts/wasm/build.ts')).buildSolvers())`;

/** A copy of what builds the solvers, and a function that runs code there with no programs and no settings but `env`. */
function checkout(t) {
  const root = scratch(t, { 'package.json': '{ "type": "module" }' });
  const filter = (path) => !path.includes('downloads');
  for (const part of ['scripts', 'wasm'])
    cpSync(join(ROOT, part), join(root, part), { recursive: true, dereference: true, filter });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  const evaluate = (code, env) =>
    new Promise((resolve) => {
      const options = { cwd: root, env: { PATH: root, HOME: root, PIP_CONFIG_FILE: '/dev/null', ...env } };
      const args = ['--import', 'tsx', '--input-type=module', '--eval', code];
      execFile(process.execPath, args, options, (error, stdout, stderr) => resolve({ error, stdout, stderr }));
    });
  return { root, evaluate };
}

await t.test('only a stale module is built again, and without its source it gets one sentence', async (t) => {
  const { root, evaluate } = checkout(t);
  writeFileSync(join(root, 'wasm/osqp_binding.c'), '// changed', { flag: 'a' });
  mkdirSync(join(root, 'wasm/build/downloads'));
  writeFileSync(join(root, 'wasm/build/downloads/osqp-0.6.7.post3.tar.gz'), 'not the pinned release');
  const { error, stdout, stderr } = await evaluate(BUILD);
  t.same([error, stdout], [null, 'false\n']);
  t.match(stderr, /^DAQP .*: up to date\nOSQP .* was not built: .*pip: not installed.*PIP_INDEX_URL.*build"\.\n$/);
  const embedded = readFileSync(join(root, 'wasm/build/osqp.js'), 'utf8');
  t.equal(embedded, "export default '';\n", 'the stale module is not kept');
  t.notOk(existsSync(join(root, 'wasm/build/osqp.wasm')));
});

await t.test('a source archive is fetched, checked, and never run', async (t) => {
  const { root, evaluate } = checkout(t);
  const marker = join(root, 'ran');
  const folder = scratch(t, { 'setup.py': `open(${JSON.stringify(marker)}, 'w')` });
  create({ cwd: folder, file: join(folder, 'toy-1.0.tar.gz'), prefix: 'toy-1.0', gzip: true, sync: true }, [
    'setup.py',
  ]);
  const archive = readFileSync(join(folder, 'toy-1.0.tar.gz'));

  const pages = {
    '/simple/toy/': '<a href="toy-0.9.tar.gz">old</a><a href="../../files/toy-1.0.tar.gz#anchor">toy-1.0.tar.gz</a>',
    '/files/toy-1.0.tar.gz': archive,
    '/altered/toy/': '<a href="toy-1.0.tar.gz">toy-1.0.tar.gz</a>',
    '/altered/toy/toy-1.0.tar.gz': 'something else',
  };
  const server = createServer(({ url, headers }, response) => {
    const status = headers.authorization !== `Basic ${btoa('me:se@cret')}` ? 401 : url in pages ? 200 : 404;
    response
      .writeHead(status, { 'content-type': url.endsWith('/') ? 'text/html' : 'application/gzip' })
      .end(pages[url]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;

  const recipe = { name: 'toy', version: '1.0', sha256: createHash('sha256').update(archive).digest('hex') };
  const code = `
    const { fetchSource } = await import('./scripts/wasm/download.ts');
    const file = await fetchSource(${JSON.stringify(recipe)}, process.cwd()).catch(({ message }) => console.log(message));
    if (file) console.log('fetched', (await import('node:fs')).rmSync(file) ?? '');`;
  const outcome = async (env) => (await evaluate(code, env)).stdout.trim();

  const ini = `[global]\nindex_url = http://${host}/simple\n# a comment\nextra-index-url =\n  http://${host}/none\n  http://me:se%40cret@${host}/simple/\n`;
  writeFileSync(join(root, 'pip.conf'), ini);
  t.equal(await outcome({ PIP_CONFIG_FILE: join(root, 'pip.conf') }), 'fetched', "by pip's file, with no Python");
  t.equal(await outcome({ PIP_FIND_LINKS: folder }), 'fetched', 'from a folder');
  const refusal = await outcome({ PIP_INDEX_URL: `http://me:se%40cret@${host}/altered` });
  t.match(refusal, `http://${host}/altered/toy/: not the pinned SHA-256`, 'the message has no password');

  const python = spawnSync('python3', ['-c', 'import pip, sys; print(sys.prefix + "/bin")'], { encoding: 'utf8' });
  await t.test('through pip, which alone knows the login', { skip: python.status !== 0 && 'no pip' }, async (t) => {
    writeFileSync(join(root, '.netrc'), 'machine 127.0.0.1 login me password se@cret\n');
    const env = {
      PIP_INDEX_URL: `http://${host}/simple`,
      PIP_REQUIRE_VIRTUALENV: '1',
      PIP_DISABLE_PIP_VERSION_CHECK: '1',
    };
    t.equal(await outcome({ ...env, PATH: python.stdout.trim() }), 'fetched');
  });
  t.notOk(existsSync(marker));
});
