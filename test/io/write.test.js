import { spawnSync } from 'node:child_process';
import { linkSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import t from 'tap';
import { formatCsv } from '../../dist/io/csv.js';
import { readBytes } from '../../dist/io/text.js';
import { checkWritable, writeFiles } from '../../dist/io/write.js';
import { ROOT, USER_ENV, node, scratch } from '../support/cli.js';

const POSIX = { skip: process.platform === 'win32' };
const IMPORT = `import { writeFiles } from '${pathToFileURL(join(ROOT, 'dist/io/write.js'))}';`;

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

t.test('files are written whole, into folders that are made for them', async (t) => {
  const folder = join(scratch(t), 'new/deep');
  await writeFiles({ [join(folder, 'a')]: 'é', [join(folder, 'b')]: '' });
  t.strictSame(contentsOf(folder), { a: 'é', b: '' });
});

t.test('if one file cannot be written, none is replaced', async (t) => {
  const folder = scratch(t, { a: 'old' });
  await t.rejects(writeFiles({ [join(folder, 'a')]: 'new', [folder]: 'new' }), { found: 'a folder' });
  await t.rejects(writeFiles({ [join(folder, 'a/b')]: 'new' }), { name: 'InputError' });
  t.strictSame(contentsOf(folder), { a: 'old' });
});

t.test('a file that has been read is not replaced, by whichever name', POSIX, async (t) => {
  const folder = scratch(t, { a: 'old', b: 'old' });
  symlinkSync('a', join(folder, 'soft'));
  symlinkSync('.', join(folder, 'here'));
  linkSync(join(folder, 'a'), join(folder, 'hard'));
  readBytes(join(folder, 'soft'));
  for (const name of ['a', './a', 'soft', 'hard', 'here/a', 'new/../a']) {
    const path = `${folder}/${name}`;
    await t.rejects(writeFiles({ [join(folder, 'b')]: 'new', [path]: 'new' }), { found: 'an input file' }, name);
    await t.rejects(checkWritable(path), { found: 'an input file' }, name);
  }
  for (const name of ['a', 'b']) t.equal(readFileSync(join(folder, name), 'utf8'), 'old');
});

t.test('a link stays a link, and a private file private', POSIX, async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, 'real'), 'old', { mode: 0o600 });
  symlinkSync('real', join(folder, 'link'));
  await writeFiles({ [join(folder, 'link')]: 'new' });
  t.ok(lstatSync(join(folder, 'link')).isSymbolicLink());
  t.equal(statSync(join(folder, 'real')).mode & 0o777, 0o600);
  t.strictSame(contentsOf(folder), { link: 'new', real: 'new' });
});

t.test('when space runs out halfway, the old file stays and no draft is left', POSIX, async (t) => {
  const cwd = scratch(t, { a: 'old' });
  const script = `${IMPORT} await writeFiles({ a: 'x'.repeat(100000) }).catch((error) => console.log(error.name));`;
  const command = ['-c', 'ulimit -f 8 && exec "$@"', 'sh', process.execPath, '--input-type=module', '-e', script];
  const { stdout } = spawnSync('sh', command, { cwd, encoding: 'utf8', env: USER_ENV });
  t.equal(stdout, 'InputError\n');
  t.strictSame(contentsOf(cwd), { a: 'old' });
});

t.test('Ctrl-C in the middle of a write leaves the old files and no draft', POSIX, async (t) => {
  const cwd = scratch(t, { a: 'old' });
  const script = `${IMPORT} import { readdirSync } from 'node:fs';
    const watch = () => readdirSync('.').length > 1 ? process.kill(process.pid, 'SIGINT') : setImmediate(watch);
    watch();
    await writeFiles({ a: 'x'.repeat(1e7), b: 'x'.repeat(1e7) });`;
  t.equal(node(['--input-type=module', '-e', script], { cwd, timeout: 60_000 }).signal, 'SIGINT');
  t.strictSame(contentsOf(cwd), { a: 'old' });
});

t.test('in CSV, text stays text and numbers stay numbers', async (t) => {
  const formulae = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '=1\n+2'];
  const plain = ['a,b', 'say "hi"', 'two\nlines', 'a;=1', 'figure-eight'];
  const csv = formatCsv([...formulae, ...plain].map((text) => ({ text, number: -1.5, none: null, endless: Infinity })));
  const rows = Papa.parse(csv.trimEnd(), { header: true, delimiter: ',' }).data;
  t.strictSame(
    rows.map(({ text }) => text),
    [...formulae.map((text) => `'${text}`), ...plain],
  );
  t.strictSame(rows[0], { text: "'=1+1", number: '-1.5', none: '', endless: '' });
  t.match(csv, '"a;=1"', 'text with a semicolon is quoted');
});
