import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPlanner } from '../../dist/index.js';
import { BACKENDS } from '../../dist/solvers/index.js';
import { openPage } from '../support/browser.js';
import { ROOT } from '../support/cli.js';

const file = JSON.parse(readFileSync(join(ROOT, 'examples/problems/crossing.json'), 'utf8'));
file.request.obstacles.length = 1;

/** Writes a page whose `plan(settings)` and `planInWorker(settings)` use the library that it imports as `library`. */
export function writeSite(folder, library) {
  const files = {
    'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
    'plan.js': `
      import { createPlanner } from '${library}';
      const { planner, request } = ${JSON.stringify(file)};
      export const plan = (settings) =>
        createPlanner({ ...planner, ...settings }).then((made) => made.plan(request)).then(({ status, cost }) => ({ status, cost }), String);`,
    'worker.js': `
      import { plan } from './plan.js';
      onmessage = async ({ data }) => postMessage(await plan(data));`,
    'main.js': `
      import { plan } from './plan.js';
      window.plan = plan;
      window.planInWorker = (settings) => new Promise((resolve, reject) => {
        const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(message));
        worker.postMessage(settings);
      });`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** Opens the site, and checks that every backend plans there as it does in Node. Returns the page. */
export async function checkSite(t, browser, url) {
  const { cost } = (await createPlanner(file.planner)).plan(file.request);
  const { page, problems, requests } = await openPage(browser, url);
  await page.waitForFunction('window.planInWorker');
  for (const backend of BACKENDS) {
    for (const place of ['plan', 'planInWorker']) {
      const plan = await page.evaluate(`${place}({ backend: '${backend}' })`);
      t.ok(Math.abs(plan.cost / cost - 1) < 0.01 && plan.status !== 'failed', `${place} on ${backend}`, { plan });
      if (backend !== 'daqp' || place !== 'plan') continue;
      t.same(
        requests.filter((address) => /osqp|highs|scs/.test(address)),
        [],
        'the other backends are not loaded',
      );
    }
  }
  t.same(problems, [], 'the console stays clean');
  return page;
}
