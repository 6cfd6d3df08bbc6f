import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { createPlanner } from '../../dist/index.js';
import { LONGEST_LINE } from '../../dist/serve/rpc.js';
import { serve } from '../../dist/serve/server.js';
import { MAIN, ROOT, USER_ENV, drp, scratch } from '../support/cli.js';

const exampleOf = (name) => JSON.parse(readFileSync(join(ROOT, `examples/problems/${name}.json`), 'utf8'));
const [CROSSING, SAMPLES] = ['crossing', 'samples'].map(exampleOf);

const call = (method, params, id = 1) => ({ jsonrpc: '2.0', id, method, params });
const lineOf = (message) => `${typeof message === 'string' ? message : JSON.stringify(message)}\n`;
const untimed = (plan) => JSON.parse(JSON.stringify({ ...plan, stats: { ...plan.stats, time: null } }));
const parseLines = (lines) =>
  lines
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

function packed(nested) {
  const shape = [];
  for (let list = nested; Array.isArray(list); list = list[0]) shape.push(list.length);
  return { float64: Buffer.from(Float64Array.from(nested.flat(2)).buffer).toString('base64'), shape };
}

async function answersToChunks(chunks, note) {
  const output = new PassThrough();
  const written = text(output);
  await serve(Readable.from(chunks), output, { note });
  output.end();
  return parseLines(await written);
}

const answersTo = (messages, note) => answersToChunks([Buffer.from(messages.map(lineOf).join(''))], note);

t.test('two planners in turn answer as the library does, each with its own warm start', async (t) => {
  const files = [CROSSING, SAMPLES];
  const planners = await Promise.all(files.map((file) => createPlanner(file.planner)));
  const turns = [0, 1, 1, 0];
  const messages = [
    ...files.map((file, i) => call('createPlanner', file.planner, `made ${i}`)),
    ...turns.map((i, id) => call('plan', { planner: i + 1, request: files[i].request }, id)),
  ];
  const { status, stdout, stderr } = drp(['serve'], { input: messages.map(lineOf).join('').trimEnd() });
  t.strictSame({ status, stderr }, { status: 0, stderr: '' }, 'it ends with its input');
  const answers = parseLines(stdout);
  t.strictSame(answers[1], { jsonrpc: '2.0', id: 'made 1', result: { planner: 2 } });
  t.strictSame(
    answers.slice(2).map(({ id, result }) => [id, untimed(result)]),
    turns.map((i, id) => [id, untimed(planners[i].plan(files[i].request))]),
  );
});

t.test('packed arrays, null for a missing key, and any cut of the stream give the same plan', async (t) => {
  const { planner, request } = SAMPLES;
  const [obstacle] = request.obstacles;
  const tight = {
    state: packed(request.state),
    reference: { states: packed(request.reference.states) },
    obstacles: [{ ...obstacle, samples: packed(obstacle.samples) }],
    rows: null,
  };
  const messages = [
    call('createPlanner', [planner]),
    ...[request, tight].map((request) => call('analyze', { planner: 1, request })),
  ];
  const bytes = Buffer.from(`\ufeff${messages.map(lineOf).join('\n').replaceAll('\n', '\r\n')}`);
  const [, plain, other, ...rest] = await answersToChunks([...bytes].map((byte) => Buffer.of(byte)));
  t.equal(plain.result.status, 'optimal');
  t.strictSame([untimed(other.result), rest], [untimed(plain.result), []]);
});

t.test('arrays may come from a file, and none reaches past its end', async (t) => {
  const cwd = scratch(t, { arrays: Float64Array.of(9, 0.25, -0.5) });
  const plan = (float64) =>
    call('plan', { planner: 1, request: { ...SAMPLES.request, state: { float64, shape: [2] } } });
  const input = [call('createPlanner', SAMPLES.planner), plan(8), plan(16)].map(lineOf).join('');
  const [, whole, short] = parseLines(drp(['serve', '--arrays', 'arrays'], { cwd, input }).stdout);
  t.strictSame(whole.result.states[0], [0.25, -0.5]);
  t.equal(short.error.data.field, 'request.state.float64');
});

