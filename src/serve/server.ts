import type { Readable, Writable } from 'node:stream';
import { LineSplitter } from './lines.js';
import { createMethods } from './methods.js';
import { Dispatcher, LONGEST_LINE, type ServeOptions } from './rpc.js';

/** Answers each line of `input` in turn, until it ends or nobody reads `output` any more. */
export async function serve(input: Readable, output: Writable, options: ServeOptions): Promise<void> {
  const dispatcher = new Dispatcher(createMethods(), options);
  const lines = new LineSplitter(LONGEST_LINE);
  // Waiting for each write keeps answers from piling up before a client that does not read.
  const reply = async (line: Buffer | undefined): Promise<boolean> => {
    const answer = await dispatcher.answer(line);
    return answer === undefined || new Promise((resolve) => output.write(`${answer}\n`, (error) => resolve(!error)));
  };
  for await (const chunk of input) {
    for (const line of lines.push(chunk as Buffer)) if (!(await reply(line))) return;
  }
  await reply(lines.take());
}
