import { type Table, change, duration, figure, kibibytes } from '../../src/cli/bench/format.js';
import type { Measurement } from '../../src/studies/bench/result.js';
import type { Run } from '../results.js';
import { standing } from './standings.js';

/** Less is better for every figure. A change within `noise`, as a ratio, gets no verdict. */
interface Figure {
  value: number;
  format: (value: number) => string;
  noise: number;
}

const time = (value: number, noise: number = 1.15): Figure => ({ value, format: duration, noise });
const cost = (value: number): Figure => ({ value, format: (value) => value.toFixed(2), noise: 1.001 });
const unsafe = (safe: number, plans: number): Figure => ({
  value: 1 - safe / plans,
  format: (share) => `${figure(100 * share)}%`,
  noise: 1,
});

function figuresOf(run: Run): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  const add = (name: string, { median, p99, safe, plans, loopCosts }: Measurement): void => {
    figures.set(`${name}: median`, time(median)).set(`${name}: p99`, time(p99, 1.5));
    if (safe !== null) figures.set(`${name}: unsafe plans`, unsafe(safe, plans));
    if (loopCosts.length > 0) figures.set(`${name}: cost`, cost(loopCosts[0]));
  };
  for (const row of run.loops) add(`${row.workload}, ${row.configuration}`, row);
  for (const row of run.forms) add(`form ${row.form}`, row);
  for (const { memory, ...row } of run.sweeps) {
    const name = `${row.parameter} ${row.value}`;
    add(name, row);
    figures.set(`${name}: memory`, { value: memory.javascript + memory.webassembly, format: kibibytes, noise: 1.15 });
  }
  for (const { configuration, load, create, firstPlan } of run.coldStarts) {
    figures.set(`${configuration}: cold start`, time(load + create + firstPlan, 1.5));
  }
  for (const { configuration, p99, touched, late, episodes } of run.crowds) {
    figures.set(`walkers, ${configuration}: p99`, time(p99, 1.5));
    figures.set(`walkers, ${configuration}: not arrived`, unsafe(episodes - touched.length - late.length, episodes));
  }
  if (run.controller) figures.set('controller step', time(run.controller.step));
  if (run.experiment) figures.set(`${run.experiment.runs} runs of the experiment`, time(run.experiment.twoThreads));
  for (const loop of run.peers?.loops ?? []) {
    const name = `${loop.family} ${loop.seed}, ${loop.planner}`;
    const { median, timed } = standing([loop], loop.planner, loop.planner);
    figures.set(`${name}: median`, time(median)).set(`${name}: cost`, cost(loop.cost));
    figures.set(`${name}: unsafe plans`, unsafe(loop.safe, timed));
  }
  return figures;
}

function row(name: string, before?: Figure, after?: Figure): string[] {
  const values = [before, after].map((side) => side?.format(side.value) ?? '-');
  if (!before || !after) return [name, ...values, '-', ''];
  const ratio = after.value === before.value ? 1 : after.value / before.value;
  const verdict = ratio > before.noise ? 'WORSE' : ratio < 1 / before.noise ? 'better' : '';
  return [name, ...values, Number.isFinite(ratio) ? change(ratio) : '-', verdict];
}

/** Every figure of either run, side by side. */
export function compare(before: Run, after: Run): Table {
  const [old, now] = [figuresOf(before), figuresOf(after)];
  const machines = before.machine === after.machine ? '' : '\nThe machines differ, so the times say little.';
  return {
    title: `Before: ${before.date}, ${before.machine}\nAfter:  ${after.date}, ${after.machine}${machines}`,
    header: ['Figure', 'Before', 'After', 'Change', ''],
    rows: [...new Set([...old.keys(), ...now.keys()])].map((name) => row(name, old.get(name), now.get(name))),
    textColumns: 1,
  };
}
