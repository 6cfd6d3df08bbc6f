import { fstatSync, openSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { explainSystemError } from '../../io/system-error.js';
import { serve } from '../../serve/server.js';
import { printNote } from '../output.js';

export const examples = ['drp serve'];

function openArrays(path: string): number {
  try {
    const descriptor = openSync(path, 'r');
    if (fstatSync(descriptor).isFile()) return descriptor;
    throw new InputError(path, 'a folder, pipe or device', 'a plain file');
  } catch (error) {
    throw explainSystemError(error, path, 'a file that can be read');
  }
}

export function define(command: Command): void {
  command
    .option('--arrays <file>', 'a file that the client writes doubles to, and whose offsets its messages give')
    .action((options: { arrays?: string }) => {
      const arrays = options.arrays === undefined ? undefined : openArrays(options.arrays);
      if (process.stdin.isTTY) printNote('Reading JSON-RPC 2.0, one message a line. See docs/python.md.');
      return serve(process.stdin, process.stdout, { note: printNote, arrays });
    });
}
