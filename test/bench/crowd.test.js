import { join } from 'node:path';
import t from 'tap';
import { register } from 'tsx/esm/api';
import { scratch } from '../support/cli.js';

register();
const { cross, touches } = await import('../../bench/crowd/crossing.ts');
const { readEpisodes } = await import('../../bench/crowd/episodes.ts');
const { generateEpisode } = await import('../../bench/crowd/walkers.ts');

const episodes = [0, 1, 2, 3, 4, 5, 6, 7].map(generateEpisode);

t.test('twenty walkers keep to their pace and out of each other', async (t) => {
  t.same(generateEpisode(1), episodes[1]);
  const frames = episodes.flatMap((episode) => episode.frames);
  t.ok(frames.every((frame) => frame.length === 20));
  const strides = episodes[0].frames.slice(1).flatMap((frame, step) =>
    frame.flatMap(([id, x, y], i) => {
      const [last, lastX, lastY] = episodes[0].frames[step][i];
      return id === last ? Math.hypot(x - lastX, y - lastY) : [];
    }),
  );
  t.ok(Math.max(...strides) <= 1.5 * 0.25);
  t.ok(strides.filter((stride) => stride > 0.4 * 0.25).length > 0.9 * strides.length);
  const overlaps = (frame) =>
    frame.some(([, x, y, r], i) => frame.slice(0, i).some(([, u, v, s]) => Math.hypot(x - u, y - v) < r + s));
  t.ok(frames.filter(overlaps).length < 0.01 * frames.length);
});

t.test('a touch between two frames counts', async (t) => {
  const passing = (y) => touches([0, 0], [0, 0], [[7, -1, y, 0.3]], [[7, 1, y, 0.3]]);
  t.ok(passing(0.599));
  t.notOk(passing(0.601));
});

t.test('a robot that ignores the crowd is often hit, and one that waits is late', async (t) => {
  const flyWith = (inputsOf) => (episode) =>
    cross(
      episode,
      { reset() {}, plan: (request) => ({ inputs: inputsOf(request) }) },
      [[[0, 0]]],
      (request) => request,
    );
  const [blind, waiting] = [flyWith(({ reference }) => reference.inputs), flyWith(() => [[0, 0]])];
  t.ok(episodes.filter((episode) => blind(episode).ending === 'touched').length >= 3);
  const empty = { start: [0, 0], goal: [5.2, 0], frames: Array.from({ length: 200 }, () => []) };
  t.match(blind(empty), { ending: 'arrived', seconds: 5 });
  t.match(waiting(empty), { ending: 'late', seconds: 49 });
});

t.test('recorded episodes are read a line each, and a bad line is named', async (t) => {
  const line = JSON.stringify(episodes[0]);
  const folder = scratch(t, {
    good: `${line}\n\n${line}\n`,
    cut: `${line}\n{"start`,
    fast: line.replace('"dt":0.25', '"dt":1'),
  });
  t.same(readEpisodes(join(folder, 'good')), [episodes[0], episodes[0]]);
  t.throws(() => readEpisodes(join(folder, 'cut')), /line 2/);
  t.throws(() => readEpisodes(join(folder, 'fast')), /line 1: episode\.dt/);
});
