import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { parseJson } from '../dist/io/json.js';
import { SCENARIO_FORMAT } from '../dist/io/scenario.js';
import { checkStored } from '../dist/io/stored.js';
import { MAIN, ROOT, USER_ENV, drp, node, scratch } from './support/cli.js';

// Pages given as arguments are run alone: node test/docs.test.js docs/files.md
const ALL_PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const PAGES = process.argv.length > 2 ? process.argv.slice(2) : ALL_PAGES.filter((path) => path.endsWith('.md'));
const TIMEOUT_MS = 120_000;

function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  return [...text.matchAll(/^ *```(\w*).*\n([^]*?)^ *```$/gm)].map(({ 1: language, 2: code, index }) => {
    return { language, code, place: `${page}:${text.slice(0, index).split('\n').length}` };
  });
}

/** A folder in which the package and its dependencies are installed. */
function createProject(t) {
  const project = scratch(t);
  const { name, dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const links = [[name, ROOT], ...Object.keys(dependencies).map((key) => [key, join(ROOT, 'node_modules', key)])];
  for (const [key, target] of links) {
    const link = join(project, 'node_modules', key);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, 'junction');
  }
  return project;
}

function runModule(t, project, { code, place }) {
  const cwd = join(project, `module-${t.count}`);
  mkdirSync(cwd);
  writeFileSync(`${cwd}.mjs`, code);
  const { status, stderr } = node([`${cwd}.mjs`], { cwd, timeout: TIMEOUT_MS });
  t.equal(status, 0, `${place} runs`, { stderr });
}

/** A command must succeed, unless a comment such as `# exits 1` follows it. */
function runCommands(t, cwd, { code, place }) {
  const lines = code.replaceAll('\\\n', ' ').split('\n');
  for (const line of lines.map((text) => text.trim()).filter((text) => text.startsWith('npx drp'))) {
    const command = line.replace(/\s+#.*/, '').replaceAll('npx drp', `"${process.execPath}" "${MAIN}"`);
    const options = { cwd, shell: true, encoding: 'utf8', env: USER_ENV, timeout: TIMEOUT_MS, maxBuffer: Infinity };
    const { status, stderr } = spawnSync(command, options);
    t.equal(status, Number(/#.*exits (\d)/.exec(line)?.[1] ?? 0), `${place} ${line}`, { stderr });
  }
}

/** A block with a `version` and a `planner` is a whole file. Any other is an excerpt. */
function readFile(t, { code, place }) {
  if (!/"version"/.test(code) || !/"planner"/.test(code)) return;
  const file = parseJson(code, place);
  if ('request' in file) {
    const { status, stderr } = drp(['plan', '-'], { input: code });
    t.equal(status, 0, `${place} is a problem with a safe plan`, { stderr });
  } else {
    t.doesNotThrow(() => checkStored(file, SCENARIO_FORMAT), `${place} is a scenario`);
  }
}

for (const page of PAGES) {
  t.test(`the snippets of ${page} work`, { timeout: 2 * TIMEOUT_MS }, async (t) => {
    const project = createProject(t);
    cpSync(join(ROOT, 'examples'), join(project, 'examples'), { recursive: true });
    for (const block of blocksOf(page)) {
      if (block.language === 'js') runModule(t, project, block);
      if (block.language === 'sh') runCommands(t, project, block);
      if (block.language.startsWith('json')) readFile(t, block);
    }
  });
}
