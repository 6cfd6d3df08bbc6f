import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LIMITS } from '../../dist/input/limits.js';
import { parseJson, readJson } from '../../dist/io/json.js';
import { decodeText } from '../../dist/io/text.js';
import { ROOT, node, scratch } from '../support/cli.js';

const VALUE = { name: 'Zoë // /* ,] NaN Infinity "路"\\', list: [1, -2.5e-3, [true, null]], empty: {} };
const CLEAN = JSON.stringify(VALUE, null, 2);

const read = (bytes) => parseJson(decodeText(Buffer.from(bytes), 'f.json'), 'f.json');
const utf16 = (text) => Buffer.from(text, 'utf16le');

t.test('JSON gives the same value however it was saved', async (t) => {
  const forms = {
    'UTF-8': CLEAN,
    'UTF-8 with a mark': `\ufeff${CLEAN}`,
    'UTF-16 LE with a mark': utf16(`\ufeff${CLEAN}`),
    'UTF-16 BE with a mark': utf16(`\ufeff${CLEAN}`).swap16(),
    'UTF-16 LE without one': utf16(CLEAN),
    'UTF-16 BE without one': utf16(CLEAN).swap16(),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    'line comments': `// it's "here\n${CLEAN.replaceAll('\n', ' // NaN ] é\n')} //`,
    'line comments with CR alone': CLEAN.replaceAll('\n', ' // x\r'),
    'block comments': `/*/ { */${CLEAN.replaceAll('\n', '/* "\n * */')}/**/`,
    'trailing commas': CLEAN.replace(/\n *[\]}]/g, ', /* last */$&'),
  };
  for (const [name, bytes] of Object.entries(forms)) t.strictSame(read(bytes), VALUE, name);
});

t.test('a legacy code page may be in a comment, but is not guessed at in a value', async (t) => {
  t.strictSame(read(Buffer.from('[1] // 90°', 'latin1')), [1]);
  t.throws(() => read(Buffer.from('[\n"Zoë"]', 'latin1')), { field: 'f.json, line 2', found: /not UTF-8/ });
});

t.test("Python's infinities are numbers, and its NaN is refused by its path", async (t) => {
  t.strictSame(read('{"max": [Infinity, 1], "min": -Infinity}'), { max: [Infinity, 1], min: -Infinity });
  t.throws(() => read('{"a": {"x": 1, "b": [[0], [1, 2, NaN]]}}'), { field: 'f.json: a.b[1][2]', found: 'NaN' });
  for (const text of ['[2Infinity]', '[0.Infinity]', '[1e-Infinity]', '[Infinity5]']) {
    t.throws(() => read(text), { name: 'InputError' });
  }
});

t.test('a repeated key is refused, since one of its values would be lost', async (t) => {
  t.throws(() => read('{"risk": {"beta": 1,\n"b\\u0065ta": 2}}'), { field: 'f.json: risk.beta', found: /line 2/ });
  t.strictSame(read('[{"a": "a"}, {"a": {"a": ["a", "a"]}}]'), [{ a: 'a' }, { a: { a: ['a', 'a'] } }]);
});

t.test('a syntax error names its line and column', async (t) => {
  const faults = [
    ['{\n  "a": 1\n  "b": 2\n}', 'line 3, column 3', /comma/],
    ['{\r\n/* one\r\ntwo */ "a" 1}', 'line 3, column 12', /colon/],
    ["{'a': 1}", 'line 1, column 2', /double quotes/],
    ['{"a": True}', 'line 1, column 7', /true/],
    ['{"a": [1, 2', 'line 1, column 12', /closing \]/],
    ['[1,,]', 'line 1, column 4', /value/],
    ['[,]', 'line 1, column 2', /value/],
    ['{}\n{}', 'line 2, column 1', /end of the file/],
    ['[1]\n /* open', 'line 2, column 2', /\*\//],
    ['{"a: 1,\n"b": "NaN", "c": "x", "d": "x"}', 'line 1, column 2', /closing quote/],
  ];
  for (const [text, place, expected] of faults) t.throws(() => read(text), { field: `f.json, ${place}`, expected });
});

t.test('a file that is not text says what it is', async (t) => {
  const folder = scratch(t);
  t.throws(() => read(' \n// nothing\n'), { found: 'an empty file' });
  t.throws(() => read('MATLAB 5.0 MAT-file'), { found: 'a MAT-file' });
  t.throws(() => read(utf16(CLEAN).subarray(0, 21)), { found: /cut short/ });
  t.throws(() => readJson(folder), { found: 'a folder' });
  t.throws(() => readJson(join(folder, 'none.json')), { found: 'no such file or folder' });
});

t.test('nesting is taken up to its limit, and no further', async (t) => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  t.ok(Array.isArray(read(nested(LIMITS.nesting))));
  t.throws(() => read(nested(100_000)), { field: `f.json, line 1, column ${LIMITS.nesting + 1}`, expected: /nesting/ });
});

t.test('an object with thousands of keys is refused before it is built', async (t) => {
  t.throws(() => read(JSON.stringify({ ...new Array(5000).fill(0) })), { found: 'more than 1000 keys' });
});

t.test('a file past the limits is refused under a small cap on memory', async (t) => {
  const folder = scratch(t, { 'huge.json': '', 'lists.json': `[${`[${'[],'.repeat(900_000)}[]],`.repeat(10)}[]]` });
  truncateSync(join(folder, 'huge.json'), LIMITS.fileBytes + 1);
  const script = `import { readJson } from './dist/io/json.js';
    for (const path of process.argv.slice(1)) try { readJson(path); } catch (error) { console.log(error.found); }`;
  const files = ['huge.json', 'lists.json'].map((name) => join(folder, name));
  const { stdout } = node(['--max-old-space-size=64', '--input-type=module', '-e', script, ...files], { cwd: ROOT });
  t.equal(stdout, 'more than 128 MiB\nmore than 8000000 lists\n');
});
