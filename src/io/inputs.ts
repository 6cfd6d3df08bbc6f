// Every reader notes its file here and every writer asks, so no command can replace what it has read.
import { type BigIntStats, fstatSync, realpathSync, statSync } from 'node:fs';

const inputs = new Set<string>();

/** The inode sees through links and letter case, and its birth tells it from a reused one. Some disks have none. */
function identitiesOf(stats: BigIntStats | undefined, path?: string): string[] {
  if (!stats?.isFile()) return [];
  const inode = stats.ino > 0 ? [`${stats.dev}:${stats.ino}:${stats.birthtimeNs}`] : [];
  try {
    return path === undefined ? inode : [...inode, realpathSync(path)];
  } catch {
    // /dev/stdin may lead to a file that has been deleted, as a shell's here-document is.
    return [];
  }
}

function identitiesAt(path: string): string[] {
  return identitiesOf(statSync(path, { bigint: true, throwIfNoEntry: false }), path);
}

/** Standard input has no path, but may well be a file. */
export function noteInput(descriptor: number, path?: string): void {
  for (const identity of identitiesOf(fstatSync(descriptor, { bigint: true }), path)) inputs.add(identity);
}

/** For a file of a command's own, which it reads in order to write it again. */
export function forgetInput(path: string): void {
  for (const identity of identitiesAt(path)) inputs.delete(identity);
}

export function isInput(path: string): boolean {
  return identitiesAt(path).some((identity) => inputs.has(identity));
}
