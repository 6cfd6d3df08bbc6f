import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { dirname, extname, join } from 'node:path';
import t from 'tap';
import * as vite from 'vite';
import { launchBrowser } from '../support/browser.js';
import { ROOT, scratch } from '../support/cli.js';
import { checkSite, writeSite } from './site.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };

/** Serves a folder as hosts of single-page applications do: whatever is missing is answered with the home page. */
async function serve(t, folder) {
  const server = createServer(async ({ url }, response) => {
    const found = await readFile(join(folder, url)).catch(() => undefined);
    response.setHeader('content-type', TYPES[found ? extname(url) : '.html']);
    response.end(found ?? readFileSync(join(folder, 'index.html')));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A project with the package in node_modules. Vite treats a link as source, so what carries WebAssembly is copied. */
function createProject(t) {
  const project = scratch(t, { 'package.json': '{ "type": "module" }' });
  const copy = (from, to) =>
    cpSync(join(ROOT, from), join(project, 'node_modules', to), { recursive: true, dereference: true });
  for (const part of ['package.json', 'dist', 'wasm/build/daqp.js', 'wasm/build/osqp.js'])
    copy(part, `drp-l1ac/${part}`);
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (name === 'highs' || name === 'scs-solver') copy(`node_modules/${name}`, name);
    else symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
  writeSite(project, 'drp-l1ac');
  return project;
}

t.setTimeout(240_000);
const browser = await launchBrowser(t);
if (browser) {
  await t.test('the bundle runs in a page with no bundler, and in its worker', async (t) => {
    const site = scratch(t);
    cpSync(join(ROOT, 'dist/browser'), join(site, 'lib'), { recursive: true });
    cpSync(join(ROOT, 'wasm/build/daqp.wasm'), join(site, 'mine.wasm'));
    writeSite(site, './lib/drp-l1ac.js');
    const page = await checkSite(t, browser, await serve(t, site));

    t.match(await page.evaluate('fly(false)'), { modes: ['waiting', 'overdue'] }, 'a pilot starts a worker by itself');

    const fromBytes = `fetch('/mine.wasm').then((response) => response.arrayBuffer()).then((wasm) => planInWorker({ wasm }))`;
    t.match(await page.evaluate(fromBytes), { status: 'optimal' }, 'a module may be given as bytes');
    t.match(await page.evaluate(`plan({ wasm: 'mine.wasm' })`), { status: 'optimal' }, 'or by a relative address');
    t.match(await page.evaluate(`plan({ wasm: 'wrong.wasm' })`), /wrong\.wasm is an HTML page, not WebAssembly/);
    for (const backend of ['highs', 'scs']) {
      rmSync(join(site, `lib/${backend}.wasm`));
      t.match(await page.evaluate(`plan({ backend: '${backend}' })`), `${backend}.wasm is an HTML page`);
    }
  });

  await t.test('Vite needs no configuration', async (t) => {
    const options = { root: createProject(t), configFile: false, logLevel: 'error' };

    await t.test('in development', async (t) => {
      const server = await (await vite.createServer({ ...options, server: { host: '127.0.0.1', port: 0 } })).listen();
      t.teardown(() => server.close());
      await checkSite(t, browser, server.resolvedUrls.local[0]);
    });

    await t.test('in a build', async (t) => {
      await vite.build(options);
      const page = await checkSite(t, browser, await serve(t, join(options.root, 'dist')));
      t.match(await page.evaluate('fly(false)'), /With a bundler, pass a Worker/);
    });
  });
}
