import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPlanner } from '../../dist/index.js';
import { BACKENDS } from '../../dist/solvers/index.js';
import { openPage } from '../support/browser.js';
import { ROOT } from '../support/cli.js';

const file = JSON.parse(readFileSync(join(ROOT, 'examples/problems/crossing.json'), 'utf8'));
file.request.obstacles.length = 1;

/** Writes a page whose `plan`, `planInWorker` and `fly` use the library that it imports as `library`. */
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
    'planner.js': `
      import { servePlanner } from '${library}';
      servePlanner();`,
    'pilot.js': `
      import { createPilot } from '${library}';
      const { planner, request } = ${JSON.stringify(file)};
      const ownWorker = () => new Worker(new URL('./planner.js', import.meta.url), { type: 'module' });
      export async function fly(isOwn) {
        const pilot = await createPilot({ planner, controller: { samplePeriod: planner.dt / 4 }, worker: !isOwn || ownWorker() });
        const coming = pilot.plan(request);
        for (let step = 0; step < 6; step++) pilot.step(request.state);
        const modes = [pilot.mode];
        const { cost } = await coming;
        modes.push(pilot.mode);
        pilot.dispose();
        return { cost, modes };
      }`,
    'main.js': `
      import { fly } from './pilot.js';
      import { plan } from './plan.js';
      window.plan = plan;
      window.fly = (isOwn) => fly(isOwn).catch(String);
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
  const { cost: flown, modes } = await page.evaluate('fly(true)');
  t.same(
    [Math.abs(flown / cost - 1) < 0.01, modes],
    [true, ['waiting', 'overdue']],
    'a pilot steps while its worker plans',
  );
  t.same(problems, [], 'the console stays clean');
  return page;
}
