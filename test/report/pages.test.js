import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { loadScenario } from '../../dist/io/scenario.js';
import { experimentPage } from '../../dist/report/experiment/page.js';
import { pathsPicture } from '../../dist/report/simulation/picture.js';
import { simulationPage } from '../../dist/report/simulation/page.js';
import { compareMethods } from '../../dist/sim/simulate.js';
import { launchBrowser, openPage } from '../support/browser.js';
import { ROOT, drp, scratch } from '../support/cli.js';
import { MARKUP, SCENARIOS } from './scenarios.js';

const browser = await launchBrowser(t);
const test = (name, body) => t.test(name, { skip: !browser && 'no Chromium' }, body);
const folder = scratch(t);
const fly = (scenario, methods = ['nominal', 'baseline', 'l1']) => compareMethods(scenario, methods, { trace: true });

// One tab shows every page, since a new one costs more than most tests.
const { page, problems, requests } = browser ? await openPage(browser, 'about:blank', { offline: true }) : {};
const figure = (title) => page.locator(`figure[aria-label="${title}"]`).first();
const cells = () =>
  page.$$eval('tbody tr:has(td)', (rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));

/** Opens a file, and checks what must hold of every page. */
async function visit(t, name, content) {
  const path = join(folder, name);
  if (content !== undefined) writeFileSync(path, content);
  requests.length = 0;
  await page.goto(pathToFileURL(path).href);
  t.same(problems.splice(0), [], `${name} logs no error`);
  t.same(requests, [pathToFileURL(path).href], `${name} asks for nothing else`);
  t.notMatch(await page.$$eval('svg', (all) => all.map((svg) => svg.outerHTML).join()), /NaN|Infinity|undefined|null/);
}

/** The centre of a drawn element, as a reader would take it from the ticks of the first panel. */
function readOffAxes(title, selector) {
  return figure(title).evaluate((element, selector) => {
    const panel = element.querySelector('[aria-label="x-axis tick"]').parentElement;
    const middle = (node, side) => {
      const box = node.getBoundingClientRect();
      return side === 'x' ? box.x + box.width / 2 : box.y + box.height / 2;
    };
    return ['x', 'y'].map((side) => {
      const [p0, p1] = [...panel.querySelector(`[aria-label="${side}-axis tick"]`).children].map((tick) =>
        middle(tick, side),
      );
      const labels = [...panel.querySelector(`[aria-label="${side}-axis tick label"]`).children];
      const [v0, v1] = labels.map((label) => Number(label.textContent.replace('−', '-')));
      return v0 + ((v1 - v0) * (middle(panel.querySelector(selector), side) - p0)) / (p1 - p0);
    });
  }, selector);
}

const ALL_FIGURES = [
  'Paths',
  'Playback',
  'Clearance over time',
  'The tracking error',
  'The inputs',
  "The disturbance and L1's estimate",
];
const drawnFigures = () => page.$$eval('figure:has(.drawing svg)', (all) => all.map(({ ariaLabel }) => ariaLabel));

test('every kind of scenario gets its figures, and a picture that is valid SVG', async (t) => {
  for (const name of ['line', 'empty', 'diverging']) {
    const simulation = await fly(SCENARIOS[name]);
    await visit(t, `${name}.html`, simulationPage(simulation));
    t.same(
      await drawnFigures(),
      ALL_FIGURES.filter((title) => name !== 'empty' || title !== 'Clearance over time'),
    );
    await visit(t, `${name}.svg`, pathsPicture(simulation));
    t.equal(await page.evaluate(() => document.documentElement instanceof SVGSVGElement), true);
  }
});

test("a road gets the page's whole width", async (t) => {
  await visit(t, 'road.html', simulationPage(await fly({ ...loadScenario('car'), duration: 6 }, ['blind', 'nominal'])));
  const paths = await figure('Paths')
    .locator('[aria-label="frame"]')
    .evaluateAll((all) => all.map((frame) => frame.getBoundingClientRect().width));
  t.same(
    paths.map((width) => width > 800),
    [true, true],
  );
});

test('a run that diverges is named, and leaves the picture instead of shrinking it', async (t) => {
  await visit(t, 'diverging.html');
  t.match(await cells(), [
    ['Nominal', 'succeeded'],
    ['Baseline, no L1', /diverged/],
  ]);
  t.match(await page.innerText('.warning'), /Baseline, no L1: An actuator saturated/);
  const { width } = await figure('Paths').locator('[aria-label=obstacles]').first().boundingBox();
  t.ok(width > 20, `the obstacle is ${width} pixels wide`);
});

test('the slider puts the robot where it was, in metres, in kilometres and far from the origin', async (t) => {
  for (const [name, tolerance] of [
    ['plane', 0.03],
    ['space', 3e-5],
    ['map', 0.03],
  ]) {
    const simulation = await fly(SCENARIOS[name], ['l1']);
    const { frames, positions, times, obstacles } = simulation.runs[0].trace;
    await visit(t, `${name}.html`, simulationPage(simulation));
    for (const step of [3, 27]) {
      const { index, obstacles: forecasts } = frames[step];
      await page.getByRole('slider').fill(String(step));
      const isAt = async (selector, point) => {
        const [x, y] = await readOffAxes('Playback', selector);
        t.ok(Math.hypot(x - point[0], y - point[1]) < tolerance, `${selector} is at ${x}, ${y}, and was at ${point}`);
      };
      await isAt('[aria-label=robot] circle', positions[index]);
      await isAt('[aria-label=obstacles] path', obstacles[0].positions[index]);
      t.match(await figure('Playback').locator('.facts').innerText(), `${Number(times[index].toFixed(2))} s`);
      const samples = await page.locator('[aria-label=samples] path').first().getAttribute('d');
      t.equal(samples.split('M').length - 1, forecasts[0].samples.length);
      t.ok(await page.locator('[aria-label="safety margin"] circle').first().isVisible());
    }
  }
});

