import { fstatSync, writeFileSync } from 'node:fs';
import { explainSystemError } from '../io/system-error.js';

export const EXIT = {
  success: 0,
  /** The command did its work, and the outcome is not safe: a `relaxed` or `failed` plan. */
  unsafe: 1,
  /** Bad input, or anything else that kept the command from its work. */
  refused: 2,
} as const;

/** Text from a user's file must not move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

export function explainOutputError(error: unknown): unknown {
  return explainSystemError(error, 'standard output', 'a place where it can be written');
}

function writeLine(line: string): void {
  try {
    // To a file, `process.stdout` drops the rest of a short write without a word.
    if (fstatSync(1).isFile()) writeFileSync(1, `${line}\n`);
    else process.stdout.write(`${line}\n`);
  } catch (error) {
    throw explainOutputError(error);
  }
}

/** Prints a command's result: `value` as one line of JSON under `--json`, and otherwise the summary. */
export function printResult(options: { json?: boolean }, value: unknown, summarize: () => string): void {
  writeLine(options.json ? JSON.stringify(value) : printable(summarize()));
}

/** Prints a remark on standard error, where it cannot spoil `--json`. */
export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}
