import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../src/io/write.js';
import type { Rows } from '../check/problem.js';
import { Python, installPeers } from '../peers/python.js';
import { inRoot } from '../product.js';
import { safeCost } from './judge.js';
import { type Problem, STARTS, type Start, generate } from './problems.js';
import { VEHICLES } from './vehicles.js';

export interface Case {
  name: string;
  /** The rows of the table that it counts in. */
  groups: string[];
  problem: Problem;
  /** The least safe cost that IPOPT found, and that of its first start. Infinite where it found none. */
  best: number;
  first: number;
}

/** `margin` is in metres, and covers the solver's error. */
const MULTISTART = { starts: 16, margin: 1e-6, settings: { sb: 'yes', max_iter: 300 } };

const readJson = <Content>(path: string): Content => JSON.parse(readFileSync(path, 'utf8')) as Content;

/** The problem files of a folder whose `expected.json` gives each one's `cost` and `firstStartCost`, by name. */
export function storedCases(folder: string): Case[] {
  const expected = readJson<Record<string, { cost: number; firstStartCost?: number | null }>>(
    join(folder, 'expected.json'),
  );
  return Object.entries(expected).map(([name, { cost, firstStartCost }]) => {
    const problem = readJson<Problem>(join(folder, `${name}.json`));
    return { name, groups: ['stored'], problem, best: cost, first: firstStartCost ?? Infinity };
  });
}

/** Every vehicle from every start, for each seed. IPOPT's answers are kept, as they take nearly all of the time. */
export async function generatedCases(firstSeed: number, seeds: number): Promise<Case[]> {
  const pins = installPeers();
  const python = new Python();
  const multistart = async (problem: Problem): Promise<Rows[]> => {
    const key = createHash('sha256')
      .update(JSON.stringify([pins, MULTISTART, problem]))
      .digest('hex');
    const path = inRoot(`out/bench/multistart/${key}.json`);
    if (!existsSync(path))
      await writeFiles({ [path]: JSON.stringify(await python.call('multistart', { ...problem, ...MULTISTART })) });
    return readJson<{ inputs: Rows[] }>(path).inputs;
  };
  const cases: Case[] = [];
  try {
    for (const vehicle of Object.keys(VEHICLES) as (keyof typeof VEHICLES)[]) {
      for (const start of Object.keys(STARTS) as Start[]) {
        for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
          const problem = generate(vehicle, start, seed);
          const costs = (await multistart(problem)).map((inputs) => safeCost(problem, inputs));
          const name = `${vehicle}-${start.replaceAll(' ', '-')}-${seed}`;
          cases.push({
            name,
            groups: [vehicle, start, 'all generated'],
            problem,
            best: Math.min(...costs),
            first: costs[0],
          });
        }
      }
    }
    return cases;
  } finally {
    python.close();
  }
}
