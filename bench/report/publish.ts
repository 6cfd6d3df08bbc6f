import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { Table } from '../../src/cli/bench/format.js';
import { writeFiles } from '../../src/io/write.js';
import { inRoot } from '../product.js';
import type { Kind, Run } from '../results.js';
import { plotsOf } from './plots.js';
import { tablesOf } from './tables.js';

const PAGE = 'docs/benchmarks.md';
const BLOCK = /<!-- figures: ([\w-]+) -->[^]*?<!-- end -->/g;

export type Blocks = Record<string, Table | string>;

function forMarkdown({ header, rows, textColumns }: Table): string {
  const rule = header.map((_, i) => (i < textColumns ? '---' : '--:'));
  return rows.length === 0 ? '' : [header, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

/** Rewrites each block between `<!-- figures: NAME -->` and `<!-- end -->` that is named, and no other. */
export function fillPage(page: string, blocks: Blocks): string {
  return page.replace(BLOCK, (old, name: string) => {
    if (!Object.hasOwn(blocks, name)) return old;
    const block = blocks[name];
    return `<!-- figures: ${name} -->\n\n${typeof block === 'string' ? block : forMarkdown(block)}\n\n<!-- end -->`;
  });
}

/** Fills the blocks of a page of the docs, given by its path in the checkout. */
export async function publishBlocks(page: string, blocks: Blocks): Promise<void> {
  const filepath = inRoot(page);
  const text = fillPage(readFileSync(filepath, 'utf8'), blocks);
  await writeFiles({ [filepath]: await format(text, { ...(await resolveConfig(filepath)), filepath }) });
}

/** Every block that a run of this kind owns, so that none of them goes stale. */
export function blocksOf(run: Run, kind: Kind): Blocks {
  const { command, date, machine, peers } = run;
  const versions = peers ? `, with ${peers.versions.join(', ').replaceAll('==', ' ')}` : '';
  return {
    ...tablesOf(run, kind),
    [`origin-${kind}`]: `\`${command}\` on ${date.slice(0, 10)}: ${machine}${versions}.`,
  };
}

/** Refreshes a run's tables and plots in the docs. Returns the files that it wrote. */
export async function publish(run: Run, kind: Kind): Promise<string[]> {
  await publishBlocks(PAGE, blocksOf(run, kind));
  const plots = Object.entries(plotsOf(run)).map(([name, svg]) => [inRoot(`docs/images/bench-${name}.svg`), svg]);
  await writeFiles(Object.fromEntries(plots));
  return [inRoot(PAGE), ...plots.map(([path]) => path)];
}
