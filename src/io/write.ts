import { randomBytes } from 'node:crypto';
import { constants, renameSync, rmSync } from 'node:fs';
import { access, mkdir, open, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../input/errors.js';
import { isInput } from './inputs.js';
import { explainSystemError } from './system-error.js';

/** The signals that ask a command to stop. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const EXPECTED = 'a place where a file can be written';

/** The temporary files that have not yet taken their place. */
const drafts = new Set<string>();

function discard(draft: string): void {
  rmSync(draft, { force: true });
  drafts.delete(draft);
}

function discardAll(): void {
  drafts.forEach(discard);
}

/** Dies of the signal as it would have, unless the command listens for it too and so decides for itself. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  discardAll();
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

let writers = 0;

async function guardingDrafts(write: () => Promise<void>): Promise<void> {
  const listen = (method: 'prependListener' | 'off'): void => {
    for (const signal of SIGNALS) (process as NodeJS.EventEmitter)[method](signal, onSignal);
    (process as NodeJS.EventEmitter)[method]('exit', discardAll);
  };
  if (writers++ === 0) listen('prependListener');
  try {
    await write();
  } finally {
    // A signal that came during the last renames is delivered on the next turn of the loop.
    await new Promise(setImmediate);
    if (--writers === 0) listen('off');
  }
}

async function explaining<Result>(path: string, act: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    throw explainSystemError(error, path, EXPECTED);
  }
}

/** Where a path leads. `isStream` is for a device or a pipe, which a rename would destroy. */
async function prepare(path: string): Promise<{ target: string; mode?: number; isStream: boolean }> {
  if (/(^|[\\/])$/.test(path)) throw new InputError(path || '""', 'a folder', 'a file name');
  // The folder comes first: once it is there, new/../old.json leads to a file that exists.
  await mkdir(dirname(path), { recursive: true });
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (existing?.isDirectory()) throw new InputError(path, 'a folder', 'a file name');
  if (isInput(path)) throw new InputError(path, 'an input file', 'another name for the output');
  if (existing) await access(path, constants.W_OK);
  if (existing && !existing.isFile()) return { target: path, isStream: true };
  const target = existing ? await realpath(path) : path;
  await access(dirname(target), constants.W_OK);
  return { target, mode: existing?.mode, isStream: false };
}

async function writeDraft(draft: string, text: string, mode?: number): Promise<void> {
  const handle = await open(draft, 'wx', mode);
  try {
    // Unlike `write`, this goes on after a short write, and so learns that the disk is full.
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Makes the path's folder, and refuses a path that cannot be written or has been read. Call it before a long run. */
export async function checkWritable(path: string): Promise<void> {
  await explaining(path, () => prepare(path));
}

/** Writes each text to its path. No file is replaced until all of them are whole on the disk. */
export async function writeFiles(files: Readonly<Record<string, string>>): Promise<void> {
  await guardingDrafts(async () => {
    const staged: { path: string; draft: string; target: string }[] = [];
    try {
      for (const [path, text] of Object.entries(files)) {
        await explaining(path, async () => {
          const { target, mode, isStream } = await prepare(path);
          if (isStream) return writeFile(target, text);
          const draft = join(dirname(target), `.drp-${randomBytes(6).toString('hex')}.tmp`);
          drafts.add(draft);
          staged.push({ path, draft, target });
          return writeDraft(draft, text, mode);
        });
      }
      for (const { path, draft, target } of staged) await explaining(path, () => renameSync(draft, target));
    } finally {
      for (const { draft } of staged) discard(draft);
    }
  });
}
