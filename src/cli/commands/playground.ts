import type { AddressInfo } from 'node:net';
import type { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { servePlayground } from '../../playground/server.js';
import { wholeNumber } from '../options.js';
import { printResult } from '../output.js';

const DEFAULT_PORT = 8411;

const PORT_FAULTS: Partial<Record<string, string>> = {
  EADDRINUSE: 'which is in use',
  EACCES: 'which this user may not open',
};

export const examples = ['drp playground', 'drp playground --port 0 --json'];

export function define(command: Command): void {
  command
    .option('--port <number>', 'the port on 127.0.0.1, or 0 for any free one', wholeNumber(0, 65535), DEFAULT_PORT)
    .action(async (options: { port: number; json?: boolean }) => {
      const server = await servePlayground(options.port).catch((error: NodeJS.ErrnoException) => {
        const fault = error.syscall === 'listen' && PORT_FAULTS[error.code ?? ''];
        throw fault ? new InputError('--port', `${options.port}, ${fault}`, 'a free port, or 0 for any') : error;
      });
      const { address, port } = server.address() as AddressInfo;
      const url = `http://${address}:${port}/`;
      printResult(options, { url, port }, () => `The playground is at ${url}\nPress Ctrl-C to stop it.`);
    });
}
