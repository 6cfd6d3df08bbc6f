import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import t from 'tap';
import { servePlayground } from '../../dist/playground/server.js';
import { MAIN, USER_ENV, drp } from '../support/cli.js';

const server = await servePlayground(0);
t.teardown(() => server.close());
const { address, port } = server.address();

/** Sends the path as it is written, which `fetch` would tidy first. */
async function statusOf(path, method = 'GET') {
  const [response] = await once(request({ host: address, port, path, method, agent: false }).end(), 'response');
  return response.resume().statusCode;
}

t.test('it listens on loopback alone', async (t) => {
  t.equal(address, '127.0.0.1');
});

t.test('it serves its own files', async (t) => {
  for (const path of ['/', '/?again', '/page.js', '/worker.js', '/highs.wasm', '/scs.wasm']) {
    t.equal(await statusOf(path), 200, path);
  }
});

t.test('it serves nothing else, and takes nothing', async (t) => {
  for (const path of [
    '/server.js',
    '/../server.js',
    '/%2e%2e/server.js',
    '/..\\server.js',
    '/../../../package.json',
    '//',
    '/%',
  ]) {
    t.equal(await statusOf(path), 404, path);
  }
  t.equal(await statusOf('/', 'POST'), 405);
});

t.test('a port in use is refused in one line', async (t) => {
  const { status, stdout, stderr } = drp(['playground', '--port', String(port)], { timeout: 60_000 });
  t.same([status, stdout], [2, '']);
  t.equal(stderr, `drp: --port: found ${port}, which is in use, expected a free port, or 0 for any\n`);
});

t.test('the command prints an address that answers', async (t) => {
  const child = spawn(process.execPath, [MAIN, 'playground', '--port', '0', '--json'], { env: USER_ENV });
  t.teardown(() => child.kill());
  const { url } = JSON.parse(await once(child.stdout, 'data'));
  t.match(await (await fetch(url)).text(), '<title>Playground');
});