test('the playback plays, and changes run at the same time', async (t) => {
  await visit(t, 'plane.html', simulationPage(await fly(SCENARIOS.plane)));
  await page.getByRole('slider').fill('36');
  await page.getByRole('button', { name: 'Play' }).click();
  await figure('Playback').getByText('With L1, at 1.95 s').waitFor();
  await page.getByRole('button', { name: 'Play' }).waitFor();
  await page.getByLabel('Run', { exact: true }).selectOption('Nominal');
  t.match(await figure('Playback').locator('.drawing').textContent(), 'Nominal, at 1.95 s');
});

test('a figure is saved as an SVG file', async (t) => {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    figure('Paths').getByText('Save as SVG').click(),
  ]);
  t.equal(download.suggestedFilename(), 'paths.svg');
  t.match(readFileSync(await download.path(), 'utf8'), /^<svg xmlns=.*Baseline, no L1.*Reference/s);
});

test('on a phone the figures are drawn anew, and the page does not scroll sideways', async (t) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.waitForFunction(() =>
    [...document.querySelectorAll('.drawing > svg')].every((svg) => svg.getAttribute('width') < 360),
  );
  t.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await page.locator('.stacked').waitFor();
  t.equal(await page.locator('.scroller').evaluate((frame) => frame.scrollWidth - frame.clientWidth), 0, 'nor a table');
  t.equal(await page.locator('tbody td').last().getAttribute('data-heading'), 'Planning time (ms): Worst');
  await page.setViewportSize({ width: 1280, height: 720 });
});

test('a collision is marked in the run that had it, and only there', async (t) => {
  await visit(t, 'blind.html', simulationPage(await fly(SCENARIOS.plane, ['blind', 'l1'])));
  t.match(await cells(), [
    ['Blind', 'collided'],
    ['With L1', 'succeeded'],
  ]);
  const [x, y] = await readOffAxes('Paths', '[aria-label=collision]');
  t.ok(Math.hypot(x - 2, y) < 0.4, `the cross is at ${x}, ${y}`);
  t.equal(await page.locator('[aria-label=collision]').count(), 1);
});

test("a user's text stays text", async (t) => {
  const simulation = await fly(SCENARIOS.markup, ['l1']);
  await visit(t, 'markup.html', simulationPage(simulation));
  t.equal(await page.textContent('h1'), MARKUP);
  t.same(await drawnFigures(), ALL_FIGURES);
  t.match(await figure('Paths').locator('.drawing').textContent(), 'x (<img src=x>)');
  t.equal(await page.locator('img, b').count(), 0);
  await visit(t, 'markup.svg', pathsPicture(simulation));
  t.equal(await page.locator('img, b, script, parsererror').count(), 0);
  t.match(await page.locator('text').first().textContent(), MARKUP.slice(0, -1));
});

test("an experiment's page has its table, its sweeps and a run of each scenario", async (t) => {
  const files = ['markup', 'line'].map((name) => join(folder, `${name}.json`));
  [SCENARIOS.markup, SCENARIOS.line].forEach((scenario, i) =>
    writeFileSync(files[i], JSON.stringify({ ...scenario, duration: 1 })),
  );
  const options = '--runs 2 --extra-runs 1 --sweep-runs 1 --threads 1 --json --out'.split(' ');
  const result = JSON.parse(drp(['experiment', ...files, ...options, `${folder}/`]).stdout);
  await visit(t, 'experiment.html');
  t.match((await cells())[2], ['With L1', '2', /^0 \(0–65.8\)/]);
  const costs = await page.getByLabel('Costs').locator('tr', { hasText: 'With L1' }).first().innerText();
  t.match(costs, result.rows[2].costRatio.toPrecision(3));
  t.equal(await page.locator('.stacked').count(), 0, 'on a desk, the tables stay tables');
  t.equal(await page.locator('img, b, .paper').count(), 0);
  t.equal((await drawnFigures()).filter((title) => title.includes(' against ')).length, 13);
  t.match(await page.innerText('main'), /With a tuned radius.*With a certified radius/s);
  await page.locator('summary').last().click();
  await page.locator('details').last().getByText('Close-up').waitFor();

  // The same rows, as if they were of one of the paper's scenarios.
  const rows = result.rows.slice(0, 3).map((row) => ({ ...row, scenario: 'circle' }));
  const scenarios = [{ name: 'circle', paper: true, claims: [] }];
  await visit(t, 'paper.html', experimentPage({ ...result, scenarios, rows, extraRows: [], sweeps: [] }, []));
  t.same(await page.locator('td.paper').allInnerTexts(), ['0', '86', '0', '1.00', '195', '1.07']);
});

test("a replay's page has every planner, the credit and a crossing", async (t) => {
  const [scene, training] = ['tuesday', 'monday'].map((day) => join(ROOT, `examples/tracks/${day}.csv`));
  const options = ['--crossings', '2', '--radii', '0.02,0.04', '--credit', MARKUP, '--json', '--out', `${folder}/`];
  const { rows } = JSON.parse(drp(['replay', scene, '--train', training, ...options]).stdout);
  await visit(t, 'replay.html');
  t.same(
    (await cells()).map((row) => Number(row[3])),
    rows.map(({ collisions }) => collisions),
  );
  t.same((await drawnFigures()).slice(1), ALL_FIGURES.slice(0, 3));
  t.match(await page.textContent('.introduction'), MARKUP);
  t.equal(await page.locator('img').count(), 0);
});
