import { format, resolveConfig } from 'prettier';
import { readText } from '../../src/io/text.js';
import { writeFiles } from '../../src/io/write.js';
import { inRoot } from '../product.js';
import type { Run } from '../results.js';
import { type Table, forMarkdown } from './format.js';
import { plotsOf } from './plots.js';
import { tablesOf } from './tables.js';
import { targetTable } from './targets.js';

const PAGE = inRoot('docs/benchmarks.md');
const BLOCK = /<!-- figures: (\w+) -->[^]*?<!-- end -->/g;

function origin({ command, date, machine, peers }: Run): string {
  const versions = peers ? `, with ${peers.versions.join(', ').replaceAll('==', ' ')}` : '';
  return `- \`${command}\` on ${date.slice(0, 10)}: ${machine}${versions}.`;
}

/** Rewrites every marked block of the page. One that the runs have no figures for is emptied, so none goes stale. */
export function fillPage(page: string, runs: readonly Run[]): string {
  const tables = new Map<string, Table>();
  for (const [name, table] of runs.flatMap(tablesOf)) {
    tables.set(name, { ...table, rows: [...(tables.get(name)?.rows ?? []), ...table.rows] });
  }
  const blocks = new Map([...tables].map(([name, table]) => [name, forMarkdown(table)]));
  blocks.set('targets', forMarkdown(targetTable(runs))).set('origin', runs.map(origin).join('\n'));
  return page.replace(
    BLOCK,
    (_, name: string) => `<!-- figures: ${name} -->\n\n${blocks.get(name) ?? ''}\n\n<!-- end -->`,
  );
}

/** Refreshes the tables and plots of docs/benchmarks.md. Returns the files that it wrote. */
export async function publish(runs: readonly Run[]): Promise<string[]> {
  const page = await format(fillPage(readText(PAGE), runs), { ...(await resolveConfig(PAGE)), filepath: PAGE });
  const plots = runs.flatMap((run) => Object.entries(plotsOf(run)));
  const files = {
    [PAGE]: page,
    ...Object.fromEntries(plots.map(([name, svg]) => [inRoot(`docs/images/bench-${name}.svg`), svg])),
  };
  await writeFiles(files);
  return Object.keys(files);
}