t.test('a bad message gets its code and field, and the server goes on as if it had not come', async (t) => {
  const { planner, request } = CROSSING;
  const plan = (change) => call('plan', { planner: 1, request: { ...request, ...change } });
  const faults = [
    ['{"jsonrpc": "2.0", ', -32700, /^message, line 1/],
    ['['.repeat(1e5), -32700, /^message/],
    [JSON.stringify(plan({ state: 'NaN' })).replace('"NaN"', '[NaN]'), -32700, /request\.state\[0\]$/],
    ['7', -32600, /^message$/],
    ['null', -32600, /^message$/],
    [[], -32600, /^message$/],
    [{ id: 1, method: 'plan' }, -32600, /^jsonrpc$/],
    [call('plan', {}, {}), -32600, /^id$/],
    [call('plan', 3), -32600, /^params$/],
    [call('constructor'), -32601, /^method$/],
    [call('plan', [1, request]), -32602, /^params$/],
    [call('plan', { planner: 2, request }), -32602, /^planner$/],
    [call('plan', { planner: 1, requests: request }), -32602, /^params\.requests$/],
    [call('plan', { planner: 1 }), -32602, /^request$/],
    [call('positionSamples', { planner: 1, count: 'many' }), -32602, /^count$/],
    [call('createPlanner', { ...planner, dt: -1 }), -32602, /^planner\.dt$/],
    [call('createPlanner', { ...planner, wasm: 'solver.wasm' }), -32602, /^planner\.wasm$/],
    [plan({ state: [0] }), -32602, /^request\.state$/],
    [plan({ state: packed([0, 0, NaN, 0]) }), -32602, /^request\.state\[2\]$/],
    [plan({ state: { ...packed([0, 0, 1, 0]), shape: [1e12] } }), -32602, /^request\.state\.shape$/],
    [plan({ state: { float64: 0, shape: [4] } }), -32602, /^request\.state\.float64$/],
    [plan({ state: { float64: '!'.repeat(44), shape: [4] } }), -32602, /^request\.state\.float64$/],
    [plan({ state: { float64: '', shape: [0] } }), -32602, /^request\.state\.shape$/],
  ];
  const [, ...answers] = await answersTo([
    call('createPlanner', planner),
    ...faults.map(([message]) => message),
    plan(),
  ]);
  faults.forEach(([, code, field], i) => t.match(answers[i].error, { code, data: { field } }, String(field)));
  t.strictSame(untimed(answers.at(-1).result), untimed((await createPlanner(planner)).plan(request)));
});

t.test('a notification gets no answer, a batch gets one, and a number is not used twice', async (t) => {
  const notes = [];
  const notify = (method, params) => ({ jsonrpc: '2.0', method, params });
  const create = call('createPlanner', SAMPLES.planner);
  const answers = await answersTo(
    [
      [create, notify('dispose', { planner: 1 }), 5, create],
      [notify('reset', { planner: 1 })],
      call('reset', { planner: 2 }),
    ],
    (note) => notes.push(note),
  );
  t.match(answers[0], [{ result: { planner: 1 } }, { error: { code: -32600 } }, { result: { planner: 2 } }]);
  t.strictSame(answers.slice(1), [{ jsonrpc: '2.0', id: 1, result: null }]);
  t.match(notes, [/planner: found 1/]);
});

t.test('a line past the limit is refused, and the next is answered', async (t) => {
  const chunk = Buffer.alloc(LONGEST_LINE / 64, '[');
  const answers = await answersToChunks([...new Array(65).fill(chunk), Buffer.from(`\n${lineOf(call('version'))}`)]);
  t.match(answers, [{ id: null, error: { data: { found: 'more than 128 MiB' } } }, { result: { version: /^\d/ } }]);
});

t.test('the server ends when its client stops reading', async (t) => {
  const child = spawn(process.execPath, [MAIN, 'serve'], { env: USER_ENV });
  child.stdout.destroy();
  child.stdin.write(lineOf(call('version')));
  t.strictSame(await Promise.all([text(child.stderr), once(child, 'exit')]), ['', [0, null]]);
});
