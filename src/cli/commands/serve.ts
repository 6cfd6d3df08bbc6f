import type { Command } from 'commander';
import { serve } from '../../serve/server.js';
import { printNote } from '../output.js';

export const examples = ['drp serve'];

export function define(command: Command): void {
  command.action(() => {
    if (process.stdin.isTTY) printNote('Reading JSON-RPC 2.0, one message a line. See docs/python.md.');
    return serve(process.stdin, process.stdout, printNote);
  });
}
