import t from 'tap';
import { servePlayground } from '../../dist/playground/server.js';
import { launchBrowser, openPage } from '../support/browser.js';

const browser = await launchBrowser(t);
const test = (name, body) => t.test(name, { skip: !browser && 'no Chromium' }, body);
const server = await servePlayground(0);
t.teardown(() => server.close().closeAllConnections());
const url = `http://127.0.0.1:${server.address().port}/`;

const { page, problems, requests } = browser ? await openPage(browser, url, { hasTouch: true }) : {};
page?.setDefaultTimeout(90_000);

const shows = (id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();
const ROBOT = '[aria-label=robot] circle';
const GOAL = '[aria-label=target] circle';
const OBSTACLE = '[aria-label=obstacles] path';

/** The page's pixel at these shares of the arena's width and height. */
async function spot(across, down) {
  const { x, y, width, height } = await page.locator('#arena').boundingBox();
  return { x: x + across * width, y: y + down * height };
}

async function gripOf(name) {
  const { x, y, width, height } = await page.getByRole('button', { name }).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Waits until the picture, which only the running loop changes, has the thing within `pixels` of the point. */
function reaches(selector, point, pixels) {
  const isNear = ([selector, point, pixels]) => {
    const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
    return Math.hypot(x + width / 2 - point.x, y + height / 2 - point.y) < pixels;
  };
  return page.waitForFunction(isNear, [selector, point, pixels], { polling: 50 });
}

test('it shows a plan, its samples, its margin and its time', async (t) => {
  await shows('status', /optimal|feasible/);
  const count = (selector) => page.evaluate((selector) => document.querySelectorAll(selector).length, selector);
  t.equal(await count('[aria-label=samples] path'), 5);
  t.ok(await count('[aria-label="safety margin"] circle'));
  t.match(await page.textContent('#time'), /^[\d.,]+ \/ [\d.,]+ ms$/);
  t.notMatch(requests.join(), /highs|scs|osqp/, 'a backend that is not chosen is not loaded');
});

test('the robot flies to a goal that a finger has dragged', async (t) => {
  const to = await spot(0.1, 0.8);
  const touch = await page.context().newCDPSession(page);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [await gripOf('Goal')] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [to] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await t.resolves(reaches(GOAL, to, 3));
  await t.resolves(reaches(ROBOT, to, 15));
});

test('L1 finds the wind, and without it the robot is blown off the goal', async (t) => {
  await page.fill('#direction', '90');
  await page.fill('#wind', '10');
  // The paper's law cancels 90.5% of it.
  await t.resolves(shows('estimate', /^(8\.9|9\.[0-2])/));
  await page.uncheck('#l1');
  await t.resolves(shows('estimate', /^0\.0/));
  await t.resolves(reaches(ROBOT, await spot(0.1, 0.6), 40));
  await page.check('#l1');
});

test('beta and the radius set the distance to keep', async (t) => {
  await page.fill('#beta', '0.5');
  await page.fill('#radius', '0.1');
  // sqrt(2) rho / sqrt(beta), and the robot's 0.15 m.
  await t.resolves(shows('threshold', '0.35 m'));
});

test('every backend plans', async (t) => {
  for (const backend of ['osqp', 'highs', 'scs', 'daqp']) {
    await page.selectOption('#backend', backend);
    await shows('solver', backend);
    await t.resolves(shows('status', 'optimal'), backend);
  }
});

test('an obstacle follows the mouse, and dropped on the robot it leaves no safe plan', async (t) => {
  const [from, to] = [await gripOf('Obstacle 1'), await spot(0.1, 0.8)];
  await reaches(ROBOT, to, 20);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  const relaxed = shows('status', 'relaxed');
  await page.mouse.move(to.x, to.y);
  await t.resolves(reaches(OBSTACLE, to, 25));
  await page.mouse.up();
  await t.resolves(relaxed);
  await t.resolves(shows('collisions', /^[1-9]/));
  await page.click('#restart');
  await t.resolves(shows('collisions', /^0$/));
});

test('a wall that is drawn blocks the car, until it is cleared', async (t) => {
  await page.click('#pause');
  await page.selectOption('#vehicle', 'car');
  await page.click('#restart');
  const [from, to] = [await spot(0.7, 0.01), await spot(0.7, 1.02)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y);
  await page.mouse.up();
  await t.resolves(shows('status', 'blocked'));
  t.not(await page.getAttribute('[aria-label=walls] path', 'd'), '');
  t.equal(await page.locator(ROBOT).count(), 0, 'the car is no disc');
  await page.click('#clear');
  await t.resolves(shows('status', /^\w+$/));
  await page.selectOption('#vehicle', 'mass');
});

test('it logs no error, and asks only its own server', async (t) => {
  t.same(problems, []);
  t.same(
    requests.filter((request) => !request.startsWith(url)),
    [],
  );
});

test('a backend that cannot be loaded is reported, and another takes over', async (t) => {
  await page.context().route('**/scs.wasm', (route) => route.fulfill({ status: 404 }));
  await page.selectOption('#backend', 'scs');
  await t.resolves(shows('error', /scs.*404/i));
  await page.selectOption('#backend', 'osqp');
  await page.getByRole('button', { name: 'Resume' }).click();
  await shows('solver', 'osqp');
  t.equal(await page.textContent('#error'), '');
});
