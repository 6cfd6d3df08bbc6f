import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

function findChromium() {
  const directories = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => directories.map((directory) => join(directory, name))).find(existsSync);
}

/** Starts Chromium until the test `t` ends. Without one it records a skip and returns nothing, but fails under CI. */
export async function launchBrowser(t) {
  const executablePath = findChromium();
  if (executablePath === undefined) {
    if (process.env.CI) throw new Error('The browser tests need Chromium on the PATH.');
    t.pass('the browser tests', { skip: 'no Chromium on the PATH' });
    return undefined;
  }
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  t.teardown(() => browser.close());
  return browser;
}

/** Opens `url` in a new context. `problems` gathers console errors and exceptions, and `requests` every address. */
export async function openPage(browser, url, contextOptions = {}) {
  const context = await browser.newContext(contextOptions);
  const page = await context.newPage();
  const problems = [];
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error') problems.push(message.text());
  });
  await page.goto(url);
  return { page, problems, requests };
}
