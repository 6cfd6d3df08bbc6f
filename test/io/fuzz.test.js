import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import t from 'tap';
import { InputError } from '../../dist/input/errors.js';
import { parseJson } from '../../dist/io/json.js';
import { PROBLEM_FORMAT } from '../../dist/io/problem.js';
import { SCENARIO_FORMAT } from '../../dist/io/scenario.js';
import { checkStored } from '../../dist/io/stored.js';
import { decodeText } from '../../dist/io/text.js';
import { parseTracks } from '../../dist/io/tracks.js';
import { ROOT } from '../support/cli.js';

// For a long run: FUZZ_RUNS=200000 FUZZ_SEED=2 node test/io/fuzz.test.js
const SETTINGS = { numRuns: Number(process.env.FUZZ_RUNS ?? 400), seed: Number(process.env.FUZZ_SEED ?? 1) };
t.setTimeout(0);

const PIECES = [...'{}[]":,;|\\/*-+.eE01 \t\r\n#é\0\ufeff', '//', '/*', '*/', 'null', '[]', '1e999', 'Infinity', 'NaN'];

const example = (path) => readFileSync(join(ROOT, 'examples', path), 'utf8');

/** The text with a few stretches cut out or replaced by pieces that mean something to a reader. */
function damaged(text) {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fc.array(fc.constantFrom(...PIECES), { maxLength: 2 }));
  const apply = (whole, [at, cut, pieces]) => whole.slice(0, at) + pieces.join('') + whole.slice(at + cut);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(apply, text));
}

/** Undefined for a clean refusal. Any other error fails the test. */
function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function holds(name, arbitrary, check) {
  t.test(name, { timeout: 0 }, async (t) => t.doesNotThrow(() => fc.assert(fc.property(arbitrary, check), SETTINGS)));
}

holds('any JSON is read as JSON.parse reads it', fc.json({ stringUnit: 'binary', maxDepth: 5 }), (text) => {
  fc.pre(!text.includes('\ufffd'));
  return JSON.stringify(parseJson(text, 'f')) === JSON.stringify(JSON.parse(text));
});

holds(
  'damaged JSON is taken exactly when another parser takes it, and has the same value',
  damaged('{"a": [1, -2.5, [], {}], /* c */ "b\\"": {"c": "//", "d": [null,],}, // e\n"f": 0}'),
  (text) => {
    fc.pre(!/Infinity|NaN/.test(text));
    const errors = [];
    const theirs = parseJsonc(text, errors, { allowTrailingComma: true });
    try {
      return JSON.stringify(parseJson(text, 'f')) === JSON.stringify(theirs) && errors.length === 0;
    } catch (error) {
      return error instanceof InputError && (errors.length > 0 || error.expected === 'each key once');
    }
  },
);

for (const [path, format] of [
  ['problems/crossing.json', PROBLEM_FORMAT],
  ['scenarios/circle.json', SCENARIO_FORMAT],
]) {
  holds(`damage to ${format.kind} causes no crash`, damaged(JSON.stringify(JSON.parse(example(path)))), (text) => {
    attempt(() => checkStored(parseJson(text, 'f'), format));
  });
}

holds('random bytes cause no crash', fc.uint8Array({ maxLength: 64 }), (bytes) => {
  attempt(() => parseJson(decodeText(Buffer.from(bytes), 'f'), 'f'));
  attempt(() => parseTracks(decodeText(Buffer.from(bytes), 'f'), 'f'));
});

const TRACKS = example('tracks/monday.csv').split('\n').slice(1, 8).join('\n');
const TRACK_FORMS = [TRACKS, TRACKS.replaceAll(',', '\t'), TRACKS.replaceAll(',', ';').replaceAll('.', ',')];

holds('damaged tracks are refused, or come out finite and in order', fc.oneof(...TRACK_FORMS.map(damaged)), (text) => {
  const tracks = attempt(() => parseTracks(text, 'f').tracks) ?? [];
  return tracks.every(
    ({ times, points }) =>
      [...times, ...points.flat()].every(Number.isFinite) && times.every((time, i) => i === 0 || time > times[i - 1]),
  );
});
