import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import t from 'tap';
import { ROOT, drp, scratch } from '../support/cli.js';

const [SCENE, TRAINING] = ['tuesday', 'monday'].map((day) => join(ROOT, `examples/tracks/${day}.csv`));
const QUICK = ['--train', TRAINING, '--crossings', '2', '--radii', '0.02'];

t.test("replay writes its result as JSON, CSV and a page, and a user's text stays text", async (t) => {
  const cwd = scratch(t, { '=1+1.csv': readFileSync(SCENE) });
  const { status, stdout } = drp(['replay', '=1+1.csv', ...QUICK, '--credit', '@<b>Us</b>', '--json'], { cwd });
  const written = (type) => readFileSync(join(cwd, `out/replay.${type}`), 'utf8');
  t.equal(status, 0);
  t.equal(written('json'), stdout);
  const { version, rows } = JSON.parse(stdout);
  t.equal(version, 1);
  const { data } = Papa.parse(written('csv').trimEnd(), { header: true, dynamicTyping: true });
  t.hasStrict(
    data,
    rows.map((row) => ({ ...row, scene: "'=1+1.csv", credit: "'@<b>Us</b>" })),
  );
  t.ok(written('html').includes('Data: @') && !written('html').includes('<b>Us'));
});

t.test('an unlikely frame rate gets a remark, and so does training on the scene', async (t) => {
  const cwd = scratch(t);
  const { stdout, stderr } = drp(['replay', TRAINING, ...QUICK, '--fps', '5'], { cwd });
  const files = ['json', 'csv', 'html'].map((type) => readFileSync(join(cwd, `out/replay.${type}`), 'utf8'));
  for (const text of [stderr, ...files]) t.match(text, /move at 0\.2\d m\/s\. Check --fps[^]*also the training data/);
  t.match(stdout, /\nrobust +0\.02 +0\.13 [^]*tuned, not certified/);
});

t.test('the results never replace a recording', async (t) => {
  const cwd = scratch(t, { 'walk.csv': readFileSync(SCENE) });
  t.match(drp(['replay', 'walk.csv', ...QUICK, '--out', 'walk.html'], { cwd }), { status: 2, stderr: /an input file/ });
  t.strictSame(readdirSync(cwd), ['walk.csv']);
});
